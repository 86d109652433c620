package org.upstate.server.session;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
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
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Refusals;

/** The files that an agent announced at the end of its night. Once verified, a file never changes. */
@Service
class Uploads {
    private interface Change {
        Upload apply(Path path, Upload stored) throws IOException;
    }

    private final SessionRows sessionRows;
    private final SessionFileRows files;
    private final Sessions sessions;
    private final StoredNights nights;
    private final Ingest ingest;
    private final Designs designs;
    private final Set<String> busy = ConcurrentHashMap.newKeySet();

    Uploads(
            SessionRows sessionRows,
            SessionFileRows files,
            Sessions sessions,
            StoredNights nights,
            Ingest ingest,
            Designs designs) {
        this.sessionRows = sessionRows;
        this.files = files;
        this.sessions = sessions;
        this.nights = nights;
        this.ingest = ingest;
        this.designs = designs;
    }

    Upload progress(PairedBed bed, UUID session, String name) throws IOException {
        FileView file = files.findBySessionIdAndName(session, name)
                .filter(found -> sessionRows.existsByIdAndBedId(session, bed.id()))
                .orElseThrow(() -> Refusals.notFound("file"))
                .view();
        Path path = nights.folder(session).resolve(file.name());
        Long verifiedBytes = file.bytes();
        return verifiedBytes != null
                ? new Upload(verifiedBytes, file.sha256())
                : new Upload(Files.exists(path) ? Files.size(path) : 0, null);
    }

    /** Whatever arrives before a broken connection is kept, and the agent goes on from there. */
    Upload append(PairedBed bed, UUID session, String name, long offset, InputStream bytes) throws IOException {
        return change(bed, session, name, (path, stored) -> {
            if (stored.sha256() != null) {
                throw Refusals.conflict("This file is complete.");
            }
            if (offset != stored.bytes()) {
                throw Refusals.conflict(stored.bytes() + " bytes are stored, so the offset cannot be " + offset + ".");
            }
            try (OutputStream out = Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                return new Upload(offset + bytes.transferTo(out), null);
            }
        });
    }

    Upload verify(PairedBed bed, UUID session, String name, Upload claimed) throws IOException {
        return change(bed, session, name, (path, stored) -> {
            String sha256 = stored.sha256() != null ? stored.sha256() : syncAndHash(path);
            if (stored.bytes() != claimed.bytes() || !sha256.equalsIgnoreCase(claimed.sha256())) {
                if (stored.sha256() == null) {
                    Files.delete(path);
                }
                throw new ResponseStatusException(
                        HttpStatus.UNPROCESSABLE_CONTENT, "The size or checksum is not that of the stored bytes.");
            }
            ingest.verified(session, name, stored.bytes(), sha256);
            return new Upload(stored.bytes(), sha256);
        });
    }

    Resource download(Viewer viewer, UUID session, String name) {
        SessionView night = sessions.get(viewer, Permission.WATCH, session);
        if (designs.blinds(viewer, night.siteId(), night.studyId())) {
            throw new ResponseStatusException(
                    HttpStatus.FORBIDDEN, "The EEG shows the arm, so it is held back until the study is locked.");
        }
        return sessions.files(viewer, session).stream()
                .filter(file -> file.name().equals(name) && file.sha256() != null)
                .map(file -> new FileSystemResource(nights.folder(session).resolve(file.name())))
                .filter(Resource::exists)
                .findFirst()
                .orElseThrow(() -> Refusals.notFound("file"));
    }

    private Upload change(PairedBed bed, UUID session, String name, Change change) throws IOException {
        String key = bed.id() + "/" + session + "/" + name;
        if (!busy.add(key)) {
            throw Refusals.conflict("Another request is still writing this file.");
        }
        try {
            Upload stored = progress(bed, session, name);
            return change.apply(Files.createDirectories(nights.folder(session)).resolve(name), stored);
        } finally {
            busy.remove(key);
        }
    }

    /** The agent may delete its copy once this one is verified, so it has to be on the disk first. */
    private static String syncAndHash(Path path) throws IOException {
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            file.force(true);
        }
        MessageDigest digest = Secrets.sha256();
        try (InputStream in = new DigestInputStream(Files.newInputStream(path), digest)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        return HexFormat.of().formatHex(digest.digest());
    }
}
