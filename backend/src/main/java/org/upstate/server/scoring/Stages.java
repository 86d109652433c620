package org.upstate.server.scoring;

import java.util.List;
import java.util.stream.Collectors;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.report.Numbers;

/** A hypnogram as plain data, in seconds from the recording's first sample. Time that no span covers is unscored. */
public record Stages(double startS, double endS, List<Hypnogram.Span> spans) {
    /** Of this record's stored JSON. */
    static final int FORMAT = 1;

    static Stages of(Hypnogram hypnogram) {
        return new Stages(hypnogram.startS(), hypnogram.endS(), hypnogram.spans());
    }

    public Hypnogram hypnogram() {
        return new Hypnogram(spans, startS, endS);
    }

    String tsv() {
        return spans.stream()
                .map(span -> Numbers.text(span.onsetS(), 3) + "\t" + Numbers.text(span.durationS(), 3) + "\t"
                        + span.stage() + "\n")
                .collect(Collectors.joining("", "onset\tduration\tstage\n", ""));
    }

    double scoredS() {
        return spans.stream().mapToDouble(Hypnogram.Span::durationS).sum();
    }
}
