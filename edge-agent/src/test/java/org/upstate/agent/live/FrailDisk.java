package org.upstate.agent.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.upstate.core.Disk;

/**
 * A file system over a real folder that notes each change and each sync, so that it can show what a power cut at any
 * point might have left. It can also be full.
 */
final class FrailDisk extends ForwardingFiles {
    /** What becomes of a change that was not synced. A new name or a truncation is only kept or dropped. */
    enum Fate {
        KEPT,
        DROPPED,
        GARBLED,
        ZEROED,
        HALVED
    }

    private enum Kind {
        FOLDER,
        FILE,
        DELETE,
        MOVE,
        PUT,
        TRUNCATE,
        SYNC
    }

    /** The bytes of a move are the file's new name, in the same folder. */
    private record Change(Kind kind, Path path, long position, ByteBuffer bytes) {
        /** Syncing a file keeps its bytes; only syncing its folder keeps its name. */
        Path syncedWith() {
            return kind == Kind.PUT || kind == Kind.TRUNCATE ? path : Objects.requireNonNull(path.getParent());
        }
    }

    private final Path real;
    private final List<Change> changes = new ArrayList<>();
    private final int alreadyThere;

    /** How many more writes succeed. The others put down half of their bytes and fail. */
    long writesLeft = Long.MAX_VALUE;

    /** What the folder already holds counts as synced. */
    FrailDisk(Path real) throws IOException {
        this.real = Files.createDirectories(real);
        try (Stream<Path> all = Files.walk(real)) {
            for (Path path : all.skip(1).toList()) {
                created(path);
                if (Files.isRegularFile(path)) {
                    changes.add(new Change(Kind.PUT, path, 0, ByteBuffer.wrap(Files.readAllBytes(path))));
                }
            }
        }
        alreadyThere = changes.size();
    }

    Path root() {
        return wrap(real);
    }

    /** How many changes and syncs there have been. */
    int point() {
        return changes.size() - alreadyThere;
    }

    /** Fills a new folder with what is left if the power fails at this point. */
    Path cut(int point, Supplier<Fate> fates, Random noise, Path into) throws IOException {
        List<Change> made = changes.subList(0, alreadyThere + point);
        Map<Path, Integer> lastSync = new HashMap<>();
        for (int index = 0; index < made.size(); index++) {
            if (made.get(index).kind() == Kind.SYNC) {
                lastSync.put(made.get(index).path(), index);
            }
        }
        Map<Path, byte[]> files = new HashMap<>();
        Files.createDirectories(into);
        for (int index = 0; index < made.size(); index++) {
            Change change = made.get(index);
            boolean safe = index < alreadyThere
                    || change.kind() == Kind.SYNC
                    || lastSync.getOrDefault(change.syncedWith(), -1) > index;
            Fate fate = safe ? Fate.KEPT : fates.get();
            Path path = into.resolve(real.relativize(change.path()));
            if (fate != Fate.DROPPED && Files.isDirectory(path.getParent())) {
                apply(change, fate, noise, path, files);
            }
        }
        for (Map.Entry<Path, byte[]> file : files.entrySet()) {
            Files.write(file.getKey(), file.getValue());
        }
        return into;
    }

    private static void apply(Change change, Fate fate, Random noise, Path path, Map<Path, byte[]> files)
            throws IOException {
        int at = (int) change.position();
        switch (change.kind()) {
            case FOLDER -> Files.createDirectory(path);
            case FILE -> files.put(path, new byte[0]);
            case DELETE -> files.remove(path);
            case MOVE -> {
                byte[] moved = files.remove(path);
                if (moved != null) {
                    files.put(path.resolveSibling(new String(change.bytes().array(), UTF_8)), moved);
                }
            }
            case TRUNCATE -> files.computeIfPresent(path, (name, old) -> Arrays.copyOf(old, Math.min(old.length, at)));
            case PUT ->
                files.computeIfPresent(path, (name, old) -> {
                    byte[] bytes = Arrays.copyOf(
                            change.bytes().array(), change.bytes().limit() / (fate == Fate.HALVED ? 2 : 1));
                    if (fate == Fate.GARBLED) {
                        noise.nextBytes(bytes);
                    } else if (fate == Fate.ZEROED) {
                        Arrays.fill(bytes, (byte) 0);
                    }
                    byte[] whole = Arrays.copyOf(old, Math.max(old.length, at + bytes.length));
                    System.arraycopy(bytes, 0, whole, at, bytes.length);
                    return whole;
                });
            case SYNC -> {}
        }
    }

    @Override
    void created(Path path) {
        note(Files.isDirectory(path) ? Kind.FOLDER : Kind.FILE, path, 0);
    }

    @Override
    void deleted(Path path) {
        note(Kind.DELETE, path, 0);
    }

    @Override
    void moved(Path from, Path to) {
        changes.add(new Change(
                Kind.MOVE, from, 0, ByteBuffer.wrap(to.getFileName().toString().getBytes(UTF_8))));
    }

    @Override
    void truncated(Path path, long size) {
        note(Kind.TRUNCATE, path, size);
    }

    @Override
    void synced(Path path) {
        note(Kind.SYNC, path, 0);
    }

    @Override
    int put(Path path, FileChannel file, ByteBuffer source, long position) throws IOException {
        boolean full = writesLeft-- <= 0;
        byte[] bytes = new byte[source.remaining() / (full ? 2 : 1)];
        source.get(bytes);
        Disk.write(file, ByteBuffer.wrap(bytes), position);
        changes.add(new Change(Kind.PUT, path, position, ByteBuffer.wrap(bytes)));
        if (full) {
            throw new IOException("No space left on device");
        }
        return bytes.length;
    }

    private void note(Kind kind, Path path, long position) {
        changes.add(new Change(kind, path, position, ByteBuffer.allocate(0)));
    }
}
