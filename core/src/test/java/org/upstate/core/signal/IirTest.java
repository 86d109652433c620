package org.upstate.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IirTest {
    private static final double HALF_POWER = Math.sqrt(0.5);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void butterworthFiltersPassHalfThePowerAtTheirEdges(int order) {
        assertThat(Iir.lowPass(order, 10, 128).response(10).abs()).isCloseTo(HALF_POWER, within(1e-9));
        assertThat(Iir.highPass(order, 10, 128).response(10).abs()).isCloseTo(HALF_POWER, within(1e-9));
        Iir band = Iir.bandPass(order, 0.5, 2, 100);
        assertThat(band.response(0.5).abs()).isCloseTo(HALF_POWER, within(1e-9));
        assertThat(band.response(2).abs()).isCloseTo(HALF_POWER, within(1e-9));
        assertThat(band.response(20).abs()).isLessThan(Math.pow(0.1, order));
    }

    @Test
    void aNotchRemovesHum() {
        Iir notch = Iir.notch(50, 5, 500);
        double last = 1;
        for (int i = 0; i < 1000; i++) {
            last = notch.step(Math.cos(2 * Math.PI * 50 * i / 500));
        }
        assertThat(last).isCloseTo(0, within(1e-9));
    }

    @Test
    void aSettledFilterMakesNoTransientFromAnOffset() {
        Iir band = Iir.bandPass(2, 0.5, 2, 100);
        band.settle(30_000);
        for (int i = 0; i < 100; i++) {
            assertThat(band.step(30_000)).isCloseTo(0, within(1e-6));
        }
    }

    @Test
    void zeroPhaseFilteringLeavesAWaveInPlace() {
        double[] wave = new double[3000];
        java.util.Arrays.setAll(wave, i -> Math.sin(2 * Math.PI * 2 * i / 100));
        Iir.bandPass(2, 0.5, 2, 100).zeroPhase(wave, wave.length);
        assertThat(wave[1500]).isCloseTo(0, within(1e-6));
        assertThat(wave[1510]).isCloseTo(0.5 * Math.sin(0.4 * Math.PI), within(1e-6));
    }

    @Test
    void theResamplerDelaysASlowWaveByWhatItSays() {
        CausalResampler resampler = new CausalResampler(500);
        for (int i = 0; i <= 1000; i++) {
            resampler.push(Math.sin(2 * Math.PI * i / 500));
        }
        assertThat(resampler.valueAt(0.5))
                .isCloseTo(Math.sin(-2 * Math.PI * (0.001 + resampler.delayS())), within(1e-3));
    }
}
