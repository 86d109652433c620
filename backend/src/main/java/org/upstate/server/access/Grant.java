package org.upstate.server.access;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A role, and where it holds.
 *
 * @param siteId null for an administrator, who has every site
 * @param studyId null for every study at the site
 */
@Embeddable
public record Grant(
        @Enumerated(EnumType.STRING) Role role,
        @Nullable UUID siteId,
        @Nullable UUID studyId) {
    public static final Grant ADMINISTRATOR = new Grant(Role.ADMINISTRATOR, null, null);

    public Grant {
        if (siteId == null && role != Role.ADMINISTRATOR) {
            throw new IllegalArgumentException("The role " + role + " needs a site");
        }
    }
}
