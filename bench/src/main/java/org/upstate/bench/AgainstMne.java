package org.upstate.bench;

import static org.upstate.core.protocol.Unit.SECONDS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.Fir;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.Wavelets;

/** Filters and time–frequency maps beside MNE's, on the same samples and with every core. Each side's best time counts. */
final class AgainstMne {
    private static final int CHANNELS = 32;
    private static final int RATE_HZ = 500;
    private static final int SECONDS = 3600;
    private static final int REPEATS = 4;
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private final float[][] uv = new float[CHANNELS][RATE_HZ * SECONDS];
    /** The seconds and the result's RMS of each of MNE's jobs. */
    private final Map<String, String[]> mne = new HashMap<>();

    private AgainstMne() {
        Sleeper sleeper = new Sleeper(1, CHANNELS, RATE_HZ, Stage.N2);
        SampleBlock block = new SampleBlock(CHANNELS, RATE_HZ);
        for (int second = 0; second < SECONDS; second++) {
            sleeper.fill(block, RATE_HZ);
            for (int i = 0; i < CHANNELS * RATE_HZ; i++) {
                uv[i % CHANNELS][second * RATE_HZ + i / CHANNELS] = block.uv()[i];
            }
        }
    }

    static void report(Path scratch) throws IOException, InterruptedException {
        AgainstMne bench = new AgainstMne();
        Python.run("mne_benchmark.py", bench.uv, scratch, CHANNELS, RATE_HZ, CORES)
                .forEach(words -> bench.mne.put(words[0], words));
        System.out.printf("%nSignal: an hour of %d channels at %d Hz%n", CHANNELS, RATE_HZ);
        bench.filter("broad", "FIR 0.3-30 Hz", 0.3, 30);
        bench.filter("sigma", "FIR 11-16 Hz", 11, 16);
        bench.morlet();
    }

    private void filter(String job, String title, double lowHz, double highHz) {
        time(
                job,
                title,
                () -> {
                    Fir fir = Fir.bandPass(lowHz, highHz, RATE_HZ);
                    return IntStream.range(0, CORES)
                            .parallel()
                            .mapToObj(core -> fir.apply(
                                    Arrays.copyOfRange(uv, core * CHANNELS / CORES, (core + 1) * CHANNELS / CORES)))
                            .flatMap(Arrays::stream)
                            .toList();
                },
                channels -> Math.sqrt(channels.stream()
                        .flatMapToDouble(one -> IntStream.range(0, one.length).mapToDouble(i -> one[i] * one[i]))
                        .average()
                        .orElseThrow()));
    }

    /** As an analysis runs it: six channels at the working rate, 1 to 50 Hz, from 1 s before each cue to 2 s after. */
    private void morlet() {
        int rateHz = RATE_HZ / 4;
        float[][] slow = new float[6][rateHz * SECONDS];
        for (int i = 0; i < 6 * rateHz * SECONDS; i++) {
            slow[i % 6][i / 6] = uv[i % 6][i / 6 * 4];
        }
        int[] trials = IntStream.iterate(4 * rateHz, at -> at < (SECONDS - 5) * rateHz, at -> at + 3 * rateHz)
                .toArray();
        int[] times =
                IntStream.iterate(-rateHz, at -> at < 2 * rateHz, at -> at + 2).toArray();
        time(
                "morlet",
                "Morlet, " + trials.length + " cues",
                () -> {
                    Wavelets wavelets = Wavelets.morlet(
                            IntStream.rangeClosed(1, 50).asDoubleStream().toArray(),
                            hz -> Math.min(7, 2.5 + hz / 2),
                            rateHz);
                    return Arrays.stream(slow)
                            .parallel()
                            .map(channel -> wavelets.meanPower(channel, trials, times))
                            .toList();
                },
                maps -> Math.sqrt(maps.stream()
                        .flatMap(Arrays::stream)
                        .flatMapToDouble(Arrays::stream)
                        .map(power -> power * power)
                        .average()
                        .orElseThrow()));
    }

    private <T> void time(String job, String title, Supplier<T> work, ToDoubleFunction<T> rms) {
        double bestS = Double.POSITIVE_INFINITY;
        double ourRms = 0;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            long startNs = System.nanoTime();
            T result = work.get();
            bestS = Math.min(bestS, (System.nanoTime() - startNs) / 1e9);
            ourRms = repeat == 0 ? rms.applyAsDouble(result) : ourRms;
        }
        System.out.printf("%-20s %6.3f s", title, bestS);
        String[] theirs = mne.get(job);
        if (theirs != null) {
            double theirS = Double.parseDouble(theirs[1]);
            System.out.printf(
                    ", MNE %6.3f s, ratio %.2f; the results' RMS differs by %.0e of itself",
                    theirS, bestS / theirS, Math.abs(ourRms / Double.parseDouble(theirs[2]) - 1));
        }
        System.out.println();
    }
}
