package org.upstate.server.participant;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A participant, with neither identity nor arm.
 *
 * @param version to be sent back with an edit, so that a stale one is refused
 * @param attributes such as sex; names and values are in lower case, since they form strata
 * @param settings this participant's protocol overrides, such as {@code upstate calibrate} prints
 * @param screening the answer to each question; null before screening
 * @param consentedTo the number of the newest form signed
 * @param currentBarred whether a sensation was rated 7 or more, which ends electrical stimulation for good
 */
public record ParticipantView(
        UUID id,
        long version,
        UUID studyId,
        UUID siteId,
        String site,
        String timeZone,
        String code,
        Status status,
        Map<String, String> attributes,
        List<String> settings,
        @Nullable Map<String, String> screening,
        @Nullable Boolean eligible,
        @Nullable String ineligibleBecause,
        @Nullable Integer consentedTo,
        @Nullable Instant randomisedAt,
        @Nullable String leftBecause,
        boolean currentBarred,
        boolean identityErased) {

    /** How far a participant has come. */
    public enum Status {
        CANDIDATE,
        INELIGIBLE,
        ELIGIBLE,
        CONSENTED,
        RANDOMISED,
        EXCLUDED,
        WITHDRAWN
    }

    /** The date at the participant's site. */
    public LocalDate today(Clock clock) {
        return LocalDate.now(clock.withZone(ZoneId.of(timeZone)));
    }

    public boolean hasLeft() {
        return status == Status.EXCLUDED || status == Status.WITHDRAWN;
    }
}
