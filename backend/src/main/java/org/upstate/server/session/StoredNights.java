package org.upstate.server.session;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Service;
import org.upstate.core.BadInputException;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;

/** Whole nights, for background jobs. It checks no access, so no controller may use it. */
@Service
public class StoredNights {
    /** Everything that an agent sent for one session. */
    public record Night(SessionInfo info, List<Event> events, Path folder, List<FileView> files) {}

    private final SessionRows sessions;
    private final SessionFileRows files;
    private final EventStore events;
    private final Path root;

    StoredNights(
            SessionRows sessions,
            SessionFileRows files,
            EventStore events,
            @Value("${upstate.recordings}") String root) {
        this.sessions = sessions;
        this.files = files;
        this.events = events;
        this.root = Path.of(root);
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
        String header = files.findBySessionIdOrderByName(id).stream()
                .map(file -> file.view().name())
                .filter(name -> name.endsWith(".vhdr"))
                .findFirst()
                .orElseThrow(() -> new BadInputException("The agent uploaded no recording."));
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

    Path folder(UUID id) {
        return root.resolve(id.toString());
    }
}
