package org.upstate.server.outcome;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.sleep.NightOutcome;
import org.upstate.server.session.FileView;

/** A night's analysis with what it was made from. It has either a result or a failure. */
public record OutcomeView(
        Instant computedAt,
        String softwareVersion,
        Inputs inputs,
        @Nullable NightOutcome result,
        @Nullable String failure) {

    OutcomeView withoutEeg() {
        return new OutcomeView(
                computedAt, softwareVersion, inputs, result == null ? null : result.withoutEeg(), failure);
    }

    /** The signal was the mean of its channels less the mean of the reference channels. */
    public record Inputs(
            List<FileView> files,
            int events,
            List<String> signalChannels,
            List<String> referenceChannels,
            Map<String, String> parameters) {}
}
