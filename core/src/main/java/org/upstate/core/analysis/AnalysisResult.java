package org.upstate.core.analysis;

import static org.upstate.core.report.Numbers.text;

import java.io.IOException;
import java.util.List;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Report;

/** A night's report, and every channel's events in order of time, which are too many to be part of it. They reveal the arm. */
public record AnalysisResult(Report report, List<Spindle> spindles, List<SlowWave> slowWaves) {
    /** As {@code spindles.tsv}. */
    public void writeSpindles(Appendable out) throws IOException {
        out.append("onset\tduration\tchannel\tstage\tpeak\tamplitude_uv\tfrequency_hz\tslow_phase_deg\ton_slow_wave\n");
        for (Spindle one : spindles) {
            out.append(DataTable.line(List.of(
                    text(one.onsetS(), 3),
                    text(one.durationS(), 3),
                    one.channel(),
                    one.stage().name(),
                    text(one.peakS(), 3),
                    text(one.amplitudeUv(), 1),
                    text(one.frequencyHz(), 2),
                    text(one.slowPhaseDeg(), 1),
                    one.coupled() ? "1" : "0")));
        }
    }

    /** As {@code slow_waves.tsv}. */
    public void writeSlowWaves(Appendable out) throws IOException {
        out.append("onset\tduration\tchannel\tstage\ttrough\ttrough_uv\tpeak_to_peak_uv\tslope_uv_per_s\n");
        for (SlowWave one : slowWaves) {
            out.append(DataTable.line(List.of(
                    text(one.onsetS(), 3),
                    text(one.durationS(), 3),
                    one.channel(),
                    one.stage().name(),
                    text(one.troughS(), 3),
                    text(one.troughUv(), 1),
                    text(one.peakToPeakUv(), 1),
                    text(one.slopeUvPerS(), 0))));
        }
    }
}
