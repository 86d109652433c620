package org.upstate.server.database;

import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.Version;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What every entity has: a random id, and a version that refuses a stale write. Entities refer to others by id. */
@MappedSuperclass
public abstract class Row {
    /** What a required reference holds between JPA's constructor and the loading of the row. */
    protected static final UUID UNSET = new UUID(0, 0);

    @Id
    private UUID id;

    @Version
    @SuppressWarnings("UnusedVariable")
    private @Nullable Long version;

    protected Row() {
        this(UUID.randomUUID());
    }

    protected Row(UUID id) {
        this.id = id;
    }

    public UUID id() {
        return id;
    }
}
