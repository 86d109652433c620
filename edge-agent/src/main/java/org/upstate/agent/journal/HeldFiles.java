package org.upstate.agent.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.upstate.core.Disk;
import org.upstate.core.link.Link;
import tools.jackson.core.JacksonException;

/** Small JSON files that a process keeps locked while it deals with what they name. A crash frees them for the next. */
public final class HeldFiles {
    /** A file, locked until its channel is closed. */
    public record Held<T>(Path file, FileChannel lock, T content) {}

    private HeldFiles() {}

    /** Writes a new file, synced, and gives its lock. */
    public static FileChannel create(Path file, Object content) throws IOException {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            channel.lock();
            channel.write(UTF_8.encode(Link.encode(content)));
            channel.force(true);
            Disk.syncName(file);
            return channel;
        } catch (IOException error) {
            channel.close();
            throw error;
        }
    }

    /**
     * Locks the wanted files that no other process holds. Call it before {@link #create}: on POSIX, looking at a file
     * drops this process's own lock on it.
     */
    public static <T> List<Held<T>> claim(Path folder, Class<T> type, Predicate<T> wanted) throws IOException {
        List<Held<T>> all = new ArrayList<>();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.filter(name -> name.toString().endsWith(".json"))
                        .sorted()
                        .toList()) {
                    claimOne(file, type, wanted).ifPresent(all::add);
                }
            }
        }
        return all;
    }

    /** As {@link #claim}, for one file. */
    public static <T> Optional<Held<T>> claimOne(Path file, Class<T> type, Predicate<T> wanted) throws IOException {
        FileChannel channel;
        try {
            channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
        } catch (NoSuchFileException justDone) {
            return Optional.empty();
        }
        try {
            if (channel.tryLock() != null) {
                T content =
                        Link.decode(new String(Channels.newInputStream(channel).readAllBytes(), UTF_8), type);
                if (content != null && wanted.test(content)) {
                    return Optional.of(new Held<>(file, channel, content));
                }
            }
        } catch (OverlappingFileLockException | JacksonException notReady) {
            // In use by this process, or still being written.
        }
        channel.close();
        return Optional.empty();
    }
}
