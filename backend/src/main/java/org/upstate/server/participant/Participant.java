package org.upstate.server.participant;

import jakarta.persistence.Entity;
import java.util.UUID;
import org.upstate.server.database.Row;

@Entity
@SuppressWarnings("UnusedVariable") // Queries read the fields.
class Participant extends Row {
    private UUID studyId = UNSET;
    private UUID siteId = UNSET;
    private String code = "";

    Participant() {}

    Participant(UUID studyId, UUID siteId, String code) {
        this.studyId = studyId;
        this.siteId = siteId;
        this.code = code;
    }

    UUID siteId() {
        return siteId;
    }
}
