package org.upstate.agent.uplink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Link;
import tools.jackson.core.JacksonException;

/** The nights that the server does not have yet: one small file each, locked by the process that is sending it. */
public final class Outbox {
    private static final int FORMAT = 1;

    private record Stored(int format, String server, String folder) {}

    private final Path folder;
    private final Server server;

    public Outbox(Path home, Server server) {
        this.folder = home.resolve("outbox");
        this.server = server;
    }

    /** Notes a night that is starting. */
    public Ticket add(UUID session, Path night) throws IOException {
        Path file = Files.createDirectories(folder).resolve(session + ".json");
        FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE);
        try {
            channel.lock();
            channel.write(UTF_8.encode(Link.encode(
                    new Stored(FORMAT, server.url(), night.toAbsolutePath().toString()))));
            channel.force(true);
            return new Ticket(file, channel, night);
        } catch (IOException error) {
            channel.close();
            throw error;
        }
    }

    /**
     * The nights for this server that no other process is running or sending. Call it before {@link #add}: on POSIX,
     * looking at a file drops this process's own lock on it.
     */
    public List<Ticket> claim() throws IOException {
        List<Ticket> tickets = new ArrayList<>();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.filter(name -> name.toString().endsWith(".json"))
                        .sorted()
                        .toList()) {
                    Ticket ticket = claim(file);
                    if (ticket != null) {
                        tickets.add(ticket);
                    }
                }
            }
        }
        return tickets;
    }

    private @Nullable Ticket claim(Path file) throws IOException {
        FileChannel channel;
        try {
            channel = FileChannel.open(file, READ, WRITE);
        } catch (NoSuchFileException justDelivered) {
            return null;
        }
        try {
            if (channel.tryLock() != null) {
                Stored stored =
                        Link.decode(new String(Channels.newInputStream(channel).readAllBytes(), UTF_8), Stored.class);
                // A night goes only to the server that it was run for.
                if (server.url().equals(stored.server())) {
                    return new Ticket(file, channel, Path.of(stored.folder()));
                }
            }
        } catch (OverlappingFileLockException | JacksonException notReady) {
            // In use by this process, or still being written.
        }
        channel.close();
        return null;
    }

    /** The right to send one night. */
    public static final class Ticket implements Closeable {
        private final Path file;
        private final FileChannel lock;
        private final Path night;

        private Ticket(Path file, FileChannel lock, Path night) {
            this.file = file;
            this.lock = lock;
            this.night = night;
        }

        /** The night's folder. */
        public Path folder() {
            return night;
        }

        void strikeOff() throws IOException {
            Files.deleteIfExists(file);
        }

        @Override
        public void close() throws IOException {
            lock.close();
        }
    }
}
