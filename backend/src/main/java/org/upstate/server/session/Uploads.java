package org.upstate.server.session;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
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

    /**
     * Where a file's bytes go, and how many are there.
     *
     * @param lost the file as it was verified, if the store no longer has it. Its bytes then gather under another name, so that
     *     nothing unchecked is ever read
     */
    private record Slot(
            RecordingStore.Key key, Upload stored, @Nullable Upload lost) {}

    private interface Change {
        Upload apply(Slot slot) throws IOException;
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
        return slot(bed, session, name).stored();
    }

    /** Whatever arrives before a broken connection is kept, and the agent goes on from there. */
    Upload append(PairedBed bed, UUID session, String name, long offset, InputStream bytes) throws IOException {
        return change(bed, session, name, slot -> {
            Upload stored = slot.stored();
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
            return new Upload(store.write(slot.key(), offset, bytes), null);
        });
    }

    Upload verify(PairedBed bed, UUID session, String name, Upload claimed) throws IOException {
        String sha256 = String.valueOf(claimed.sha256()).toLowerCase(Locale.ROOT);
        Upload whole = new Upload(claimed.bytes(), sha256);
        return change(bed, session, name, slot -> {
            if (slot.stored().sha256() != null
                    ? !slot.stored().equals(whole)
                    : !store.seal(slot.key(), whole.bytes(), sha256)) {
                throw mismatch();
            }
            if (slot.lost() == null) {
                ingest.verified(session, name, whole.bytes(), sha256);
                store.tidy(slot.key());
            } else {
                putBack(slot, new RecordingStore.Key(session, name), whole);
            }
            return whole;
        });
    }

    private void putBack(Slot slot, RecordingStore.Key file, Upload sent) throws IOException {
        boolean same = sent.equals(slot.lost());
        if (same) {
            try (InputStream bytes = store.read(slot.key())) {
                store.replace(file, sent.bytes(), bytes);
            }
        }
        store.tidy(slot.key());
        store.delete(slot.key());
        if (!same) {
            throw mismatch();
        }
    }

    private static ResponseStatusException mismatch() {
        return new ResponseStatusException(
                HttpStatus.UNPROCESSABLE_CONTENT, "The size or checksum is not that of the stored bytes.");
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

    private Slot slot(PairedBed bed, UUID session, String name) throws IOException {
        FileView file = files.findBySessionIdAndName(session, name)
                .filter(found -> sessionRows.existsByIdAndBedId(session, bed.id()))
                .orElseThrow(() -> Refusals.notFound("file"))
                .view();
        RecordingStore.Key key = new RecordingStore.Key(session, name);
        Long verifiedBytes = file.bytes();
        if (verifiedBytes == null) {
            return new Slot(key, new Upload(store.receivedBytes(key), null), null);
        }
        Upload verified = new Upload(verifiedBytes, file.sha256());
        if (store.has(key)) {
            return new Slot(key, verified, null);
        }
        RecordingStore.Key again = new RecordingStore.Key(session, "again-" + file.sha256());
        return new Slot(again, new Upload(store.receivedBytes(again), null), verified);
    }

    private Upload change(PairedBed bed, UUID session, String name, Change change) throws IOException {
        String key = bed.id() + "/" + session + "/" + name;
        if (!busy.add(key)) {
            throw Refusals.conflict("Another request is still writing this file.");
        }
        try {
            return change.apply(slot(bed, session, name));
        } finally {
            busy.remove(key);
        }
    }
}
