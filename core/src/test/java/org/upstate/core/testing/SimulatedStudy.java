package org.upstate.core.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.SplittableRandom;
import org.upstate.core.recording.EdfWriter;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;

/** Writes a reactivation study of simulated sleepers. Only the experimental night's sounds have been learned. */
public final class SimulatedStudy {
    public static final int RATE_HZ = 100;
    /** As far as CP4. */
    private static final int CHANNELS = 31;

    private SimulatedStudy() {}

    /** Writes {@code p0-wake.edf} and so on with their events, and gives the table that lists them. */
    public static Path write(Path folder, int participants, Stage sleep, int cues) throws IOException {
        StringBuilder table = new StringBuilder("participant,wake,experimental,adaptation,behaviour\n");
        for (int i = 0; i < participants; i++) {
            String id = "p" + i;
            record(folder, id + "-wake", 3L * i, Stage.W, 100, true);
            record(folder, id + "-experimental", 3L * i + 1, sleep, cues, true);
            record(folder, id + "-adaptation", 3L * i + 2, sleep, cues, false);
            table.append(
                    String.join(",", id, id + "-wake.edf", id + "-experimental.edf", id + "-adaptation.edf", i + "\n"));
        }
        return Files.writeString(folder.resolve("study.csv"), table);
    }

    private static void record(Path folder, String name, long seed, Stage stage, int cues, boolean learned)
            throws IOException {
        Sleeper sleeper = new Sleeper(seed, CHANNELS, RATE_HZ, stage);
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder events = new StringBuilder("onset\tduration\ttrial_type\n");
        double onsetS = 5;
        for (int cue = 0; cue < cues; cue++) {
            boolean left = random.nextBoolean();
            if (learned) {
                sleeper.hearLearned(onsetS, 40, left);
            } else {
                sleeper.hear(onsetS, 40);
            }
            events.append(onsetS).append(left ? "\t0\tleft\n" : "\t0\tright\n");
            onsetS += random.nextDouble(1.5, 2);
        }
        Files.writeString(folder.resolve(name + ".events.tsv"), events);
        SampleBlock block = new SampleBlock(CHANNELS, RATE_HZ);
        try (EdfWriter edf = new EdfWriter(
                folder.resolve(name + ".edf"),
                sleeper.info(),
                LocalDateTime.of(2026, 1, 1, 23, 0),
                "",
                Sleeper.RANGE_UV)) {
            for (int second = 0; second < onsetS + 3; second++) {
                sleeper.fill(block, RATE_HZ);
                edf.write(block);
            }
        }
    }
}
