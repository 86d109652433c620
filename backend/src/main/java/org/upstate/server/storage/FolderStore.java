package org.upstate.server.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.upstate.core.Sha256;

/** Recordings in a folder, which replicas may share over the network. */
final class FolderStore implements RecordingStore {
    private final Path root;
    private final Path earlier;
    private final String identity;

    /** @param earlier where nights were kept before this folder was chosen; they are still read there */
    FolderStore(Path root, Path earlier) throws IOException {
        this.root = Files.createDirectories(root).toRealPath();
        this.earlier = earlier;
        // A path says nothing: two machines may have the same one, and one share may be mounted at two.
        Path mark = root.resolve(".store");
        try {
            Files.writeString(
                    mark, UUID.randomUUID().toString(), StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
        } catch (FileAlreadyExistsException marked) {
            // By an earlier start, or by another replica.
        }
        identity = Files.readString(mark);
    }

    @Override
    public String identity() {
        return identity;
    }

    @Override
    public long receivedBytes(Key file) throws IOException {
        return Files.exists(path(file)) ? Files.size(path(file)) : 0;
    }

    @Override
    public long write(Key file, long offset, InputStream bytes) throws IOException {
        try (FileChannel channel = open(file)) {
            return offset + bytes.transferTo(Channels.newOutputStream(channel.position(offset)));
        }
    }

    /** The agent may delete its copy after this, so the file and its name have to be on the disk first. */
    @Override
    public boolean seal(Key file, long bytes, String sha256) throws IOException {
        try (FileChannel channel = open(file)) {
            channel.force(true);
        }
        if (Files.size(path(file)) != bytes || !Sha256.of(path(file)).equals(sha256)) {
            Files.delete(path(file));
            return false;
        }
        Durable.syncNames(folder(file.session()));
        Durable.syncNames(root);
        return true;
    }

    @Override
    public void replace(Key file, long bytes, InputStream content) throws IOException {
        Durable.write(path(file), out -> content.transferTo(out) == bytes);
    }

    @Override
    public boolean has(Key file) {
        return Files.exists(path(file));
    }

    @Override
    public void delete(Key file) throws IOException {
        Files.deleteIfExists(path(file));
    }

    @Override
    public InputStream read(Key file) throws IOException {
        return Files.newInputStream(path(file));
    }

    @Override
    public Path folder(UUID session) {
        Path usual = root.resolve(session.toString());
        Path before = earlier.resolve(session.toString());
        return !Files.exists(usual) && Files.exists(before) ? before : usual;
    }

    @Override
    public Path localRoot() {
        return root;
    }

    private Path path(Key file) {
        return folder(file.session()).resolve(file.name());
    }

    private FileChannel open(Key file) throws IOException {
        Files.createDirectories(folder(file.session()));
        return FileChannel.open(path(file), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }
}
