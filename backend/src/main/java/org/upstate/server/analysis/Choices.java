package org.upstate.server.analysis;

import java.util.List;
import org.upstate.core.analysis.AnalysisOptions.Method;
import org.upstate.core.recording.Stage;

/**
 * How a night is analysed. Until a person chooses, the signal, reference and target stages are those of its protocol.
 *
 * @param signal the channels whose mean is the main signal
 * @param reference the channels whose mean is taken from all, or {@code average}; empty for as recorded
 * @param channels those to analyse; empty for all the EEG
 * @param automaticArtefacts whether to mark artefacts and bad channels by rule, besides what people marked
 */
public record Choices(
        List<String> signal,
        List<String> reference,
        List<String> channels,
        Method spindles,
        Method slowWaves,
        List<Stage> targetStages,
        boolean automaticArtefacts) {
    /** Of this record's stored JSON. */
    static final int FORMAT = 1;
}
