package org.upstate.agent.report;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;

/** Writes {@code events.tsv}, {@code stages.tsv}, {@code summary.json} and {@code protocol.yaml} as a night goes. */
public final class NightFiles implements Closeable {
    public static final String EVENTS = "events.tsv";
    public static final String STAGES = "stages.tsv";
    private static final String PROTOCOL = "protocol.yaml";
    private static final String SUMMARY = "summary.json";

    /** All that a finished night has. */
    public static final List<String> NAMES = List.of(EVENTS, STAGES, PROTOCOL, SUMMARY);

    private static final String MISSING = "n/a";
    private static final List<String> VALUES = List.of(
            Event.TARGET_DEG,
            Event.LEVEL_DB,
            "peak_ma",
            "frequency_hz",
            Event.CHARGE_MC,
            "trough_uv",
            "peak_to_peak_uv",
            "trial",
            "uncertainty_ms");

    private final List<String> columns = new ArrayList<>(VALUES);
    private final Path folder;
    private final Writer events;
    private final Writer stages;
    private final Summary summary;
    private @Nullable Event verdict;

    public NightFiles(Path folder, Protocol protocol) throws IOException {
        this.folder = Files.createDirectories(folder);
        Files.deleteIfExists(folder.resolve(SUMMARY));
        Files.writeString(folder.resolve(PROTOCOL), protocol.text());
        summary = new Summary(protocol);
        if (protocol.gate().prediction() != null) {
            columns.add(Event.CHANCE);
        }
        events = Files.newBufferedWriter(folder.resolve(EVENTS));
        stages = Files.newBufferedWriter(folder.resolve(STAGES));
        events.write("onset\tduration\ttrial_type\tdecided\tcondition\titem\treason\tplanned\t"
                + String.join("\t", columns) + "\n");
        stages.write("onset\tduration\tstage\tgate\treason\n");
    }

    /** Takes the next event, of any type. Rows stand in the order in which they became known. */
    public void add(Event event) throws IOException {
        summary.count(event);
        if (event.type().equals(Event.STAGE)) {
            endVerdict(event.onsetS());
            verdict = event;
            return;
        }
        StringJoiner row = new StringJoiner("\t", "", "\n")
                .add(number(event.onsetS()))
                .add(number(event.durationS()))
                .add(event.type())
                .add(number(event.decidedS()))
                .add(text(event.condition()))
                .add(text(event.item()))
                .add(text(event.reason()))
                .add(number(event.plannedS()));
        for (String name : columns) {
            Double value = event.values().get(name);
            row.add(value == null ? MISSING : number(value));
        }
        events.write(row.toString());
    }

    public void flush() throws IOException {
        events.flush();
        stages.flush();
    }

    /**
     * Ends the tables and writes the summary.
     *
     * @param run further facts for the summary, such as the source and the seed
     * @return one line for the user
     */
    public String finish(double durationS, Map<String, ?> run) throws IOException {
        endVerdict(durationS);
        verdict = null;
        flush();
        Files.writeString(folder.resolve(SUMMARY), summary.json(durationS, run));
        return summary.sentence(durationS);
    }

    @Override
    public void close() throws IOException {
        try (stages) {
            events.close();
        }
    }

    private void endVerdict(double endS) throws IOException {
        if (verdict == null || endS <= verdict.onsetS()) {
            return;
        }
        double durationS = endS - verdict.onsetS();
        summary.spend(verdict, durationS);
        String gate = verdict.reason() == null ? "open" : "closed";
        stages.write(String.join(
                        "\t",
                        number(verdict.onsetS()),
                        number(durationS),
                        text(verdict.item()),
                        gate,
                        text(verdict.reason()))
                + "\n");
    }

    private static String number(double value) {
        return BigDecimal.valueOf(Math.round(value * 1e6), 6)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String text(@Nullable String value) {
        return value == null
                ? MISSING
                : value.replace('\t', ' ').replace('\n', ' ').replace('\r', ' ');
    }
}
