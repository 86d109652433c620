package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.Limits;

/**
 * A recording's samples and markers while they are written, and their {@link Checksums}. A write that fails leaves
 * nothing behind, so it can be tried again.
 */
final class GrowingFiles implements Closeable {
    private static final byte[] ZEROS = new byte[1 << 16];

    private final FileChannel sums;
    private final FileChannel data;
    private final FileChannel markers;
    private final CRC32 dataCrc = new CRC32();
    private final CRC32 markerCrc = new CRC32();
    private long sumsBytes;
    private long syncedBytes;
    private long dataBytes;
    private long markerBytes;
    private long sampleAtMs;

    /** The markers that were there at the start, a character for each byte. */
    final String earlierMarkers;

    /** Null for a recording that was begun without checksums. */
    final @Nullable Instant earlierSampleAt;

    /** Takes up the files from where they can be trusted, or without checksums from their last whole frame and line. */
    GrowingFiles(Path dataFile, long frameBytes) throws IOException {
        Path markerFile = Checksums.sibling(dataFile, ".vmrk");
        // Read before the lock is taken, which on POSIX any closing of the file would drop.
        Checksums earlier = new Checksums(dataFile);
        Checksums.Sum sound = earlier.lastSound();
        earlierSampleAt = sound == null ? null : Instant.ofEpochMilli(sound.sampleAtMs());
        sampleAtMs = sound == null ? System.currentTimeMillis() : sound.sampleAtMs();
        sumsBytes = sound == null ? 0 : earlier.bytesThrough(sound);
        dataBytes = Math.min(
                Files.size(dataFile) / frameBytes * frameBytes, sound == null ? Long.MAX_VALUE : sound.toByte());
        syncedBytes = dataBytes;
        String text = new String(Limits.readAll(markerFile, Limits.TEXT_BYTES), ISO_8859_1);
        markerBytes =
                sound != null && sound.matchesMarkers(markerFile) ? sound.markerBytes() : text.lastIndexOf('\n') + 1;
        earlierMarkers = text.substring(0, (int) markerBytes);
        markerCrc.update(earlierMarkers.getBytes(ISO_8859_1));
        List<FileChannel> opened = new ArrayList<>();
        try {
            sums = open(Checksums.sibling(dataFile, Checksums.EXTENSION), opened);
            lock(dataFile);
            sums.truncate(sumsBytes).force(true);
            Disk.cutBack(dataFile, dataBytes);
            Disk.cutBack(markerFile, markerBytes);
            data = open(dataFile, opened);
            markers = open(markerFile, opened);
            sync();
        } catch (IOException | RuntimeException error) {
            for (FileChannel file : opened) {
                file.close();
            }
            throw error;
        }
        Disk.syncName(dataFile);
    }

    long dataBytes() {
        return dataBytes;
    }

    /** Adds both or neither. Anything before the samples' position that was not written is zeros. */
    void append(byte[] markerLines, ByteBuffer samples, long position) throws IOException {
        try {
            Disk.write(markers, ByteBuffer.wrap(markerLines), markerBytes);
            Disk.write(data, samples, position);
        } catch (IOException error) {
            markers.truncate(markerBytes);
            data.truncate(dataBytes);
            throw error;
        }
        markerCrc.update(markerLines);
        markerBytes += markerLines.length;
        if (samples.rewind().hasRemaining()) {
            for (long left = position - dataBytes; left > 0; left -= ZEROS.length) {
                dataCrc.update(ZEROS, 0, (int) Math.min(left, ZEROS.length));
            }
            dataBytes = position + samples.remaining();
            dataCrc.update(samples);
            sampleAtMs = System.currentTimeMillis();
        }
        try {
            Disk.write(sums, line(Checksums.State.WRITTEN), sumsBytes);
        } catch (IOException full) {
            // The samples are written, so they must not be tried again. The next sync reports it.
        }
    }

    void sync() throws IOException {
        settle(Checksums.State.SYNCED);
    }

    @Override
    public void close() throws IOException {
        try (sums;
                markers;
                data) {
            settle(Checksums.State.CLOSED);
        }
    }

    /** The line is written only once all that it covers is on the disk. */
    private void settle(Checksums.State state) throws IOException {
        markers.force(false);
        data.force(false);
        ByteBuffer line = line(state);
        Disk.write(sums, line, sumsBytes);
        sums.truncate(sumsBytes + line.limit()).force(false);
        sumsBytes += line.limit();
        syncedBytes = dataBytes;
        dataCrc.reset();
    }

    private ByteBuffer line(Checksums.State state) {
        return new Checksums.Sum(
                        state,
                        syncedBytes,
                        dataBytes,
                        dataCrc.getValue(),
                        markerBytes,
                        markerCrc.getValue(),
                        sampleAtMs)
                .line();
    }

    private void lock(Path dataFile) {
        boolean free;
        try {
            // Beyond the end, since Windows keeps readers out of what is locked.
            free = sums.tryLock(Long.MAX_VALUE - 1, 1, false) != null;
        } catch (OverlappingFileLockException inThisProcess) {
            free = false;
        } catch (IOException noLocksOnThisDisk) {
            free = true;
        }
        if (!free) {
            throw new BadInputException(dataFile + ": is still being recorded");
        }
    }

    private static FileChannel open(Path file, List<FileChannel> opened) throws IOException {
        FileChannel channel = FileChannel.open(file, CREATE, WRITE);
        opened.add(channel);
        return channel;
    }
}
