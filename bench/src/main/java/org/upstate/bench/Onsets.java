package org.upstate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.emulate.Emulator;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.output.SyncPulse;
import org.upstate.agent.source.SimulatedSource;
import org.upstate.agent.source.Source;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;
import tools.jackson.databind.json.JsonMapper;

/** Emulator, agent and a real sound line in a ring: what the line plays goes back into the emulated amplifier. */
final class Onsets {
    private static final double RATE_HZ = 500;
    private static final double JITTER_MS = 10;
    private static final double DRIFT_PPM = 200;
    /** The emulated amplifier's own delay, which the calibration has to find. */
    private static final long DELAY_NANOS = 80_000_000;

    private static final double FULL_SCALE_UV = 10_000;
    private static final double WITHIN_S = 0.2;

    private Onsets() {}

    /** The sleeper's Fpz, the sync channel, and the size of the sound. */
    private static final class Wired implements Source {
        private final Source sleeper = SimulatedSource.open("?start=N3&channels=1&rate=" + RATE_HZ);
        private final SampleBlock eeg = new SampleBlock(1, 1);
        private final NullSink sink;
        volatile @Nullable Emulator emulator;

        Wired(NullSink sink) {
            this.sink = sink;
        }

        @Override
        public StreamInfo info() {
            return new StreamInfo(
                    "bench",
                    RATE_HZ,
                    Stream.of("Fpz", "Sync", "Sound")
                            .map(StreamInfo.Channel::named)
                            .toList());
        }

        @Override
        public boolean read(SampleBlock block) throws IOException {
            sleeper.read(eeg);
            Emulator clock = emulator;
            long nanos = clock == null ? 0 : clock.nanosAt(eeg.firstSample()) - DELAY_NANOS;
            block.uv()[0] = eeg.uv()[0];
            block.uv()[1] = (float) (FULL_SCALE_UV * sink.mean(1, nanos, 1 / RATE_HZ, false));
            block.uv()[2] = (float) (FULL_SCALE_UV * sink.mean(0, nanos, 1 / RATE_HZ, true));
            block.holds(eeg.firstSample(), 1);
            return true;
        }

        @Override
        public void close() {}
    }

    static void report(Path scratch) throws IOException, InterruptedException {
        System.out.printf(
                Locale.ROOT,
                "%nOnsets: RDA emulator (%.0f Hz, ±%.0f ms jitter, %.0f ppm drift), agent, PulseAudio null sink%n",
                RATE_HZ,
                JITTER_MS,
                DRIFT_PPM);
        Path home = Files.createDirectories(scratch.resolve("onsets"));
        try (NullSink sink = new NullSink(home)) {
            Wired wired = new Wired(sink);
            try (Emulator emulator = Emulator.start("rda", wired, new Emulator.Settings(0, JITTER_MS, DRIFT_PPM))) {
                wired.emulator = emulator;
                Files.writeString(
                        home.resolve("bed.yaml"),
                        "source: " + emulator.address() + "\nfull_scale: 80dB\nsync: right\nsync_input: Sync\n");
                Jvm.upstate(sink.environment, "agent", "calibrate", "latency", "--home", home.toString());
                Jvm.upstate(
                        sink.environment,
                        "agent",
                        "run",
                        "--home",
                        home.toString(),
                        "--out",
                        home.resolve("night").toString(),
                        "--unattended",
                        "--for",
                        "4min",
                        "--protocol",
                        "shimizu-2018-awake",
                        "--set",
                        "schedule.spacing=1s",
                        "--set",
                        "conditions.awake.interval=1-1.5s",
                        "--set",
                        "conditions.awake.rounds=100");
            }
        }
        compare(home.resolve("night"));
    }

    private static void compare(Path night) throws IOException {
        float[] sync;
        float[] sound;
        try (Recording recording = Recording.open(night.resolve("recording.vhdr"))) {
            int samples = (int) Math.round(recording.durationS() * RATE_HZ);
            sync = recording.read(1, 0, samples);
            sound = recording.read(2, 0, samples);
        }
        List<Event> events;
        try (JournalReader journal = new JournalReader(night)) {
            events = journal.next(Long.MAX_VALUE);
        }
        Map<String, List<Event>> byType = events.stream()
                .filter(event -> event.plannedS() > 1 && event.plannedS() < sync.length / RATE_HZ - 1)
                .collect(Collectors.groupingBy(Event::type));
        List<Event> cues = byType.getOrDefault(Event.CUE, List.of());
        List<Event> withheld = byType.getOrDefault(Event.WITHHELD, List.of());
        double[] errorsMs = errorsMs(cues, sync);
        long audible = cues.stream()
                .filter(cue -> sound[(int) ((cue.plannedS() + 0.1) * RATE_HZ)] > 0
                        && sound[(int) ((cue.plannedS() - 0.01) * RATE_HZ)] == 0)
                .count();
        System.out.printf(
                Locale.ROOT,
                "  %d cues played, %d with a pulse and %d with their sound in the recording; %d withheld, of which %d reached the line%n",
                cues.size(),
                errorsMs.length,
                audible,
                withheld.size(),
                errorsMs(withheld, sync).length);
        System.out.println("  the line ran dry "
                + JsonMapper.shared().readTree(night.resolve("summary.json")).get("sound_underruns") + " times");
        DoubleSummaryStatistics errors = Arrays.stream(errorsMs).summaryStatistics();
        double sdMs = Math.sqrt(Arrays.stream(errorsMs)
                        .map(ms -> Math.pow(ms - errors.getAverage(), 2))
                        .sum()
                / (errorsMs.length - 1));
        System.out.printf(
                Locale.ROOT,
                "  recorded less planned onset: mean %.2f ms, SD %.2f ms, from %.2f to %.2f ms%n",
                errors.getAverage(),
                sdMs,
                errors.getMin(),
                errors.getMax());
    }

    private static double[] errorsMs(List<Event> events, float[] sync) {
        return events.stream()
                .mapToDouble(Event::plannedS)
                .flatMap(plannedS -> SyncPulse.find(sync, RATE_HZ, plannedS - WITHIN_S, plannedS + WITHIN_S).stream()
                        .map(foundS -> 1000 * (foundS - plannedS)))
                .toArray();
    }
}
