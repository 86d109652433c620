package org.upstate.core.sleep;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Stage;

/**
 * What a night's stimulation achieved. Phase is 0° at the positive peak and 180° at the trough.
 *
 * @param stages what the loop believed at the time, not a person's scoring
 * @param accuracy the phase of every measured cue less its own target; null when there is no such cue
 * @param timing null when there was no cue
 * @param withheld how many stimuli the interlock refused, by reason, the commonest first
 */
public record NightOutcome(
        double durationS,
        double gateOpenS,
        List<StageSpan> stages,
        Spectrogram spectrogram,
        List<Cue> cues,
        List<CueGroup> groups,
        @Nullable Phase accuracy,
        @Nullable Timing timing,
        Map<String, Integer> withheld) {

    /** What was decided and when, without anything drawn from the EEG, in which a heard cue or a current shows. */
    public NightOutcome withoutEeg() {
        return new NightOutcome(
                durationS,
                gateOpenS,
                stages,
                new Spectrogram(spectrogram.epochS, spectrogram.lowestHz, spectrogram.stepHz, List.of()),
                cues.stream().map(cue -> new Cue(cue.onsetS, cue.group, null)).toList(),
                groups.stream()
                        .map(group -> new CueGroup(group.condition, group.targetDeg, group.cues, null, null))
                        .toList(),
                null,
                timing,
                withheld);
    }

    /** A stretch with one stage and one state of the gate. */
    public record StageSpan(
            double onsetS, double durationS, @Nullable Stage stage, boolean gateOpen) {}

    /**
     * Power through the night.
     *
     * @param db for each epoch, the density in dB re 1 µV²/Hz from {@code lowestHz} up; empty where samples are missing
     */
    public record Spectrogram(double epochS, double lowestHz, double stepHz, List<List<Double>> db) {}

    /**
     * One stimulus.
     *
     * @param group its place in {@link NightOutcome#groups}
     * @param phaseDeg the true phase at its onset, from 0 to 360; null near a gap or an end of the recording
     */
    public record Cue(double onsetS, int group, @Nullable Double phaseDeg) {}

    /** The cues that share a condition and a target. Phase and average are null when none could be measured. */
    public record CueGroup(
            @Nullable String condition,
            @Nullable Double targetDeg,
            int cues,
            @Nullable Phase phase,
            @Nullable Average average) {}

    /**
     * The true phase of a group's cues. Bias and share are null for cues with no target.
     *
     * @param biasDeg the mean phase less the target; positive is late
     * @param within45 the share of cues within 45° of the target
     */
    public record Phase(
            int measured,
            double meanDeg,
            double vectorLength,
            double sdDeg,
            @Nullable Double biasDeg,
            @Nullable Double within45) {}

    /** The mean signal around the cues, and its standard error. */
    public record Average(double startS, double stepS, List<Double> meanUv, List<Double> errorUv) {}

    /**
     * When cues started.
     *
     * @param leadMs from the last sample that the decision used to the onset
     * @param errorMs the distance of the onset from the planned one
     */
    public record Timing(Spread leadMs, Spread errorMs) {}

    /** A distribution: its nearest-rank percentiles, and counts in bins of one width from {@code firstBin} up. */
    public record Spread(
            double min,
            double median,
            double p95,
            double max,
            double firstBin,
            double binWidth,
            List<Integer> counts) {}
}
