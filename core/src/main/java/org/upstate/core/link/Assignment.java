package org.upstate.core.link;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A bed's booking, with all that it takes to run it.
 *
 * @param participant the pseudonymous code
 * @param protocol the protocol's YAML
 * @param settings overrides of the protocol, to apply in order
 * @param sham never shown or logged at the bedside
 * @param noCuesBecause why the settings take all stimulation away, as when the evening's test has yet to choose the cues
 */
public record Assignment(
        UUID booking,
        String participant,
        String visit,
        Instant startsAt,
        Instant endsAt,
        String protocol,
        List<String> settings,
        List<Sound> sounds,
        boolean sham,
        long seed,
        @Nullable String noCuesBecause) {

    public Assignment(
            UUID booking,
            String participant,
            String visit,
            Instant startsAt,
            Instant endsAt,
            String protocol,
            List<String> settings,
            List<Sound> sounds,
            boolean sham,
            long seed) {
        this(booking, participant, visit, startsAt, endsAt, protocol, settings, sounds, sham, seed, null);
    }
    /** How long before its start a booking is due, which leaves time for the electrodes. */
    public static final Duration LEAD = Duration.ofHours(6);

    /** A file that the protocol may name by this relative path. */
    public record Sound(String path, String sha256) {}

    public boolean dueAt(Instant now) {
        return !now.isBefore(startsAt.minus(LEAD)) && now.isBefore(endsAt);
    }

    /** Leaves out the arm. */
    @Override
    public String toString() {
        return participant + ", " + visit;
    }
}
