package org.upstate.server.decoding;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.server.session.FileView;

/**
 * What a run made of one participant.
 *
 * @param leftOutBecause null for someone who is included, or who would have been had the run not failed
 * @param wakeAuc the cross-validated peak, once it is known
 */
record Entrant(
        String participant,
        String site,
        @Nullable String leftOutBecause,
        @Nullable Double wakeAuc,
        @Nullable Double behaviour,
        List<DecodedRecording> recordings) {

    /**
     * One input of the run.
     *
     * @param events how many markers or cues it offered
     * @param stages where they came from, in words; null in wake
     */
    record DecodedRecording(
            String visit,
            UUID sessionId,
            List<FileView> files,
            int events,
            @Nullable String stages) {}

    Entrant judged(double auc, boolean included, double leastAuc) {
        String why = included ? null : "The wake AUC peaks under " + leastAuc + ".";
        return new Entrant(participant, site, why, auc, behaviour, recordings);
    }
}
