package org.upstate.core.recording;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;

/**
 * An EDF, BDF or BrainVision recording, read from disk as it is asked for. One thread uses it.
 *
 * <p>Sample {@code i} of a signal lies at {@code i / rateHz} seconds. Gaps count, and their samples read as NaN.
 */
public abstract sealed class Recording implements Closeable permits EdfRecording, BrainVisionRecording {
    /**
     * One channel.
     *
     * @param unit as the file gives it
     * @param voltage whether its samples read as microvolts; a blank unit is taken as that. Others read in their unit
     * @param samples gaps included
     * @param lowest the least value that the file can hold; negative infinity when unknown
     */
    public record Signal(
            String label, String unit, boolean voltage, double rateHz, long samples, double lowest, double highest) {}

    /** A note or marker of the file. */
    public record Annotation(double onsetS, double durationS, String text) {}

    /** A stretch with no samples. */
    public record Gap(double onsetS, double durationS) {
        /** The first missing sample, at this rate. */
        public long firstSample(double rateHz) {
            return Math.round(onsetS * rateHz);
        }

        /** The first sample after the gap, at this rate. */
        public long endSample(double rateHz) {
            return Math.round((onsetS + durationS) * rateHz);
        }
    }

    /** Opens an EDF or BDF file, whatever its name, or a BrainVision recording by any of its three files. */
    public static Recording open(Path file) throws IOException {
        Recording recording = byName(file);
        for (Signal signal : recording.signals()) {
            double days = signal.samples() / signal.rateHz() / 86_400;
            if (!(signal.rateHz() <= Limits.RATE_HZ && days > 0 && days <= Limits.RECORDING_DAYS)) {
                recording.close();
                throw new BadInputException(file + ": claims " + (float) days + " days at " + (float) signal.rateHz()
                        + " Hz; allowed: at most " + Limits.RECORDING_DAYS + " days and " + Limits.RATE_HZ + " Hz");
            }
        }
        return recording;
    }

    private static Recording byName(Path file) throws IOException {
        if (!Files.exists(file)) {
            throw new NoSuchFileException(file.toString());
        }
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": is a folder, not a recording (.edf, .bdf or .vhdr)");
        }
        String name = String.valueOf(file.getFileName());
        String extension = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        if (extension.equals("vhdr")) {
            return new BrainVisionRecording(file);
        }
        if (List.of("eeg", "dat", "vmrk").contains(extension) && name.contains(".")) {
            Path header = file.resolveSibling(name.substring(0, name.lastIndexOf('.')) + ".vhdr");
            if (Files.exists(header)) {
                return new BrainVisionRecording(header);
            }
        }
        return new EdfRecording(file);
    }

    /** Such as {@code EDF+C} or {@code BrainVision}. */
    public abstract String format();

    /** The time of the first sample on the recorder's clock, if the file gives it. */
    public abstract @Nullable LocalDateTime startedAt();

    /** The channels, without annotation signals. */
    public abstract List<Signal> signals();

    /** In order of time. */
    public abstract List<Annotation> annotations() throws IOException;

    /** In order of time. */
    public abstract List<Gap> gaps();

    /** What is wrong with the file but does not stop it being read, such as a cut-off end. */
    public abstract List<String> warnings();

    /** Reads samples that lie within the signal. Those of a gap may be left as they are. */
    abstract void fill(int signal, long firstSample, int count, float[] into, int offset, int stride)
            throws IOException;

    public List<String> labels() {
        return signals().stream().map(Signal::label).toList();
    }

    public double durationS() {
        return signals().stream()
                .mapToDouble(signal -> signal.samples() / signal.rateHz())
                .max()
                .orElse(0);
    }

    /** The samples from {@code firstSample} on: {@code count} of them, or as many as are left. */
    public float[] read(int signal, long firstSample, int count) throws IOException {
        float[] values = new float
                [(int) Math.max(0, Math.min(count, signals().get(signal).samples() - firstSample))];
        if (values.length > 0) {
            read(signal, firstSample, values.length, values, 0, 1);
        }
        return values;
    }

    /** Puts {@code count} samples at {@code offset}, {@code offset + stride} and so on. */
    public void read(int signal, long firstSample, int count, float[] into, int offset, int stride) throws IOException {
        Signal of = signals().get(signal);
        if (firstSample < 0 || count < 0 || firstSample + count > of.samples()) {
            throw new IndexOutOfBoundsException(
                    count + " samples from " + firstSample + " of the " + of.samples() + " in " + of.label());
        }
        fill(signal, firstSample, count, into, offset, stride);
        for (Gap gap : gaps()) {
            long end = Math.min(firstSample + count, gap.endSample(of.rateHz()));
            for (long i = Math.max(firstSample, gap.firstSample(of.rateHz())); i < end; i++) {
                into[offset + (int) (i - firstSample) * stride] = Float.NaN;
            }
        }
    }

    /** Microvolts in one of this unit, or NaN if it is no voltage. */
    public static double microvoltsPer(String unit) {
        // The micro sign, the Greek mu, and that letter's Shift-JIS bytes read as Windows-1252.
        String plain = unit.strip().replaceFirst("^(\u00B5|\u03BC|\u0192\u00CA|(?i:micro))", "u");
        return switch (plain.toLowerCase(Locale.ROOT).replaceFirst("olts?$", "")) {
            case "", "uv" -> 1;
            case "nv", "nanov" -> 1e-3;
            case "mv", "milliv" -> 1e3;
            case "v" -> 1e6;
            default -> Double.NaN;
        };
    }
}
