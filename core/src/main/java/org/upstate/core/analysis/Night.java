package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Figure;

/** What all channels share: the working rate, the stages and the stimuli. Masks have a bit for each sample. */
final class Night {
    final double rateHz;
    final int samples;
    final Hypnogram hypnogram;
    final AnalysisOptions options;
    /** In order of time, as all these lists are. */
    final List<Event> events;
    /** Cues and bursts within the recording. */
    final List<Event> stimuli;

    private final Map<Stage, BitSet> stages = new EnumMap<>(Stage.class);

    Night(double rateHz, int samples, Hypnogram hypnogram, List<Event> events, AnalysisOptions options) {
        this.rateHz = rateHz;
        this.samples = samples;
        this.hypnogram = hypnogram;
        this.options = options;
        this.events = events.stream()
                .sorted(Comparator.comparingDouble(Event::onsetS))
                .toList();
        stimuli = this.events.stream()
                .filter(event -> Event.isStimulus(event) && event.onsetS() >= 0 && event.onsetS() < durationS())
                .toList();
        for (Hypnogram.Span span : hypnogram.spans()) {
            mark(stages.computeIfAbsent(span.stage(), stage -> new BitSet()), span.onsetS(), span.endS());
        }
    }

    /** A stimulus with no condition goes by its type. */
    static String conditionOf(Event stimulus) {
        return Objects.requireNonNullElse(stimulus.condition(), stimulus.type());
    }

    /** The stimuli of one type, by condition. */
    Map<String, List<Event>> byCondition(String type) {
        Map<String, List<Event>> groups = new TreeMap<>();
        stimuli.stream()
                .filter(event -> event.type().equals(type))
                .forEach(event -> groups.computeIfAbsent(conditionOf(event), name -> new ArrayList<>())
                        .add(event));
        return groups;
    }

    double durationS() {
        return samples / rateHz;
    }

    /** The nearest sample to a time, or the number of samples in a duration. */
    int sample(double timeS) {
        return (int) Math.round(Math.max(-1e9, Math.min(1e9, timeS * rateHz)));
    }

    void mark(BitSet mask, double fromS, double untilS) {
        int from = Math.max(0, sample(fromS));
        int to = Math.min(samples, sample(untilS));
        if (from < to) {
            mask.set(from, to);
        }
    }

    /** Whether the mask is set throughout. */
    boolean covers(BitSet mask, double fromS, double untilS) {
        int from = sample(fromS);
        int to = sample(untilS);
        return from >= 0 && to <= samples && mask.get(from, to).cardinality() == to - from;
    }

    double minutes(BitSet mask) {
        return mask.cardinality() / rateHz / 60;
    }

    BitSet in(Stage... wanted) {
        BitSet mask = new BitSet();
        Arrays.stream(wanted).map(stages::get).filter(Objects::nonNull).forEach(mask::or);
        return mask;
    }

    /** The time from which thresholds are taken: sleep, or the whole of a night that has none. */
    BitSet baseline() {
        BitSet sleep = in(Stage.N1, Stage.N2, Stage.N3, Stage.R);
        if (sleep.isEmpty()) {
            sleep.set(0, samples);
        }
        return sleep;
    }

    /** In hours, or in minutes for a nap. */
    Figure.Axis axis(double... timesS) {
        boolean hours = durationS() > 3 * 3600;
        return Figure.Axis.of(
                Figure.NIGHT,
                hours ? "h" : "min",
                Arrays.stream(timesS).map(s -> s / (hours ? 3600 : 60)).toArray());
    }

    /** The middles of about this many equal parts of the night. */
    double[] parts(int count) {
        return Values.steps(durationS() / count / 2, durationS() - durationS() / count / 2, durationS() / count);
    }
}
