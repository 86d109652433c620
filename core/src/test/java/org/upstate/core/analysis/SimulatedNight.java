package org.upstate.core.analysis;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;

/** A simulated night on disk, with what was done to the sleeper and what truly happened. Set the fields, then record. */
final class SimulatedNight {
    /** Spoils the recording, sample by sample. */
    interface Damage {
        float of(int channel, double timeS, float uv);
    }

    final List<Event> events = new ArrayList<>();
    final List<Event> truth = new ArrayList<>();
    long seed = 1;
    int channels = 1;
    double rateHz = 125;
    Stage start = Stage.N2;
    boolean sham;
    Damage damage = (channel, timeS, uv) -> uv;
    Hypnogram hypnogram;
    Path file;

    private final int seconds;

    SimulatedNight(int minutes) {
        seconds = 60 * minutes;
    }

    /** At random moments 5 to 8 s apart, so that nothing but a response is locked to them. */
    SimulatedNight cued(double levelDb, String... conditions) {
        SplittableRandom random = new SplittableRandom(7);
        for (double atS = 20; atS < seconds - 10; atS += random.nextDouble(5, 8)) {
            events.add(stimulus(
                    Event.CUE, atS, 0.05, conditions[events.size() % conditions.length], Map.of("level_db", levelDb)));
        }
        return this;
    }

    static Event stimulus(String type, double atS, double durationS, String condition, Map<String, Double> values) {
        return new Event(type, atS, durationS, atS, atS, condition, null, null, values);
    }

    SimulatedNight record(Path folder) throws IOException {
        Path own = Files.createTempDirectory(folder, "night");
        Sleeper sleeper = new Sleeper(seed, channels, rateHz, start, truth::add);
        SampleBlock block = new SampleBlock(channels, (int) rateHz);
        try (BrainVisionWriter writer =
                new BrainVisionWriter(own, "recording", sleeper.info(), LocalDateTime.of(2000, 1, 1, 23, 0))) {
            for (int second = 0; second < seconds; second++) {
                for (Event event : events) {
                    if (!sham && (int) event.onsetS() == second + 1) {
                        deliver(sleeper, event);
                    }
                }
                sleeper.fill(block, (int) rateHz);
                float[] uv = block.uv();
                for (int i = 0; i < uv.length; i++) {
                    int frame = i / channels;
                    uv[i] = damage.of(i % channels, second + frame / rateHz, uv[i]);
                }
                writer.write(block);
            }
        }
        hypnogram = sleeper.hypnogram();
        file = own.resolve("recording.vhdr");
        return this;
    }

    private static void deliver(Sleeper sleeper, Event event) {
        if (event.type().equals(Event.CUE)) {
            sleeper.hear(event.onsetS(), event.values().getOrDefault("level_db", 0.0));
        } else if (event.type().equals(Event.BURST)) {
            sleeper.current(
                    event.onsetS(), sinceS -> sinceS < event.durationS() ? 1.5 * Math.sin(2 * Math.PI * sinceS) : 0);
        }
    }

    AnalysisResult analyse(AnalysisOptions options) throws IOException {
        try (Recording recording = Recording.open(file)) {
            return Analysis.run(recording, hypnogram, events, options, share -> {});
        }
    }

    AnalysisResult analyse() throws IOException {
        return analyse(AnalysisOptions.DEFAULT);
    }
}
