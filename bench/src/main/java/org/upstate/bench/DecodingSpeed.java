package org.upstate.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.upstate.core.decoding.Decoding;

/** One time × time map beside MNE's GeneralizingEstimator, on the same trials and with every core. Each runs once. */
final class DecodingSpeed {
    private static final int TRAINING_TIMES = 220;
    private static final int TEST_TIMES = 300;
    private static final int CHANNELS = 12;
    private static final int TRIALS = 1000;

    private DecodingSpeed() {}

    static void report(Path scratch) throws IOException, InterruptedException {
        SplittableRandom random = new SplittableRandom(1);
        float[][][] uv = new float[TRAINING_TIMES + TEST_TIMES][CHANNELS][TRIALS];
        boolean[] classes = new boolean[TRIALS];
        for (int trial = 0; trial < TRIALS; trial++) {
            classes[trial] = trial % 2 == 1;
            for (int time = 0; time < uv.length; time++) {
                for (int channel = 0; channel < CHANNELS; channel++) {
                    double signal = classes[trial] ? Math.sin(channel + time / 40.0) : 0;
                    uv[time][channel][trial] = (float) random.nextGaussian(signal, 3);
                }
            }
        }
        long startNs = System.nanoTime();
        double[][] auc = Decoding.generalise(
                Arrays.copyOf(uv, TRAINING_TIMES),
                classes,
                Arrays.copyOfRange(uv, TRAINING_TIMES, uv.length),
                classes,
                false);
        double ourS = (System.nanoTime() - startNs) / 1e9;
        System.out.printf(
                "%nDecoding: a %d x %d map of %d channels and %d trials in %.2f s%n",
                TRAINING_TIMES, TEST_TIMES, CHANNELS, TRIALS, ourS);
        List<String[]> lines = Python.run(
                "mne_decoding_benchmark.py",
                Arrays.stream(uv).flatMap(Arrays::stream).toArray(float[][]::new),
                scratch,
                TRAINING_TIMES,
                CHANNELS,
                TRIALS,
                Runtime.getRuntime().availableProcessors());
        if (!lines.isEmpty()) {
            double theirS = Double.parseDouble(lines.get(0)[0]);
            double difference = IntStream.range(0, TRAINING_TIMES * TEST_TIMES)
                    .mapToDouble(i ->
                            Math.abs(auc[i / TEST_TIMES][i % TEST_TIMES] - Double.parseDouble(lines.get(i + 1)[0])))
                    .max()
                    .orElseThrow();
            System.out.printf(
                    "MNE %.1f s, ratio %.3f; no AUC differs by over %.0e%n", theirS, ourS / theirS, difference);
        }
    }
}
