package org.upstate.server.bed;

import jakarta.persistence.Entity;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.server.database.Row;

@Entity
@SuppressWarnings("UnusedVariable") // Queries read the fields.
class Bed extends Row {
    private UUID siteId = UNSET;
    private String name = "";
    private @Nullable String codeHash;
    private @Nullable Instant codeExpiresAt;
    private @Nullable String tokenHash;
    private @Nullable Instant pairedAt;

    Bed() {}

    Bed(UUID siteId, String name) {
        this.siteId = siteId;
        this.name = name;
    }

    String name() {
        return name;
    }

    /** An agent that is paired now stays so until the code is used. */
    void offerCode(String hash, Instant expiresAt) {
        codeHash = hash;
        codeExpiresAt = expiresAt;
    }

    void pair(String newTokenHash, Instant now) {
        codeHash = null;
        codeExpiresAt = null;
        tokenHash = newTokenHash;
        pairedAt = now;
    }

    void unpair() {
        codeHash = null;
        codeExpiresAt = null;
        tokenHash = null;
        pairedAt = null;
    }
}
