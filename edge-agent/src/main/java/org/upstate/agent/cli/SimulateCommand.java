package org.upstate.agent.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Progress;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.EdfWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "simulate",
        description = "Writes a simulated night, with its true stages and events beside it.",
        showDefaultValues = true,
        sortOptions = false)
final class SimulateCommand implements Callable<Integer> {
    private static final String NOTE = "Simulated by Upstate";
    private static final int NOTE_AT = 88;
    private static final LocalDateTime START = LocalDateTime.of(2000, 1, 1, 23, 0);
    private static final List<String> VALUES = List.of("amplitude_uv", "frequency_hz", "trough_s");

    @Option(names = "--out", required = true, paramLabel = "FILE.edf", description = "The recording to write.")
    Path out;

    @Option(names = "--minutes", paramLabel = "N", description = "The night's length; an hour holds every stage.")
    double minutes = 90;

    @Option(names = "--channels", paramLabel = "N", description = "From 1 (Fz) to 256.")
    int channels = 8;

    @Option(names = "--rate", paramLabel = "HZ", description = "Samples a second.")
    double rateHz = 250;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same night.")
    long seed = 1;

    @Option(names = "--start", paramLabel = "STAGE", description = "The first stage: ${COMPLETION-CANDIDATES}.")
    Stage start = Stage.W;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        String name = String.valueOf(out.getFileName());
        if (!name.toLowerCase(Locale.ROOT).endsWith(".edf")) {
            throw new BadInputException("--out " + out + ": the name must end in .edf");
        }
        if (!(minutes * 60 >= 1 && minutes <= 10_000)) {
            throw new BadInputException("--minutes " + minutes + ": must be from one second to 10000 minutes");
        }
        refuseToReplaceARealRecording();
        List<Event> events = new ArrayList<>();
        Sleeper sleeper = new Sleeper(seed, channels, rateHz, start, events::add);
        long samples = Math.round(Math.round(minutes * 60) * rateHz);
        Files.createDirectories(out.toAbsolutePath().resolveSibling(".").normalize());
        SampleBlock block = new SampleBlock(channels, 256);
        try (EdfWriter edf = new EdfWriter(out, sleeper.info(), START, NOTE + ", seed " + seed, Sleeper.RANGE_UV);
                Progress progress = new Progress("Simulating", samples)) {
            for (long done = 0; done < samples; done += block.frames()) {
                sleeper.fill(block, (int) Math.min(block.capacityFrames(), samples - done));
                edf.write(block);
                progress.update(done);
            }
        }
        String base = name.substring(0, name.length() - ".edf".length());
        Files.writeString(out.resolveSibling(base + ".stages.tsv"), stagesTable(sleeper.hypnogram()));
        events.removeIf(event -> event.onsetS() + event.durationS() > samples / rateHz);
        Files.writeString(out.resolveSibling(base + ".events.tsv"), eventsTable(events));
        spec.commandLine()
                .getOut()
                .println("Wrote " + out + ", with " + base + ".stages.tsv and " + base + ".events.tsv beside it.");
        spec.commandLine().getOut().flush();
        return 0;
    }

    private void refuseToReplaceARealRecording() throws IOException {
        if (Files.isRegularFile(out) && Files.size(out) > 0) {
            try (var in = Files.newInputStream(out)) {
                if (!new String(in.readNBytes(256), StandardCharsets.ISO_8859_1).startsWith(NOTE, NOTE_AT)) {
                    throw new BadInputException(
                            out + ": already exists and is no simulated night; choose another name");
                }
            }
        }
    }

    private static String stagesTable(Hypnogram hypnogram) {
        StringBuilder table = new StringBuilder("onset\tduration\tstage\n");
        for (Hypnogram.Span span : hypnogram.spans()) {
            table.append(cell(span.onsetS()) + "\t" + cell(span.durationS()) + "\t" + span.stage() + "\n");
        }
        return table.toString();
    }

    private static String eventsTable(List<Event> events) {
        StringBuilder table = new StringBuilder("onset\tduration\ttrial_type\t" + String.join("\t", VALUES) + "\n");
        events.sort(Comparator.comparingDouble(Event::onsetS));
        for (Event event : events) {
            table.append(cell(event.onsetS()) + "\t" + cell(event.durationS()) + "\t" + event.type());
            VALUES.forEach(
                    value -> table.append('\t').append(cell(event.values().get(value))));
            table.append('\n');
        }
        return table.toString();
    }

    private static String cell(@Nullable Double value) {
        return value == null
                ? "n/a"
                : BigDecimal.valueOf(value)
                        .setScale(3, RoundingMode.HALF_EVEN)
                        .stripTrailingZeros()
                        .toPlainString();
    }
}
