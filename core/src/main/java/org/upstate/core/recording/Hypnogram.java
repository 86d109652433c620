package org.upstate.core.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.table.Table;

/** A night's stages. Time that no span covers is unscored. */
public final class Hypnogram {
    private static final String STAGE = "stage|sleep stage";
    /** Times in a table are rounded, so neighbours may overlap by this much. */
    private static final double ROUNDING_S = 0.011;

    /** A stretch of one stage, in seconds from the first sample. */
    public record Span(double onsetS, double durationS, Stage stage) {
        public double endS() {
            return onsetS + durationS;
        }
    }

    private final List<Span> spans;

    public Hypnogram(List<Span> spans) {
        this.spans =
                spans.stream().sorted(Comparator.comparingDouble(Span::onsetS)).toList();
    }

    /** Reads a table with the columns {@code onset}, {@code duration} and {@code stage}. */
    public static Hypnogram read(Path file) throws IOException {
        List<Table.Row> rows = new ArrayList<>(
                Table.read(file, EventTable.ONSET, EventTable.DURATION, STAGE).rows());
        rows.sort(Comparator.comparingDouble(row -> row.number(EventTable.ONSET)));
        List<Span> spans = new ArrayList<>();
        for (Table.Row row : rows) {
            double onsetS = row.number(EventTable.ONSET);
            double durationS = EventTable.durationS(row, row.number(EventTable.DURATION));
            Stage stage = stage(row);
            if (stage == null || durationS == 0) {
                continue;
            }
            Span span = new Span(onsetS, durationS, stage);
            Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
            if (span.equals(last)) {
                continue;
            }
            if (last != null && onsetS < last.endS() - ROUNDING_S) {
                throw row.mistake("starts at " + onsetS + " s, before the stage at " + last.onsetS() + " s has ended");
            }
            spans.add(span);
        }
        if (spans.isEmpty()) {
            throw new BadInputException(file + ": has a header but no stages");
        }
        return new Hypnogram(spans);
    }

    /** The scored stretches, in order. */
    public List<Span> spans() {
        return spans;
    }

    /** The stage at this time, or null where none was scored. Allocates nothing. */
    public @Nullable Stage stageAt(double timeS) {
        int low = 0;
        int high = spans.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (spans.get(middle).onsetS() <= timeS) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low > 0 && timeS < spans.get(low - 1).endS() ? spans.get(low - 1).stage() : null;
    }

    private static @Nullable Stage stage(Table.Row row) {
        String cell = row.optional(STAGE);
        if (cell == null) {
            return null;
        }
        String word = cell.toUpperCase(Locale.ROOT).replaceAll("[\\s\\h_-]", "");
        // A bare digit is refused: 4 is deep sleep in one program and REM in the next.
        return switch (word.replaceFirst("^(SLEEP)?STAGE(?=\\d)", "S").replaceFirst("^(SLEEP)?STAGE", "")) {
            case "W", "WAKE", "AWAKE" -> Stage.W;
            case "N1", "S1", "NREM1" -> Stage.N1;
            case "N2", "S2", "NREM2" -> Stage.N2;
            case "N3", "N4", "S3", "S4", "NREM3", "NREM4", "SWS" -> Stage.N3;
            case "R", "REM" -> Stage.R;
            case "", "?", "U", "UNSCORED", "UNKNOWN", "MT", "MOVEMENT", "MOVEMENTTIME", "ARTEFACT", "ARTIFACT" -> null;
            default -> throw row.mistake("stage \"" + cell + "\" is not one of W, N1, N2, N3, R or n/a");
        };
    }
}
