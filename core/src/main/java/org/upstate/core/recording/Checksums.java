package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.upstate.core.CheckedLine;
import org.upstate.core.Limits;

/** The file {@code name.sums}, which says how much of a BrainVision recording is what its writer wrote. */
final class Checksums {
    static final String EXTENSION = ".sums";
    private static final String VERSION = "1";

    private static final int FIELDS = 8;

    enum State {
        /** Not yet synced. The next line takes its place. */
        WRITTEN,
        SYNCED,
        CLOSED
    }

    /**
     * A {@link CheckedLine} of words.
     *
     * @param crc of the data file's bytes from {@code fromByte} to before {@code toByte}
     * @param markerCrc of the marker file's first {@code markerBytes}
     * @param sampleAtMs the wall clock when the newest sample was written
     */
    record Sum(State state, long fromByte, long toByte, long crc, long markerBytes, long markerCrc, long sampleAtMs) {
        ByteBuffer line() {
            String words = VERSION + " " + state + " " + fromByte + " " + toByte + " " + crc + " " + markerBytes + " "
                    + markerCrc + " " + sampleAtMs;
            return ByteBuffer.wrap(CheckedLine.of(words));
        }

        boolean matchesData(Path data) throws IOException {
            return matches(data, fromByte, toByte, crc);
        }

        boolean matchesMarkers(Path markers) throws IOException {
            return matches(markers, 0, markerBytes, markerCrc);
        }
    }

    /** The sound lines; none for a recording that has no such file. */
    final List<Sum> sums = new ArrayList<>();

    private final List<Integer> ends = new ArrayList<>();
    private final Path data;

    Checksums(Path data) throws IOException {
        this.data = data;
        Path file = sibling(data, EXTENSION);
        if (!Files.isRegularFile(file)) {
            return;
        }
        String text = new String(Limits.readAll(file, Limits.CHECKSUM_BYTES), ISO_8859_1);
        for (int start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
            Sum sum = parse(text.substring(start, end));
            if (sum != null) {
                sums.add(sum);
                ends.add(end + 1);
            }
        }
    }

    static Path sibling(Path file, String extension) {
        return file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "") + extension);
    }

    boolean closed() {
        return !sums.isEmpty() && sums.get(sums.size() - 1).state() == State.CLOSED;
    }

    /** The line up to which the recording can be trusted; null if it has no checksums. */
    @Nullable
    Sum lastSound() throws IOException {
        Path markers = sibling(data, ".vmrk");
        for (int index = sums.size() - 1; index >= 0; index--) {
            Sum sum = sums.get(index);
            if (sum.state() != State.WRITTEN || (sum.matchesData(data) && sum.matchesMarkers(markers))) {
                return sum;
            }
        }
        return null;
    }

    /** The length of the file up to the end of this line. */
    long bytesThrough(Sum sum) {
        return ends.get(sums.lastIndexOf(sum));
    }

    private static @Nullable Sum parse(String line) {
        String text = CheckedLine.textOf(line);
        if (text == null) {
            return null;
        }
        String[] words = text.split(" ", -1);
        if (words.length < FIELDS || !words[0].equals(VERSION)) {
            return null;
        }
        try {
            long[] numbers =
                    Arrays.stream(words, 2, FIELDS).mapToLong(Long::parseLong).toArray();
            return Arrays.stream(numbers, 0, 5).anyMatch(number -> number < 0) || numbers[0] > numbers[1]
                    ? null
                    : new Sum(
                            State.valueOf(words[1]),
                            numbers[0],
                            numbers[1],
                            numbers[2],
                            numbers[3],
                            numbers[4],
                            numbers[5]);
        } catch (IllegalArgumentException notOurs) {
            return null;
        }
    }

    private static boolean matches(Path file, long from, long to, long expected) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) < to) {
            return false;
        }
        CRC32 crc = new CRC32();
        ByteBuffer piece = ByteBuffer.allocate(1 << 16);
        try (FileChannel bytes = FileChannel.open(file)) {
            for (long at = from; at < to; at += piece.limit()) {
                if (bytes.read(piece.clear().limit((int) Math.min(piece.capacity(), to - at)), at) <= 0) {
                    return false;
                }
                crc.update(piece.flip());
            }
        }
        return crc.getValue() == expected;
    }
}
