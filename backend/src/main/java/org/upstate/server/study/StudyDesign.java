package org.upstate.server.study;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;

/**
 * A study with its design.
 *
 * @param version to be sent back with an edit, so that a stale one is refused
 * @param frozenAt when the first participant was randomised; arms, factors and scheme stand from then on
 * @param lockedAt when it was closed to changes, and unblinded
 */
public record StudyDesign(
        UUID id,
        String name,
        long version,
        Design design,
        List<Recruiting> sites,
        @Nullable Instant frozenAt,
        @Nullable Instant lockedAt) {

    /** A site that runs the study, and how many it should randomise. */
    public record Recruiting(UUID id, String name, String timeZone, int target) {}

    /** The site of this name, whatever its letter case. */
    public Optional<Recruiting> site(String siteName) {
        return sites.stream()
                .filter(site -> site.name().equalsIgnoreCase(siteName))
                .findFirst();
    }

    /** Whether the arms are still hidden from all but the unblinded statistician. */
    public boolean blind() {
        return design.blinded() && lockedAt == null;
    }
}
