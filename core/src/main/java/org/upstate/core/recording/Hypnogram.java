package org.upstate.core.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A night's stages. Time that no span covers is unscored. */
public final class Hypnogram {
    private static final int LOOKS = 30;

    /** A stretch of one stage, in seconds from the first sample. */
    public record Span(double onsetS, double durationS, Stage stage) {
        public double endS() {
            return onsetS + durationS;
        }
    }

    private final List<Span> spans;

    private final double startS;
    private final double endS;

    public Hypnogram(List<Span> spans) {
        this(
                spans,
                spans.stream().mapToDouble(Span::onsetS).min().orElse(0),
                spans.stream().mapToDouble(Span::endS).max().orElse(0));
    }

    /** A hypnogram that may begin or end with unscored time, which counts as time in bed. */
    public Hypnogram(List<Span> spans, double startS, double endS) {
        this.spans =
                spans.stream().sorted(Comparator.comparingDouble(Span::onsetS)).toList();
        this.startS = startS;
        this.endS = endS;
    }

    /** Reads any {@link HypnogramFile} that needs no codes, with times counted from the file's own start. */
    public static Hypnogram read(Path file) throws IOException {
        return HypnogramFile.read(file, null, null).hypnogram();
    }

    /** One stage for each epoch from time 0 on; null is unscored. */
    public static Hypnogram ofEpochs(List<? extends @Nullable Stage> stages, double epochS) {
        List<Span> spans = new ArrayList<>();
        for (int epoch = 0; epoch < stages.size(); epoch++) {
            Stage stage = stages.get(epoch);
            if (stage != null) {
                spans.add(new Span(epoch * epochS, epochS, stage));
            }
        }
        return new Hypnogram(spans, 0, stages.size() * epochS);
    }

    /** The stages that the loop believed at the time, from a night's {@link Event#STAGE} events. */
    public static Hypnogram live(List<Event> events, double durationS) {
        List<Event> changes = events.stream()
                .filter(event -> event.type().equals(Event.STAGE))
                .sorted(Comparator.comparingDouble(Event::onsetS))
                .toList();
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < changes.size(); i++) {
            Event change = changes.get(i);
            double untilS = Math.min(
                    durationS, i + 1 < changes.size() ? changes.get(i + 1).onsetS() : durationS);
            for (Stage stage : Stage.values()) {
                if (stage.name().equals(change.item()) && untilS > change.onsetS()) {
                    spans.add(new Span(change.onsetS(), untilS - change.onsetS(), stage));
                }
            }
        }
        return new Hypnogram(spans, 0, durationS);
    }

    public double startS() {
        return startS;
    }

    public double endS() {
        return endS;
    }

    /** The same stages, this much later. */
    public Hypnogram shifted(double byS) {
        return new Hypnogram(
                spans.stream()
                        .map(span -> new Span(span.onsetS() + byS, span.durationS(), span.stage()))
                        .toList(),
                startS + byS,
                endS + byS);
    }

    /** Sentences on how it fails to cover a recording of this length; none when it fits to within a minute. */
    public List<String> misfits(double recordingS) {
        return Misfits.of(this, recordingS);
    }

    /** The stage that fills most of this stretch, or null when more of it is unscored. The earlier wins a tie. */
    public @Nullable Stage commonest(double onsetS, double durationS) {
        Map<Optional<Stage>, Integer> votes = new HashMap<>();
        Optional<Stage> best = Optional.empty();
        for (int look = 0; look < LOOKS; look++) {
            Optional<Stage> stage = Optional.ofNullable(stageAt(onsetS + (look + 0.5) * durationS / LOOKS));
            best = votes.merge(stage, 1, Integer::sum) > votes.getOrDefault(best, 0) ? stage : best;
        }
        return best.orElse(null);
    }

    /** In whole epochs from its start, each with its {@link #commonest} stage. */
    public Hypnogram inEpochs(double epochS) {
        List<@Nullable Stage> stages = new ArrayList<>();
        for (int epoch = 0; startS + (epoch + 0.5) * epochS <= endS; epoch++) {
            stages.add(commonest(startS + epoch * epochS, epochS));
        }
        return ofEpochs(stages, epochS).shifted(startS);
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
}
