package org.upstate.server.scoring;

import java.util.List;
import org.upstate.core.recording.Hypnogram;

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

    double scoredS() {
        return spans.stream().mapToDouble(Hypnogram.Span::durationS).sum();
    }
}
