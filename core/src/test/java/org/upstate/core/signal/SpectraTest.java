package org.upstate.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpectraTest {
    private static double[] cosine(double amplitude, double hz, int samples) {
        return IntStream.range(0, samples)
                .mapToDouble(i -> amplitude * Math.cos(2 * Math.PI * hz * i / 100))
                .toArray();
    }

    @Test
    void welchPutsASinesPowerAtItsFrequencyAndIgnoresAnOffset() {
        double[] values =
                Arrays.stream(cosine(20, 13, 3000)).map(uv -> uv + 5000).toArray();
        Welch welch = new Welch(4, 100);

        double[] density = welch.density(values, 0, values.length);

        assertThat(Arrays.stream(density).sum() * welch.stepHz()).isCloseTo(20 * 20 / 2.0, within(1e-6));
        assertThat(Arrays.stream(density).max()).hasValue(density[13 * 4]);
    }

    @Test
    void welchLeavesOutWindowsWithMissingSamples() {
        double[] values = cosine(20, 13, 1200);
        values[100] = Double.NaN;
        Welch welch = new Welch(4, 100);

        assertThat(welch.density(values, 0, 400)).isEmpty();
        assertThat(Arrays.stream(welch.density(values, 0, 1200)).sum() / 4).isCloseTo(200, within(1e-6));
    }

    @Test
    void hilbertTurnsACosineIntoASine() {
        double[] quadrature = new Hilbert(600).quadrature(cosine(1, 2, 600));

        for (int i = 0; i < quadrature.length; i++) {
            assertThat(quadrature[i]).isCloseTo(Math.sin(2 * Math.PI * 2 * i / 100), within(1e-9));
        }
    }

    @Test
    void circularMeanGoesRoundZero() {
        CircularMean mean = CircularMean.of(290, 50);

        assertThat(mean.directionDeg()).isCloseTo(-10, within(1e-9));
        assertThat(mean.length()).isCloseTo(0.5, within(1e-9));
        assertThat(mean.sdDeg()).isCloseTo(67.46, within(0.01));
        assertThat(CircularMean.of(0, 180).sdDeg()).isFinite().isGreaterThan(360);
    }
}
