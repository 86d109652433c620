package org.upstate.server.session;

import jakarta.persistence.Entity;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.server.database.Row;

@Entity
@SuppressWarnings("UnusedVariable") // Queries read the fields.
class SessionFile extends Row {
    private UUID sessionId = UNSET;
    private String name = "";
    private @Nullable Long bytes;
    private @Nullable String sha256;

    SessionFile() {}

    SessionFile(UUID sessionId, String name) {
        this.sessionId = sessionId;
        this.name = name;
    }

    void verified(long size, String checksum) {
        bytes = size;
        sha256 = checksum;
    }

    FileView view() {
        return new FileView(name, bytes, sha256);
    }
}
