package org.upstate.agent.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.agent.network.TestSignals;
import org.upstate.agent.network.Training;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.Complex;
import org.upstate.core.signal.Iir;

class PhaseForecasterTest {
    private static final double HORIZON_S = 0.05;
    private static final double[] DEEP_SLEEP = TestSignals.simulated(new Sleeper(1, 1, 100, Stage.N3), 300)[0];

    @Test
    void seesTheFeaturesThatItWasTrainedOn() throws Exception {
        double[] uv = Arrays.copyOf(DEEP_SLEEP, 2000);
        double[] expected = Training.evaluate(
                "from upstate_training.wave_features import features", "features(x, np.array([1996, 1999]))[0][1]", uv);
        WaveFeatures features = new WaveFeatures();
        for (double value : uv) {
            features.push(value, true);
        }
        float[] got = features.values(3);
        assertThat(IntStream.range(0, got.length).mapToDouble(i -> got[i]).toArray())
                .containsExactly(expected, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"0, 0.05, 28", "270, 0.05, 28", "180, 0.05, 28", "0, 0.15, 37"})
    void hitsItsTargetInASleeperItNeverSaw(double targetDeg, double horizonS, double floorDeg) throws Exception {
        double[] uv = TestSignals.recorded("nrem-hour");
        double targetRad = Math.toRadians(targetDeg);
        List<Double> cues = cues(new PhaseForecaster(horizonS, Runnable::run), uv, targetRad, 0.5);

        Complex error = meanPhasor(uv, cues).over(Complex.unit(targetRad));
        assertThat(Math.toDegrees(error.angleRad())).isCloseTo(0, within(5.0));
        assertThat(Math.toDegrees(Math.sqrt(-2 * Math.log(error.abs())))).isLessThan(floorDeg);
        assertThat(cues).hasSizeGreaterThan(6 * uv.length / 6000);
    }

    @Test
    void choosesEachWaveOnceAndFewerTheMoreSelectiveItIs() {
        List<Double> all = cues(forecaster(), DEEP_SLEEP, 0, 0);
        List<Double> usual = cues(forecaster(), DEEP_SLEEP, 0, 0.5);

        assertThat(usual.get(0)).isLessThan(30);
        assertThat(all).hasSizeGreaterThan(5 * 35).hasSizeGreaterThan(usual.size());
        assertThat(usual)
                .hasSizeGreaterThan(cues(forecaster(), DEEP_SLEEP, 0, 1).size());
        assertThat(IntStream.range(1, usual.size()).mapToDouble(i -> usual.get(i) - usual.get(i - 1)))
                .allMatch(gapS -> gapS > 0.3);
    }

    @Test
    void gainAndOffsetChangeNothing() {
        double[] other = Arrays.stream(DEEP_SLEEP).map(uv -> 4 * uv + 30_000).toArray();
        List<Double> plain = cues(forecaster(), DEEP_SLEEP, 0, 0.5);

        assertThat(cues(forecaster(), other, 0, 0.5))
                .hasSameSizeAs(plain)
                .zipSatisfy(plain, (got, wanted) -> assertThat(got).isCloseTo(wanted, within(0.011)));
    }

