package org.upstate.server.quality;

import org.jspecify.annotations.Nullable;
import org.upstate.core.report.Numbers;
import org.upstate.core.stats.Samples;

/** Something that is followed across sites. */
enum Indicator {
    PHASE_BIAS("Phase lateness", "°", 15, "phase_bias", "The mean of each cue's true phase less its target."),
    PHASE_ERROR("Phase error", "°", 10, "phase_error_sd", "The circular SD of that difference."),
    LATENCY("Latency", "ms", 10, null, "From the last sample that a decision used to the onset; the night's median."),
    TIMING_ERROR("Timing error", "ms", 2, null, "The onset's distance from its plan; the night's 95th percentile."),
    LATE("Withheld as late", "%", 5, null, "Of the stimuli that were given or came too late."),
    FAULTS(
            "Signal faults",
            "%",
            5,
            null,
            "The time for which the loop found its signal missing, stale, flat, clipped or too large."),
    ARTEFACT("Artefact", "%", 5, "artefact_percent", "The share of sleep that the analysis could not use."),
    CUES("Cues per night", "", 20, null, "Cues and bursts, on sham nights too."),
    DEVIATIONS(
            "Deviations per visit",
            "",
            0.3,
            null,
            "Missed visits, and departures from windows, bookings and protocols.");

    final String label;
    final String unit;
    final String definition;

    /** The night's measure that it is. These are drawn from the EEG, and could tell sham from stimulation. */
    final @Nullable String measure;

    private final double tolerance;

    Indicator(String label, String unit, double tolerance, @Nullable String measure, String definition) {
        this.label = label;
        this.unit = unit;
        this.tolerance = tolerance;
        this.measure = measure;
        this.definition = definition;
    }

    boolean revealsArm() {
        return measure != null;
    }

    /** Whether a difference is large enough for anyone to act on. */
    boolean matters(double value, double usual) {
        return Math.abs(value - usual) > (this == CUES ? Math.max(tolerance, 0.3 * usual) : tolerance);
    }

    /** Greater is worse. */
    double badness(double value) {
        return this == CUES ? -value : Math.abs(value);
    }

    /** Most visits have no deviation, so their median would say nothing. */
    double centre(double[] values) {
        return this == DEVIATIONS ? Samples.mean(values) : Samples.median(values);
    }

    String text(double value) {
        return Numbers.text(value, Math.abs(value) < 10 ? 2 : 1)
                + (unit.isEmpty() || unit.equals("°") ? "" : " ")
                + unit;
    }
}
