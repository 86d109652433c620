package org.upstate.server.session;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Service;
import org.upstate.core.BadInputException;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.server.storage.RecordingStore;

/** Whole nights, for background jobs. It checks no access, so no controller may use it. */
@Service
public class StoredNights {
    /** Everything that an agent sent for one session. */
    public record Night(SessionInfo info, List<Event> events, Path folder, List<FileView> files) {}

    private final SessionRows sessions;
    private final SessionFileRows files;
    private final EventStore events;
    private final RecordingStore store;

    StoredNights(SessionRows sessions, SessionFileRows files, EventStore events, RecordingStore store) {
        this.sessions = sessions;
        this.files = files;
        this.events = events;
        this.store = store;
    }

    /** For a caller that reads many nights, and needs few of their events. */
    public List<Event> events(UUID id, String type) {
        return events.ofType(id, type);
    }

    public Night load(UUID id) {
        return new Night(
                sessions.findById(id).orElseThrow().info(),
                events.after(id, 0, Integer.MAX_VALUE),
                folder(id),
                files.findBySessionIdOrderByName(id).stream()
                        .map(SessionFile::view)
                        .toList());
    }

    public SessionInfo info(UUID id) {
        return sessions.findById(id).orElseThrow().info();
    }

    /** The night's recording, which the caller closes. */
    public Recording open(UUID id) throws IOException {
        List<FileView> stored = files.findBySessionIdOrderByName(id).stream()
                .map(SessionFile::view)
                .toList();
        String header = stored.stream()
                .map(FileView::name)
                .filter(name -> name.endsWith(".vhdr"))
                .findFirst()
                .orElseThrow(() -> new BadInputException("The agent uploaded no recording."));
        for (FileView file : stored) {
            fetch(id, file);
        }
        try {
            return Recording.open(folder(id).resolve(header));
        } catch (BadInputException damaged) {
            throw new BadInputException(withoutFolder(id, String.valueOf(damaged.getMessage())), damaged);
        }
    }

    /** A message about a night's file, without where the server keeps it. */
    public String withoutFolder(UUID id, String message) {
        return message.replace(folder(id) + File.separator, "");
    }

    /** Where the file can now be read, if it is verified and the store still has it. */
    Path fetch(UUID id, FileView file) throws IOException {
        String sha256 = file.sha256();
        if (sha256 != null) {
            store.fetch(new RecordingStore.Key(id, file.name()), sha256);
        }
        return folder(id).resolve(file.name());
    }

    private Path folder(UUID id) {
        return store.folder(id);
    }
}