    @Test
    void theSolversThreadChangesNothingAndItsEndDoesNoHarm() {
        ExecutorService solver = Executors.newSingleThreadExecutor();
        try {
            assertThat(cues(new PhaseForecaster(HORIZON_S, solver), DEEP_SLEEP, 0, 0.5))
                    .isEqualTo(cues(forecaster(), DEEP_SLEEP, 0, 0.5));
        } finally {
            solver.shutdown();
        }
        assertThat(cues(new PhaseForecaster(HORIZON_S, solver), DEEP_SLEEP, 0, 0.5))
                .isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.7, 1.2})
    void learnsARhythmUnlikeAnySleepersAndTellsItsFrequencyAndSize(double frequencyHz) {
        double[] uv = IntStream.range(0, 30_000)
                .mapToDouble(i -> 80 * Math.cos(2 * Math.PI * frequencyHz * i / 100))
                .toArray();
        PhaseForecaster forecaster = forecaster();
        List<Double> cues = cues(forecaster, uv, Math.PI, 0);

        assertThat(cues.subList(cues.size() - 20, cues.size()))
                .allSatisfy(cueS -> assertThat(360 * (cueS * frequencyHz % 1)).isCloseTo(180, within(5.0)));
        assertThat(forecaster.frequencyHz()).isCloseTo(frequencyHz, within(0.03));
        assertThat(forecaster.amplitudeUv()).isCloseTo(80, within(5.0));
    }

    @Test
    void learnsNothingFromArtefactsOrEvokedWaves() {
        assertThat(correctionAfter(true, false)).isNotZero();
        assertThat(correctionAfter(false, false)).isZero();
        assertThat(correctionAfter(true, true)).isZero();
    }

    @Test
    void recoversFromAGapAndFromTacs() {
        PhaseForecaster forecaster = forecaster();
        int before = cues(forecaster, DEEP_SLEEP, 0, 0.5).size();
        for (int i = 0; i < 60_000; i++) {
            forecaster.push(50_000 * Math.sin(0.05 * i), false);
        }
        forecaster.restart();
        List<Double> after = cues(forecaster, DEEP_SLEEP, 0, 0.5);

        assertThat(after.get(0)).isGreaterThan(3);
        assertThat(after).hasSizeGreaterThan(before / 2);
        assertThat(meanPhasor(DEEP_SLEEP, after).re()).isGreaterThan(0.85);
    }

    @Test
    void aFlatSignalHasNoWaves() {
        double[] flat = new double[60_000];
        assertThat(cues(forecaster(), flat, 0, 0)).isEmpty();

        PhaseForecaster forecaster = forecaster();
        cues(forecaster, DEEP_SLEEP, 0, 0);
        assertThat(cues(forecaster, flat, 0, 0)).allMatch(cueS -> cueS < 5);
    }

    @Test
    void allocatesNothingOnTheLoopsThread() {
        Runnable[] pending = new Runnable[1];
        PhaseForecaster forecaster = new PhaseForecaster(HORIZON_S, task -> pending[0] = task);
        long bytes = 0;
        for (int period = 0; period < 25; period++) {
            double[] uv = Arrays.copyOfRange(DEEP_SLEEP, 1024 * period, 1024 * (period + 1));
            long allocated = TestSignals.allocatedBy(() -> {
                for (double value : uv) {
                    forecaster.push(value, true);
                    forecaster.timeToPhaseS(0, 0.5);
                }
            });
            bytes += period < 5 ? 0 : allocated;
            pending[0].run();
        }

        assertThat(bytes).as("less than one object a second").isLessThan(16 * 200);
    }

    @Test
    void takesAnyHorizonInItsRangeAndNoOther() {
        assertThat(cues(new PhaseForecaster(0, Runnable::run), DEEP_SLEEP, 0, 0.5))
                .isNotEmpty();
        assertThat(cues(new PhaseForecaster(0.4, Runnable::run), DEEP_SLEEP, 0, 0.5))
                .isNotEmpty();
        assertThatThrownBy(() -> new PhaseForecaster(0.5, Runnable::run)).hasMessageContaining("0.5 s");
    }

    private static double correctionAfter(boolean learnable, boolean cued) {
        SelfTraining training = new SelfTraining(HORIZON_S, 1, Runnable::run, truth -> {});
        float[] row = {1, 2, 0};
        for (int sample = 1; sample < 6000; sample++) {
            training.push(sample, DEEP_SLEEP[sample], learnable);
            if (SelfTraining.wantsRow(sample)) {
                training.record(row);
            }
            if (cued && sample % 200 == 0) {
                training.stimulated(HORIZON_S);
            }
        }
        return training.correctedRe(row) - 2;
    }

    private static PhaseForecaster forecaster() {
        return new PhaseForecaster(HORIZON_S, Runnable::run);
    }

    private static List<Double> cues(PhaseForecaster forecaster, double[] uv, double targetRad, double selectivity) {
        List<Double> onsetsS = new ArrayList<>();
        for (int i = 0; i < uv.length; i++) {
            forecaster.push(uv[i], true);
            double inS = forecaster.timeToPhaseS(targetRad, selectivity);
            if (!Double.isNaN(inS)) {
                onsetsS.add(i / 100.0 + inS);
            }
        }
        return onsetsS;
    }

    /** The mean of the true unit phasors at the cues. */
    private static Complex meanPhasor(double[] uv, List<Double> cuesS) {
        int length = 2 * Integer.highestOneBit(uv.length + 100);
        double[] analytic = Arrays.copyOf(uv, 2 * length);
        Iir.bandPass(2, 0.5, 2, 100).zeroPhase(analytic, uv.length);
        DoubleFFT_1D fft = new DoubleFFT_1D(length);
        fft.realForwardFull(analytic);
        Arrays.fill(analytic, length, 2 * length, 0);
        fft.complexInverse(analytic, true);
        return cuesS.stream()
                .map(cueS -> 2 * (int) Math.round(cueS * 100))
                .map(at -> Complex.unit(Math.atan2(analytic[at + 1], analytic[at])))
                .reduce(new Complex(0, 0), Complex::plus)
                .times(1.0 / cuesS.size());
    }
}
