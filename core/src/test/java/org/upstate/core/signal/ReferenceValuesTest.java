package org.upstate.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Against SciPy and MNE, on the values that training/reference_values.py stored. */
class ReferenceValuesTest {
    private static final JsonNode STORED =
            JsonMapper.shared().readTree(ReferenceValuesTest.class.getResourceAsStream("reference-values.json"));
    private static final double RATE_HZ = 125;
    private static final int EVERY = 23;
    private static final int[] TRIALS = {900, 1333, 1801, 2400};
    private static final int[] TIMES =
            IntStream.range(0, 10).map(i -> 30 * i - 100).toArray();

    private final float[] uv = floats(stored("signal"), 0);

    @Test
    void firFiltersMatchMneToTheirEnds() {
        assertClose(Fir.bandPass(0.3, 30, RATE_HZ).apply(uv), "broad", 0);
        assertClose(Fir.bandPass(12, 15, 1.5, 1.5, RATE_HZ).apply(uv), "sigma", 0);
        assertClose(Fir.bandPass(0.3, 1.5, 0.2, 0.2, RATE_HZ).apply(uv), "slow_fir", 0);
    }

    @Test
    void butterworthMatchesSosfiltfiltAwayFromTheEnds() {
        assertClose(Fir.of(Iir.bandPass(2, 0.5, 2, RATE_HZ), 1000).apply(uv), "butterworth", 50);
    }

    @Test
    void quadratureMatchesTheHilbertTransform() {
        double[] ours =
                thinned(Fir.bandPass(12, 15, 1.5, 1.5, RATE_HZ).quadrature().apply(uv));
        assertThat(Arrays.copyOfRange(ours, 20, 120))
                .containsExactly(Arrays.copyOfRange(stored("sigma_quadrature"), 20, 120), within(0.05));
    }

    @Test
    void resamplingMatchesResamplePoly() {
        assertClose(new Resampler(500, 125).apply(uv), "resampled_1_4", 0);
        assertClose(new Resampler(125, 100).apply(uv), "resampled_4_5", 0);
        assertClose(new Resampler(125, 250).apply(uv), "resampled_2_1", 0);
    }

    @Test
    void spectrumMatchesWelch() {
        double[] density = new Welch(4, RATE_HZ).density(stored("signal"), 0, uv.length);
        assertSameShares(IntStream.range(0, 50).mapToDouble(i -> density[5 * i]).toArray(), "welch");
    }

    @Test
    void waveletsMatchMne() {
        float[] level = floats(stored("signal"), -300);
        assertSameShares(
                flat(Wavelets.morlet(new double[] {2, 6, 13, 30}, hz -> 5, RATE_HZ)
                        .meanPower(level, TRIALS, TIMES)),
                "morlet");
        assertSameShares(
                flat(Wavelets.hanning(new double[] {6.25, 12.5, 31.25}, 5, RATE_HZ)
                        .meanPower(level, TRIALS, TIMES)),
                "hanning");
    }

    @Test
    void splinesMatchMne() {
        List<Electrode> places = places();
        SphericalSpline spline = new SphericalSpline(places.subList(3, places.size()));
        assertThat(flat(places.subList(0, 3).stream().map(spline::weightsAt).toArray(double[][]::new)))
                .containsExactly(stored("spline_weights"), within(1e-4));
    }

    @Test
    void computedPlacesLieWithinFourDegreesOfABioSemiCap() {
        List<Electrode> places = places();
        for (int i = 0; i < places.size(); i++) {
            String name = STORED.get("electrodes").get(i).asString();
            assertThat(Electrode.of(name).cosine(places.get(i))).as(name).isGreaterThan(Math.cos(Math.toRadians(4)));
        }
        assertThat(Electrode.of("EEG T3-A2")).isEqualTo(Electrode.of("T7"));
        assertThat(Electrode.of("EMG")).isNull();
    }

    @Test
    void circularTestsHaveTheirTails() {
        double[] u = {-1, 0.5, 2.9, 3.1, 6};
        assertSameShares(
                Arrays.stream(u)
                        .map(one -> new CircularMean(one < 0 ? 180 : 0, Math.abs(one) / 10).vTestP(50, 0))
                        .toArray(),
                "normal_tail");
        // Under an even spread, 2 n r² is chi-square with two degrees of freedom, whose 5 % point is 5.991.
        assertThat(new CircularMean(0, Math.sqrt(5.991 / 2000)).rayleighP(1000)).isCloseTo(0.05, within(1e-4));
    }

    @Test
    void aFilterCarriesNothingAcrossAGap() {
        SplittableRandom random = new SplittableRandom(1);
        float[] broken = floats(random.doubles(200_000).toArray(), 0);
        Arrays.fill(broken, 90_000, 90_010, Float.NaN);
        Arrays.fill(broken, 90_010, broken.length, 1e4f);
        Fir fir = Fir.bandPass(11, 16, RATE_HZ);
        float[] filtered = fir.apply(broken);
        assertThat(Arrays.copyOf(filtered, 90_000))
                .containsExactly(fir.apply(Arrays.copyOf(broken, 90_000)), within(0.01f));
        assertThat(filtered[90_005]).isNaN();
        assertThat(Arrays.copyOfRange(filtered, 90_010, broken.length))
                .containsExactly(new float[109_990], within(0.01f));
    }

    private static List<Electrode> places() {
        double[] xyz = stored("places");
        List<Electrode> places = new ArrayList<>();
        for (int i = 0; i < xyz.length; i += 3) {
            places.add(new Electrode(xyz[i], xyz[i + 1], xyz[i + 2]));
        }
        return places;
    }

    /** To a nanovolt. */
    private static void assertClose(float[] ours, String name, int skippedAtEachEnd) {
        double[] theirs = stored(name);
        assertThat(thinned(ours)).hasSameSizeAs(theirs);
        int end = theirs.length - skippedAtEachEnd;
        assertThat(Arrays.copyOfRange(thinned(ours), skippedAtEachEnd, end))
                .as(name)
                .containsExactly(Arrays.copyOfRange(theirs, skippedAtEachEnd, end), within(1e-3));
    }

    private static void assertSameShares(double[] ours, String name) {
        double[] theirs = stored(name);
        assertThat(ours).hasSameSizeAs(theirs);
        for (int i = 0; i < ours.length; i++) {
            assertThat(ours[i] / theirs[i]).as(name + " " + i).isCloseTo(1, within(1e-4));
        }
    }

    private static double[] thinned(float[] values) {
        return IntStream.iterate(0, i -> i < values.length, i -> i + EVERY)
                .mapToDouble(i -> values[i])
                .toArray();
    }

    private static double[] flat(double[][] rows) {
        return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }

    private static double[] stored(String name) {
        return STORED.get(name).valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    private static float[] floats(double[] values, double shift) {
        float[] floats = new float[values.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = (float) (values[i] + shift);
        }
        return floats;
    }
}
