package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.upstate.agent.console.Progress;
import org.upstate.core.recording.Recording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;

@Command(name = "inspect", description = "Shows what a recording holds: channels, annotations and gaps.")
final class InspectCommand implements Callable<Integer> {
    private static final int CHUNK_FRAMES = 2048;
    private static final int LISTED = 20;

    @Parameters(paramLabel = "FILE", description = "An EDF, BDF or BrainVision (.vhdr) recording.")
    Path file;

    @Option(names = "--json", description = "Print JSON, with every annotation.")
    boolean json;

    @Spec
    CommandSpec spec;

    /** One channel's figures, over the samples that exist. */
    private static final class Figures {
        final Recording.Signal signal;
        final List<Float> first = new ArrayList<>();
        long read;
        long finite;
        double sum;
        double squares;

        Figures(Recording.Signal signal) {
            this.signal = signal;
        }

        void add(float[] values) {
            read += values.length;
            for (int i = 0; i < values.length && first.size() < 3; i++) {
                first.add(values[i]);
            }
            for (double value : values) {
                if (Double.isFinite(value)) {
                    finite++;
                    sum += value;
                    squares += value * value;
                }
            }
        }

        long stored(List<Recording.Gap> gaps) {
            return signal.samples()
                    - gaps.stream()
                            .mapToLong(gap -> gap.endSample(signal.rateHz()) - gap.firstSample(signal.rateHz()))
                            .sum();
        }

        double mean() {
            return sum / finite;
        }

        double sd() {
            return Math.sqrt(Math.max(0, squares / finite - mean() * mean()));
        }
    }

    @Override
    public Integer call() throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        try (Recording recording = Recording.open(file)) {
            recording.warnings().forEach(warning -> spec.commandLine().getErr().println("upstate: " + warning));
            if (json) {
                printJson(recording, measure(recording), out);
            } else {
                printText(recording, measure(recording), out);
            }
        }
        out.flush();
        return 0;
    }

    /** Goes through the file once, all channels together. */
    private static List<Figures> measure(Recording recording) throws IOException {
        List<Figures> channels = recording.signals().stream().map(Figures::new).toList();
        long longest = recording.signals().stream()
                .mapToLong(Recording.Signal::samples)
                .max()
                .orElse(0);
        try (Progress progress = new Progress("Reading", longest)) {
            for (long done = 0; done < longest; ) {
                done = Math.min(longest, done + CHUNK_FRAMES);
                for (int index = 0; index < channels.size(); index++) {
                    Figures channel = channels.get(index);
                    long until = Math.round((double) done / longest * channel.signal.samples());
                    channel.add(recording.read(index, channel.read, (int) (until - channel.read)));
                }
                progress.update(done);
            }
        }
        return channels;
    }

    private static void printJson(Recording recording, List<Figures> channels, PrintWriter out) throws IOException {
        List<Recording.Annotation> annotations = recording.annotations();
        // Escaped, so that the text survives a terminal in any encoding.
        JsonGenerator json = JsonFactory.builder()
                .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                .build()
                .createGenerator(ObjectWriteContext.empty(), out);
        LocalDateTime start = recording.startedAt();
        json.writeStartObject()
                .writeStringProperty("format", recording.format())
                .writeStringProperty("start", start == null ? null : start.toString())
                .writeNumberProperty("duration", recording.durationS())
                .writeArrayPropertyStart("channels");
        for (Figures channel : channels) {
            json.writeStartObject()
                    .writeStringProperty("label", channel.signal.label())
                    .writeStringProperty("unit", channel.signal.unit())
                    .writeBooleanProperty("voltage", channel.signal.voltage())
                    .writeNumberProperty("rate_hz", channel.signal.rateHz())
                    .writeNumberProperty("samples", channel.stored(recording.gaps()))
                    .writeArrayPropertyStart("first_uv");
            channel.first.forEach(value -> number(json, value));
            number(json.writeEndArray().writeName("mean_uv"), channel.mean());
            number(json.writeName("sd_uv"), channel.sd());
            json.writeEndObject();
        }
        json.writeEndArray().writeArrayPropertyStart("annotations");
        annotations.forEach(note -> span(json, note.onsetS(), note.durationS())
                .writeStringProperty("text", note.text())
                .writeEndObject());
        json.writeEndArray().writeArrayPropertyStart("gaps");
        recording
                .gaps()
                .forEach(gap -> span(json, gap.onsetS(), gap.durationS()).writeEndObject());
        json.writeEndArray().writeArrayPropertyStart("warnings");
        recording.warnings().forEach(json::writeString);
        json.writeEndArray().writeEndObject().flush();
        out.println();
    }

    private static JsonGenerator span(JsonGenerator json, double onsetS, double durationS) {
        return json.writeStartObject().writeNumberProperty("onset", onsetS).writeNumberProperty("duration", durationS);
    }

    private static void number(JsonGenerator json, double value) {
        if (Double.isFinite(value)) {
            json.writeNumber(value);
        } else {
            json.writeNull();
        }
    }

    private void printText(Recording recording, List<Figures> channels, PrintWriter out) throws IOException {
        List<Recording.Annotation> annotations = recording.annotations();
        LocalDateTime start = recording.startedAt();
        out.println(file + ": " + recording.format() + ", " + plain(recording.durationS()) + " s"
                + (start == null ? "" : ", from " + start.withNano(0).toString().replace('T', ' ')));
        String columns = "%-18s %9s %11s %12s %12s  %s%n";
        out.printf(Locale.ROOT, "%n" + columns, "Channel", "Rate (Hz)", "Samples", "Mean", "SD", "Unit");
        for (Figures channel : channels) {
            out.printf(
                    Locale.ROOT,
                    columns,
                    channel.signal.label(),
                    plain(channel.signal.rateHz()),
                    channel.stored(recording.gaps()),
                    String.format(Locale.ROOT, "%.2f", channel.mean()),
                    String.format(Locale.ROOT, "%.2f", channel.sd()),
                    channel.signal.voltage()
                            ? "uV" + (channel.signal.unit().isEmpty() ? " (assumed)" : "")
                            : channel.signal.unit());
        }
        list(out, "Annotations", annotations);
        list(
                out,
                "Gaps",
                recording.gaps().stream()
                        .map(gap -> new Recording.Annotation(gap.onsetS(), gap.durationS(), ""))
                        .toList());
    }

    private static void list(PrintWriter out, String title, List<Recording.Annotation> spans) {
        out.println();
        out.println(title + ": " + (spans.isEmpty() ? "none" : spans.size() + " (onset, duration)"));
        spans.stream()
                .limit(LISTED)
                .forEach(span -> out.printf(
                        Locale.ROOT, "%12.3f s %10.3f s  %s%n", span.onsetS(), span.durationS(), span.text()));
        if (spans.size() > LISTED) {
            out.println("  and " + (spans.size() - LISTED) + " more, which --json lists");
        }
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(8))
                .stripTrailingZeros()
                .toPlainString();
    }
}
