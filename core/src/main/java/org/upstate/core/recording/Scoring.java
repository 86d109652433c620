package org.upstate.core.recording;

import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Hypnogram.Span;

/** What a reader has found in a hypnogram's file so far. */
final class Scoring {
    static final double USUAL_EPOCH_S = 30;

    /** Times in a table are rounded, so neighbours may overlap by this much. */
    private static final double ROUNDING_S = 0.011;

    private static final double LONGEST_S = 31 * 86_400;

    /** The duration is NaN for a stage that lasts until the next. */
    private record Entry(
            String place,
            double onsetS,
            double durationS,
            @Nullable Stage stage) {}

    final String name;
    final StageNames names;
    final List<String> warnings = new ArrayList<>();
    /** The days on which time 0 may lie: none when the file has no date, two when day and month can be swapped. */
    final List<LocalDate> days = new ArrayList<>();

    String format = "";

    @Nullable
    LocalTime startTime;

    private final @Nullable Double toldEpochS;
    private final List<Entry> entries = new ArrayList<>();
    private double statedEpochS = Double.NaN;

    Scoring(String name, @Nullable String codes, @Nullable Double epochS) {
        if (epochS != null && !(epochS >= 0.1 && epochS <= 3600)) {
            throw new BadInputException("an epoch lasts from 0.1 to 3600 s, not " + epochS);
        }
        this.name = name;
        names = new StageNames(codes);
        toldEpochS = epochS;
    }

    /** The file's own word on its epochs outranks the user's. */
    void stateEpoch(double epochS) {
        if (!(epochS > 0)) {
            throw new BadInputException(name + ": its epochs cannot last " + epochS + " s");
        }
        if (toldEpochS != null && toldEpochS != epochS) {
            warnings.add(
                    name + ": says that its epochs last " + epochS + " s, so that is used, not " + toldEpochS + " s");
        }
        statedEpochS = epochS;
    }

    double epochS() {
        return Double.isNaN(statedEpochS) ? (toldEpochS == null ? USUAL_EPOCH_S : toldEpochS) : statedEpochS;
    }

    void add(String place, double onsetS, double durationS, @Nullable Stage stage) {
        if (durationS < 0) {
            throw mistake(place, "duration " + durationS + " is negative");
        }
        if (Math.abs(onsetS) > LONGEST_S || durationS > LONGEST_S) {
            throw mistake(place, "its times reach beyond a month; they must be seconds from the recording's start");
        }
        entries.add(new Entry(place, onsetS, durationS, stage));
    }

    BadInputException mistake(String place, String cause) {
        return new BadInputException(name + ", " + place + ": " + cause);
    }

    Hypnogram finish() {
        entries.sort(Comparator.comparingDouble(Entry::onsetS));
        // Markers of no length stand for whole epochs, unless other rows show that this file does give lengths.
        boolean markers = entries.stream().noneMatch(entry -> entry.durationS() > 0);
        List<Span> spans = new ArrayList<>();
        double endS = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < entries.size(); i++) {
            Entry entry = entries.get(i);
            double durationS = markers || Double.isNaN(entry.durationS()) ? untilNextS(i) : entry.durationS();
            endS = Math.max(endS, entry.onsetS() + durationS);
            if (entry.stage() == null || durationS == 0) {
                continue;
            }
            Span span = new Span(entry.onsetS(), durationS, entry.stage());
            Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
            if (span.equals(last)) {
                continue;
            }
            if (last != null && span.onsetS() < last.endS() - ROUNDING_S) {
                throw mistake(
                        entry.place(),
                        "starts at " + span.onsetS() + " s, before the stage at " + last.onsetS() + " s has ended");
            }
            spans.add(span);
        }
        if (spans.isEmpty()) {
            throw new BadInputException(
                    name + ": has " + (format.equals("table") ? "a header but " : "") + "no stages");
        }
        return new Hypnogram(spans, entries.get(0).onsetS(), endS);
    }

    private double untilNextS(int index) {
        double onsetS = entries.get(index).onsetS();
        for (Entry later : entries.subList(index + 1, entries.size())) {
            if (later.onsetS() > onsetS) {
                return later.onsetS() - onsetS;
            }
        }
        if (toldEpochS == null && index >= 2) {
            double stepS = onsetS - entries.get(index - 1).onsetS();
            if (stepS > 0 && Math.abs(onsetS - entries.get(0).onsetS() - index * stepS) < ROUNDING_S) {
                return stepS;
            }
        }
        Stage stage = entries.get(index).stage();
        if (stage != null && stage != Stage.W && Double.isNaN(statedEpochS)) {
            warnings.add(name + ": does not say when its last stage ends; it is taken to last " + epochS() + " s");
        }
        return epochS();
    }
}
