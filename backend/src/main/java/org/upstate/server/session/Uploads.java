package org.upstate.server.session;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.link.Upload;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.storage.RecordingStore;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Refusals;

/** The files that an agent announced at the end of its night. Once verified, a file never changes. */
@Service
class Uploads {
    /** Over a day of 256 channels at 2 kHz. */
    static final long MOST_BYTES = 200L << 30;

    private interface Change {
        Upload apply(RecordingStore.Key file, Upload stored) throws IOException;
    }

    private final SessionRows sessionRows;
    private final SessionFileRows files;
    private final Sessions sessions;
    private final StoredNights nights;
    private final RecordingStore store;
    private final Ingest ingest;
    private final Designs designs;
    private final Set<String> busy = ConcurrentHashMap.newKeySet();

    Uploads(
            SessionRows sessionRows,
            SessionFileRows files,
            Sessions sessions,
            StoredNights nights,
            RecordingStore store,
            Ingest ingest,
            Designs designs) {
        this.sessionRows = sessionRows;
        this.files = files;
        this.sessions = sessions;
        this.nights = nights;
        this.store = store;
        this.ingest = ingest;
        this.designs = designs;
    }

    Upload progress(PairedBed bed, UUID session, String name) throws IOException {
        FileView file = files.findBySessionIdAndName(session, name)
                .filter(found -> sessionRows.existsByIdAndBedId(session, bed.id()))
                .orElseThrow(() -> Refusals.notFound("file"))
                .view();
        Long verifiedBytes = file.bytes();
        return verifiedBytes != null
                ? new Upload(verifiedBytes, file.sha256())
                : new Upload(store.receivedBytes(new RecordingStore.Key(session, name)), null);
    }

    /** Whatever arrives before a broken connection is kept, and the agent goes on from there. */
    Upload append(PairedBed bed, UUID session, String name, long offset, InputStream bytes) throws IOException {
        return change(bed, session, name, (file, stored) -> {
            if (stored.sha256() != null) {
                throw Refusals.conflict("This file is complete.");
            }
            if (offset != stored.bytes()) {
                throw Refusals.conflict(stored.bytes() + " bytes are stored, so the offset cannot be " + offset + ".");
            }
            if (offset > MOST_BYTES) {
                throw new ResponseStatusException(
                        HttpStatus.CONTENT_TOO_LARGE, "A night's file may hold " + (MOST_BYTES >> 30) + " GiB.");
            }
            return new Upload(store.write(file, offset, bytes), null);
        });
    }

    Upload verify(PairedBed bed, UUID session, String name, Upload claimed) throws IOException {
        String sha256 = String.valueOf(claimed.sha256()).toLowerCase(Locale.ROOT);
        Upload whole = new Upload(claimed.bytes(), sha256);
        return change(bed, session, name, (file, stored) -> {
            if (stored.sha256() != null ? !stored.equals(whole) : !store.seal(file, whole.bytes(), sha256)) {
                throw new ResponseStatusException(
                        HttpStatus.UNPROCESSABLE_CONTENT, "The size or checksum is not that of the stored bytes.");
            }
            ingest.verified(session, name, whole.bytes(), sha256);
            store.tidy(file);
            return whole;
        });
    }

    Resource download(Viewer viewer, UUID session, String name) throws IOException {
        SessionView night = sessions.get(viewer, Permission.WATCH, session);
        if (designs.blinds(viewer, night.siteId(), night.studyId())) {
            throw new ResponseStatusException(
                    HttpStatus.FORBIDDEN, "The EEG shows the arm, so it is held back until the study is locked.");
        }
        FileView file = sessions.files(viewer, session).stream()
                .filter(known -> known.name().equals(name) && known.sha256() != null)
                .findFirst()
                .orElseThrow(() -> Refusals.notFound("file"));
        Path path = nights.fetch(session, file);
        if (!Files.exists(path)) {
            throw Refusals.notFound("file");
        }
        return new FileSystemResource(path);
    }

    private Upload change(PairedBed bed, UUID session, String name, Change change) throws IOException {
        String key = bed.id() + "/" + session + "/" + name;
        if (!busy.add(key)) {
            throw Refusals.conflict("Another request is still writing this file.");
        }
        try {
            Upload stored = progress(bed, session, name);
            return change.apply(new RecordingStore.Key(session, name), stored);
        } finally {
            busy.remove(key);
        }
    }
}
