package org.upstate.agent.uplink;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.upstate.agent.journal.HeldFiles;
import org.upstate.core.Disk;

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
        Disk.createFolders(folder);
        Path file = fileOf(session);
        return new Ticket(
                file,
                HeldFiles.create(
                        file,
                        new Stored(FORMAT, server.url(), night.toAbsolutePath().toString())),
                night);
    }

    /** The nights that were run for this server and that no other process is running or sending. Call it before {@link #add}. */
    public List<Ticket> claim() throws IOException {
        return HeldFiles.claim(folder, Stored.class, stored -> server.url().equals(stored.server())).stream()
                .map(held -> new Ticket(
                        held.file(), held.lock(), Path.of(held.content().folder())))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /**
     * A line for each night that waits for another address. That may be another laboratory's, so only a person can send
     * the night here. Call it before {@link #claim}.
     */
    public List<String> strays() throws IOException {
        List<String> lines = new ArrayList<>();
        for (HeldFiles.Held<Stored> held :
                HeldFiles.claim(folder, Stored.class, stored -> !server.url().equals(stored.server()))) {
            held.lock().close();
            lines.add("%s still waits for %s; to send it to %s, name it after upstate agent upload"
                    .formatted(held.content().folder(), held.content().server(), server.url()));
        }
        return lines;
    }

    /** Notes where a waiting night now lies, and that it is for this server. Call it before {@link #claim}. */
    public void readdress(UUID session, Path night) throws IOException {
        Optional<HeldFiles.Held<Stored>> waiting = HeldFiles.claimOne(fileOf(session), Stored.class, stored -> true);
        if (waiting.isPresent()) {
            FileChannel lock = waiting.get().lock();
            try (lock) {
                Files.deleteIfExists(fileOf(session));
            }
            add(session, night).close();
        }
    }

    private Path fileOf(UUID session) {
        return folder.resolve(session + ".json");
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
