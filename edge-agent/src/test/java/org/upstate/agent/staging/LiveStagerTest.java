package org.upstate.agent.staging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.upstate.agent.network.TestSignals;
import org.upstate.agent.network.Training;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;

class LiveStagerTest {
    private static final int HOUR_S = 3600;
    private static final Sleeper SLEEPER = new Sleeper(1, 8, 100, Stage.W);
    private static final double[][] NIGHT = TestSignals.simulated(SLEEPER, HOUR_S);
    private static final Hypnogram TRUTH = SLEEPER.hypnogram();
    private static final double[] FZ = channel("Fz");
    private static final double[] FLAT = new double[FZ.length];
    private static final double[][] ALONE = probabilities(new LiveStager(1, false, false), FLAT, FLAT, FZ);

    @Test
    void seesTheFeaturesThatItWasTrainedOn() throws Exception {
        double[] uv = Arrays.copyOf(FZ, 3000);
        double[] expected = Training.evaluate(
                "from upstate_training.stage_features import log_powers, relative", "relative(log_powers(x))[-1]", uv);
        StageFeatures features = new StageFeatures();
        Arrays.stream(uv).forEach(features::push);

        assertThat(IntStream.range(0, StageFeatures.COUNT)
                        .mapToDouble(i -> features.values()[i])
                        .toArray())
                .containsExactly(expected, within(1e-3));
    }

    @ParameterizedTest
    @EnumSource(names = {"N2", "N3", "R"})
    void isSureOfEachStageThatAPresetGatesOn(Stage stage) {
        assertThat(secondsOf(stage)
                        .map(second -> ALONE[second][column(stage)] >= LiveStager.DEFAULT_CONFIDENCE ? 1 : 0)
                        .average()
                        .orElseThrow())
                .isGreaterThan(0.6);
    }

    @ParameterizedTest
    @CsvSource({"nrem-hour, 0.85, 1", "rem-minutes, 0, 0.05"})
    void tellsNremFromRemInASleeperItNeverSaw(String name, double least, double most) throws Exception {
        double[] uv = TestSignals.recorded(name);

        assertThat(Arrays.stream(probabilities(new LiveStager(1, false, false), uv, uv, uv))
                        .mapToInt(
                                p -> p[column(Stage.N2)] + p[column(Stage.N3)] >= LiveStager.DEFAULT_CONFIDENCE ? 1 : 0)
                        .average()
                        .orElseThrow())
                .isBetween(least, most);
    }

    @Test
    void gainAndOffsetChangeNothing() {
        double[] other = Arrays.stream(FZ).map(uv -> uv / 3 - 20_000).toArray();

        assertAlike(probabilities(new LiveStager(1, false, false), FLAT, FLAT, other), 0.01);
    }

    @Test
    void deadElectrodesBesideTheMainOneChangeNothing() {
        assertAlike(probabilities(new LiveStager(2, true, true), FLAT, FLAT, FZ, FLAT), 1e-9);
    }

    @Test
    void eyesAndChinEachMakeRemSurer() {
        double alone = meanIn(Stage.R, ALONE);

        assertThat(meanIn(Stage.R, probabilities(new LiveStager(1, true, false), channel("EOG1"), FLAT, FZ)))
                .isGreaterThan(alone + 0.01);
        assertThat(meanIn(Stage.R, probabilities(new LiveStager(1, false, true), FLAT, channel("EMG"), FZ)))
                .isGreaterThan(alone + 0.01);
    }

    @Test
    void aNoisyFurtherChannelCountsButDoesNotOverrule() {
        double[] noise = new SplittableRandom(1).doubles(FZ.length, -50, 50).toArray();

        assertThat(meanIn(Stage.N3, probabilities(new LiveStager(2, false, false), FLAT, FLAT, FZ, noise)))
                .isBetween(0.6, meanIn(Stage.N3, ALONE) - 0.05);
    }

    @Test
    void hasAVerdictOnlyAfterFifteenSecondsOfLiveSignal() {
        LiveStager stager = new LiveStager(1, false, false);
        play(stager, FZ, 14);
        assertThat(stager.stage()).isNull();
        play(stager, FZ, 1);
        assertThat(stager.stage()).isNotNull();

        stager.restart();
        play(stager, FZ, 14);
        assertThat(stager.stage()).isNull();
        play(stager, FZ, 60);
        play(stager, FLAT, 5);
        assertThat(stager.stage()).isNull();
        assertThat(stager.probability(Stage.W)).isZero();
    }

    @Test
    void allocatesNothing() {
        LiveStager stager = new LiveStager(1, true, true);
        ArousalDetector arousals = new ArousalDetector();
        play(stager, FZ, 100);
        double[] frame = new double[1];

        assertThat(TestSignals.allocatedBy(() -> {
                    for (double uv : FZ) {
                        frame[0] = uv;
                        stager.push(frame, uv, uv);
                        arousals.push(uv);
                    }
                }))
                .as("less than one object a second")
                .isLessThan(8L * HOUR_S);
    }

    private static void assertAlike(double[][] got, double tolerance) {
        for (int second = 0; second < HOUR_S; second++) {
            assertThat(got[second]).containsExactly(ALONE[second], within(tolerance));
        }
    }

    private static void play(LiveStager stager, double[] uv, int seconds) {
        Arrays.stream(uv, 0, 100 * seconds).forEach(value -> stager.push(new double[] {value}, 0, 0));
    }

    private static double[][] probabilities(LiveStager stager, double[] eog, double[] emg, double[]... eeg) {
        double[][] eachSecond = new double[eeg[0].length / 100][];
        double[] frame = new double[eeg.length];
        for (int i = 0; i < 100 * eachSecond.length; i++) {
            for (int c = 0; c < eeg.length; c++) {
                frame[c] = eeg[c][i];
            }
            stager.push(frame, eog[i], emg[i]);
            if (i % 100 == 99) {
                eachSecond[i / 100] = Arrays.stream(Stage.values())
                        .mapToDouble(stager::probability)
                        .toArray();
            }
        }
        return eachSecond;
    }

    private static double meanIn(Stage stage, double[][] probabilities) {
        return secondsOf(stage)
                .mapToDouble(second -> probabilities[second][column(stage)])
                .average()
                .orElseThrow();
    }

    private static IntStream secondsOf(Stage stage) {
        return IntStream.range(0, HOUR_S).filter(second -> TRUTH.stageAt(second) == stage);
    }

    private static int column(Stage stage) {
        return Arrays.asList(Stage.values()).indexOf(stage);
    }

    private static double[] channel(String label) {
        return NIGHT[SLEEPER.info().labels().indexOf(label)];
    }
}
