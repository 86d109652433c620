package org.upstate.core.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrialPreparationTest {
    private static final int TRIALS = 40;
    private static final int TIMES = 100;
    private static final int[] ALL = IntStream.range(0, TRIALS).toArray();

    @Test
    void mendsOneBadChannelAndDropsATrialWithMany() {
        List<String> labels = List.of("Cz", "Fz", "Pz", "C3", "C4", "F3", "F4", "P3");
        List<float[][]> epochs = labels.stream()
                .map(label -> channel((trial, time) -> (10 + trial / 10.0) * Math.sin(time / 5.0)))
                .toList();
        epochs.get(0)[3][50] = 400;
        epochs.subList(0, 3).forEach(channel -> channel[7][50] = -400);
        Outliers outliers = new Outliers(labels, epochs, ALL);
        assertThat(outliers.mend()).hasSize(TRIALS - 1).contains(3).doesNotContain(7);
        assertThat(outliers.mended()).isOne();
        assertThat(epochs.get(0)[3]).containsExactly(epochs.get(1)[3], within(0.01f));
    }

    @Test
    void removesEyeMovementsAndKeepsTheBrain() {
        Random random = new Random(1);
        float[][] gaze =
                channel((trial, time) -> time > 20 + trial && time < 35 + trial ? (trial % 2 * 2 - 1) * 100 : 0);
        List<float[][]> brain = IntStream.range(0, 3)
                .mapToObj(source -> channel((trial, time) -> random.nextDouble(-20, 20)))
                .toList();
        List<float[][]> clean = IntStream.range(0, 4)
                .mapToObj(i ->
                        channel((trial, time) -> brain.get(i % 3)[trial][time] + 0.2 * i * brain.get(1)[trial][time]))
                .toList();
        List<float[][]> eeg = IntStream.range(0, 4)
                .mapToObj(
                        i -> channel((trial, time) -> clean.get(i)[trial][time] + (0.8 - 0.5 * i) * gaze[trial][time]))
                .toList();
        float[][] eog = channel((trial, time) -> gaze[trial][time] + random.nextGaussian());
        assertThat(EyeMovements.remove(eeg, List.<float[][]>of(eog), ALL)).isOne();
        for (int i = 0; i < eeg.size(); i++) {
            assertThat(eeg.get(i)[5]).containsExactly(clean.get(i)[5], within(4f));
        }
    }

    @Test
    void measuresTheWaveAndTheSpindleBeforeACue() {
        Random random = new Random(1);
        // 50 uV at 1 Hz, rising through zero at each whole second, with a fast spindle from 29 to 30 s.
        float[] uv = Series.floats(
                6000,
                i -> 50 * Math.sin(2 * Math.PI * i / 100)
                        + 0.5 * random.nextGaussian()
                        + (i >= 2900 && i < 3000 ? 20 * Math.sin(2 * Math.PI * 14 * i / 100) : 0));
        PreCue wave = new PreCue(uv, IntStream.range(5, 55).map(s -> 100 * s).toArray(), 100);
        double[] features = wave.features(3010);
        assertThat(features).hasSize(24).hasSameSizeAs(PreCue.FEATURES);
        assertThat(Math.toDegrees(Math.atan2(features[1], features[0]))).isCloseTo(-54, within(2.0));
        assertThat(feature(features, "vSOTrough")).isCloseTo(-50, within(1.0));
        assertThat(feature(features, "tSONegWave")).isCloseTo(0.5, within(0.02));
        assertThat(feature(features, "tStimSOTrough")).isCloseTo(0.35, within(0.02));
        assertThat(feature(features, "tStimEstimPeak")).isCloseTo(0.15, within(0.02));
        assertThat(feature(features, "rmsSOWave")).isCloseTo(100 / Math.PI, within(1.0));
        assertThat(feature(features, "numSOTroughs")).isOne();
        assertThat(feature(features, "existFSonSO")).isOne();
        assertThat(wave.spindleBefore(3010)).isOne();
        assertThat(wave.spindleBefore(2010)).isZero();
        assertThat(wave.features(100)[0]).isNaN();
    }

    private static double feature(double[] features, String name) {
        return features[PreCue.FEATURES.indexOf(name)];
    }

    private static float[][] channel(ToDoubleBiFunction<Integer, Integer> uv) {
        return IntStream.range(0, TRIALS)
                .mapToObj(trial -> Series.floats(TIMES, time -> uv.applyAsDouble(trial, time)))
                .toArray(float[][]::new);
    }
}
