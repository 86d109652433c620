package org.upstate.core.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Stage;

/**
 * How to analyse a night. Start from {@link #DEFAULT}. A channel is named by its label or by its electrode.
 *
 * @param channels those to analyse; empty for all the EEG
 * @param signal those whose mean is the main signal, on which phase and the single-channel results are measured; empty
 *     for Fz or the nearest to it
 * @param reference those whose mean is taken from every channel, or {@link #AVERAGE}; empty to leave them as recorded
 * @param badChannels interpolated from the others where there are enough, and otherwise left out
 * @param artefacts marked by a person
 * @param automaticArtefacts whether to mark artefacts and bad channels by rule as well
 * @param targetStages those in which stimuli were meant to fall
 * @param mapChannels those that get time–frequency maps besides the main signal; empty for Fz, Cz, Pz, Oz, C3 and C4
 */
public record AnalysisOptions(
        List<String> channels,
        List<String> signal,
        List<String> reference,
        List<String> badChannels,
        List<Artefact> artefacts,
        boolean automaticArtefacts,
        Method spindles,
        Method slowWaves,
        List<Stage> targetStages,
        List<String> mapChannels) {

    /** The reference that is the mean of all good EEG channels. */
    public static final String AVERAGE = "average";

    public static final AnalysisOptions DEFAULT = new AnalysisOptions(
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            true,
            Method.UPSTATE,
            Method.UPSTATE,
            List.of(Stage.N2, Stage.N3),
            List.of());

    /** Whose definition of a spindle or a slow wave to use. */
    public enum Method {
        UPSTATE,
        YASA,
        NICOLAS,
        ANTONY
    }

    /** A stretch to leave out, in one channel or, when that is null, in all. */
    public record Artefact(
            double onsetS, double durationS, @Nullable String channel) {}

    public AnalysisOptions withChannels(List<String> channels, List<String> mapChannels) {
        return new AnalysisOptions(
                channels,
                signal,
                reference,
                badChannels,
                artefacts,
                automaticArtefacts,
                spindles,
                slowWaves,
                targetStages,
                mapChannels);
    }

    public AnalysisOptions withSignal(List<String> signal, List<String> reference) {
        return new AnalysisOptions(
                channels,
                signal,
                reference,
                badChannels,
                artefacts,
                automaticArtefacts,
                spindles,
                slowWaves,
                targetStages,
                mapChannels);
    }

    public AnalysisOptions withMarks(List<String> badChannels, List<Artefact> artefacts, boolean automaticArtefacts) {
        return new AnalysisOptions(
                channels,
                signal,
                reference,
                badChannels,
                artefacts,
                automaticArtefacts,
                spindles,
                slowWaves,
                targetStages,
                mapChannels);
    }

    public AnalysisOptions withMethods(Method spindles, Method slowWaves) {
        return new AnalysisOptions(
                channels,
                signal,
                reference,
                badChannels,
                artefacts,
                automaticArtefacts,
                spindles,
                slowWaves,
                targetStages,
                mapChannels);
    }

    public AnalysisOptions withTargetStages(List<Stage> targetStages) {
        return new AnalysisOptions(
                channels,
                signal,
                reference,
                badChannels,
                artefacts,
                automaticArtefacts,
                spindles,
                slowWaves,
                targetStages,
                mapChannels);
    }
}
