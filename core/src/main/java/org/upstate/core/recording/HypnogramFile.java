package org.upstate.core.recording;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.table.Table;

/**
 * A hypnogram as a scoring program saved it: Compumedics or NSRR XML, Domino, Noxturnal, EDF+ annotations, a table, an
 * onset list, or one stage a line. The content tells the format, never the name.
 */
public final class HypnogramFile {

    private static final double DAY_S = 86_400;

    /**
     * A hypnogram on a recording's time axis.
     *
     * @param notices what its user should know about the reading and the alignment; see also {@link Hypnogram#misfits}
     */
    public record Aligned(Hypnogram hypnogram, List<String> notices) {}

    private final Scoring scoring;
    private final Hypnogram hypnogram;

    private HypnogramFile(Scoring scoring) {
        this.scoring = scoring;
        hypnogram = scoring.finish();
    }

    /**
     * Reads a file.
     *
     * @param codes what its numbers or unusual words mean, as in {@code 0=W,1=N1,2=N2,3=N3,5=R,9=n/a}
     * @param epochS the length of an epoch where the file gives none; 30 s when null
     */
    public static HypnogramFile read(Path file, @Nullable String codes, @Nullable Double epochS) throws IOException {
        return read(file.toString(), file, codes, epochS);
    }

    /** Reads an uploaded file, which messages call by this name. */
    public static HypnogramFile read(String name, Path file, @Nullable String codes, @Nullable Double epochS)
            throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(name + ": is a folder, not a file");
        }
        if (isEdf(file)) {
            return annotations(file, new Scoring(name, codes, epochS));
        }
        if (Files.size(file) > Limits.TEXT_BYTES) {
            throw new BadInputException(name + ": is over 64 MB, too large to be a hypnogram");
        }
        BadInputException first = null;
        for (String text : Table.texts(name, Limits.readAll(file, Limits.TEXT_BYTES))) {
            Scoring scoring = new Scoring(name, codes, epochS);
            try {
                if (text.stripLeading().startsWith("<")) {
                    XmlScoring.read(text, scoring);
                } else {
                    TextScoring.read(text, scoring);
                }
                return new HypnogramFile(scoring);
            } catch (BadInputException notThisSheet) {
                first = first == null ? notThisSheet : first;
            }
        }
        throw first == null ? new BadInputException(name + ": is empty") : first;
    }

    private static boolean isEdf(Path file) throws IOException {
        try (var in = Files.newInputStream(file)) {
            String head = new String(in.readNBytes(256), StandardCharsets.ISO_8859_1);
            return head.length() == 256
                    && head.indexOf('\n') < 0
                    && (head.startsWith("0   ") || head.startsWith("BIOSEMI", 1));
        }
    }

    private static HypnogramFile annotations(Path file, Scoring into) throws IOException {
        try (Recording recording = new EdfRecording(file)) {
            into.format = "EDF+ annotations";
            for (Recording.Annotation note : recording.annotations()) {
                String place = "annotation at " + note.onsetS() + " s";
                String text = note.text().replaceFirst("@@.*", "");
                if (into.names.knows(text)) {
                    into.add(place, note.onsetS(), note.durationS(), into.names.stage(text));
                } else if (text.toLowerCase(Locale.ROOT).startsWith("sleep stage")) {
                    throw into.mistake(place, "\"" + text + "\" is not a known stage; give its meaning with --codes");
                }
            }
            LocalDateTime startedAt = recording.startedAt();
            if (startedAt != null) {
                into.days.add(startedAt.toLocalDate());
                into.startTime = startedAt.toLocalTime();
            }
        } catch (BadInputException error) {
            throw new BadInputException(String.valueOf(error.getMessage()).replace(file.toString(), into.name), error);
        }
        return new HypnogramFile(into);
    }

    /** Such as {@code Domino}. */
    public String format() {
        return scoring.format;
    }

    /** The stages, with times counted from the file's own start. */
    public Hypnogram hypnogram() {
        return hypnogram;
    }

    /** The time of day of the file's own start, if it has a clock. */
    public @Nullable LocalTime startTime() {
        return scoring.startTime;
    }

    /** What was assumed in reading it. */
    public List<String> warnings() {
        return List.copyOf(scoring.warnings);
    }

    /** Aligns by clock time where both have one; otherwise both are taken to start together. */
    public Aligned alignedTo(@Nullable LocalDateTime recordingStart, double recordingS) {
        List<String> notices = new ArrayList<>(scoring.warnings);
        LocalTime time = scoring.startTime;
        if (time == null) {
            return new Aligned(hypnogram, notices);
        }
        if (recordingStart == null) {
            notices.add("The recording has no start time, so the hypnogram is taken to start with it.");
            return new Aligned(hypnogram, notices);
        }
        for (LocalDate day : scoring.days) {
            double offsetS = Duration.between(recordingStart, day.atTime(time)).toMillis() / 1e3;
            if (overlapS(offsetS, recordingS) > 0) {
                return new Aligned(hypnogram.shifted(offsetS), notices);
            }
        }
        // Dates are often replaced to hide who slept, while the time of day is kept.
        double offsetS = Math.IEEEremainder(
                Duration.between(recordingStart.toLocalTime(), time).toMillis() / 1e3, DAY_S);
        double otherS = offsetS - Math.copySign(DAY_S, offsetS);
        offsetS = overlapS(otherS, recordingS) > Math.max(0, overlapS(offsetS, recordingS)) ? otherS : offsetS;
        if (!scoring.days.isEmpty()) {
            notices.add("The hypnogram starts on " + scoring.days.get(0) + " at " + time.withNano(0)
                    + " and the recording on "
                    + recordingStart.toLocalDate() + " at "
                    + recordingStart.toLocalTime().withNano(0)
                    + ", so they were aligned by the time of day alone. Check that they are of the same night.");
        }
        return new Aligned(hypnogram.shifted(offsetS), notices);
    }

    private double overlapS(double offsetS, double recordingS) {
        return Math.min(recordingS, hypnogram.endS() + offsetS) - Math.max(0, hypnogram.startS() + offsetS);
    }
}
