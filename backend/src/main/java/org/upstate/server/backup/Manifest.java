package org.upstate.server.backup;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.upstate.server.storage.RecordingStore;

/**
 * What one snapshot of the database holds.
 *
 * @param schema the last migration that the database had
 * @param tables each table's SHA-256, as PostgreSQL's COPY writes it
 * @param files every recording's file that was verified by then
 */
record Manifest(
        int format,
        String software,
        Instant takenAt,
        int schema,
        Map<String, String> tables,
        Map<String, Long> sequences,
        List<StoredFile> files) {
    static final int FORMAT = 1;

    record StoredFile(UUID session, String name, long bytes, String sha256) {
        RecordingStore.Key key() {
            return new RecordingStore.Key(session, name);
        }
    }
}
