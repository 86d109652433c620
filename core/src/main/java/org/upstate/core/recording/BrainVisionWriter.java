package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;
import org.upstate.core.table.Text;

/**
 * Writes a BrainVision recording as it goes, so that whatever was written is readable if the process dies. A gap is
 * filled with zeros under a marker, which keeps each sample at its own time. No existing file is replaced.
 */
public final class BrainVisionWriter implements Closeable {
    private static final String HEADER = """
            Brain Vision Data Exchange Header File Version 1.0
            ; Written by Upstate

            [Common Infos]
            Codepage=UTF-8
            DataFile=%1$s.eeg
            MarkerFile=%1$s.vmrk
            DataFormat=BINARY
            DataOrientation=MULTIPLEXED
            NumberOfChannels=%2$s
            SamplingInterval=%3$s

            [Binary Infos]
            BinaryFormat=IEEE_FLOAT_32

            [Channel Infos]
            """;
    private static final String MARKERS = """
            Brain Vision Data Exchange Marker File, Version 1.0

            [Common Infos]
            Codepage=UTF-8
            DataFile=%s.eeg

            [Marker Infos]
            Mk1=New Segment,,1,1,0,%s
            """;

    /** A line of a marker file. */
    public record Marker(String type, String description, double onsetS, double durationS) {
        public static Marker of(Recording.Gap gap) {
            return new Marker(
                    BrainVisionRecording.GAP_TYPE, BrainVisionRecording.GAP_DESCRIPTION, gap.onsetS(), gap.durationS());
        }
    }

    private final GrowingFiles files;
    private final double rateHz;
    private final int channels;
    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private int markerCount;

    /** Starts {@code name.vhdr}, {@code name.vmrk}, {@code name.eeg} and their checksums in the folder. */
    public BrainVisionWriter(Path folder, String name, StreamInfo info, LocalDateTime startedAt) throws IOException {
        this(begin(folder, name, info, startedAt), name, info);
    }

    /** Goes on with a recording that this class began and that was cut off, from where it can be trusted. */
    public BrainVisionWriter(Path folder, String name, StreamInfo info) throws IOException {
        rateHz = info.rateHz();
        channels = info.channels().size();
        Path header = folder.resolve(name + ".vhdr");
        if (!Text.read(header).equals(header(name, info))) {
            throw new BadInputException(
                    header + ": has other channels or another rate than " + info.name() + " sends now");
        }
        files = new GrowingFiles(folder.resolve(name + ".eeg"), frameBytes());
        markerCount = (int) files.earlierMarkers
                .lines()
                .filter(line -> line.startsWith("Mk"))
                .count();
    }

    /** Closes a recording that was cut off, at its last sample that can be trusted, so that any program may read it. */
    public static void closeCutOff(Path folder, String name) throws IOException {
        Path data = folder.resolve(name + ".eeg");
        Checksums checksums = new Checksums(data);
        if (!checksums.sums.isEmpty() && !checksums.closed()) {
            // The checksums end on a whole frame, so its size need not be known.
            new GrowingFiles(data, 1).close();
        }
    }

    /** How many frames there are, gaps included. */
    public long samples() {
        return files.dataBytes() / frameBytes();
    }

    /** When the last sample of the earlier part was written, by the wall clock; null if that was not kept. */
    public @Nullable Instant cutOffAt() {
        return files.earlierSampleAt;
    }

    /** After a failure, such as a full disk, the same block or a later one may be written. */
    public void write(SampleBlock block) throws IOException {
        long samples = samples();
        if (block.firstSample() < samples || block.channels() != channels) {
            throw new IllegalArgumentException("A block of " + block.channels() + " channels at sample "
                    + block.firstSample() + " cannot follow " + samples + " samples of " + channels);
        }
        int values = block.frames() * channels;
        if (values == 0) {
            return;
        }
        if (bytes.capacity() < values * Float.BYTES) {
            bytes = ByteBuffer.allocate(values * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        }
        bytes.clear().limit(values * Float.BYTES).asFloatBuffer().put(block.uv(), 0, values);
        long missing = block.firstSample() - samples;
        String gap = missing == 0
                ? ""
                : line(
                        markerCount + 1,
                        BrainVisionRecording.GAP_TYPE,
                        BrainVisionRecording.GAP_DESCRIPTION,
                        samples,
                        missing);
        files.append(encoded(gap), bytes, block.firstSample() * frameBytes());
        markerCount += Long.signum(missing);
    }

    /** Adds a marker; types such as {@code Stimulus} and {@code Comment} are the ones that other programs know. */
    public void mark(String type, String description, double onsetS, double durationS) throws IOException {
        files.append(
                encoded(line(markerCount + 1, new Marker(type, description, onsetS, durationS), rateHz)),
                ByteBuffer.allocate(0),
                0);
        markerCount++;
    }

    /** Adds those of these markers that the earlier part lost. */
    public void restore(List<Marker> markers) throws IOException {
        Set<String> kept = new String(files.earlierMarkers.getBytes(ISO_8859_1), UTF_8)
                .lines()
                .map(line -> line.replaceFirst("^Mk\\d+", "Mk0") + "\n")
                .collect(Collectors.toSet());
        for (Marker marker : markers) {
            if (!kept.contains(line(0, marker, rateHz))) {
                mark(marker.type(), marker.description(), marker.onsetS(), marker.durationS());
            }
        }
    }

    /** Forces what was written onto the disk. */
    public void sync() throws IOException {
        files.sync();
    }

    @Override
    public void close() throws IOException {
        files.close();
    }

    /** The text of {@code name.vhdr}, for samples that are written elsewhere as multiplexed 32-bit floats. */
    public static String header(String name, List<String> labels, double rateHz) {
        String intervalUs =
                BigDecimal.valueOf(1e6 / rateHz).stripTrailingZeros().toPlainString();
        StringBuilder header = new StringBuilder(HEADER.formatted(name, labels.size(), intervalUs));
        for (int index = 0; index < labels.size(); index++) {
            header.append("Ch" + (index + 1) + "=" + escaped(labels.get(index)) + ",,1,µV\n");
        }
        return header.toString();
    }

    /** The text of a whole {@code name.vmrk}. */
    public static String markers(String name, LocalDateTime startedAt, double rateHz, List<Marker> markers) {
        StringBuilder text = new StringBuilder(MARKERS.formatted(name, BrainVisionRecording.DATE.format(startedAt)));
        int number = 1;
        for (Marker each : markers) {
            text.append(line(++number, each, rateHz));
        }
        return text.toString();
    }

    private static Path begin(Path folder, String name, StreamInfo info, LocalDateTime startedAt) throws IOException {
        Files.write(folder.resolve(name + ".vhdr"), encoded(header(name, info)), CREATE_NEW);
        Files.write(
                folder.resolve(name + ".vmrk"),
                encoded(MARKERS.formatted(name, BrainVisionRecording.DATE.format(startedAt))),
                CREATE_NEW);
        Files.createFile(folder.resolve(name + ".eeg"));
        // Those of a recording that was deleted would vouch for samples that are not there.
        Files.deleteIfExists(folder.resolve(name + Checksums.EXTENSION));
        Disk.sync(folder.resolve(name + ".vhdr"));
        return folder;
    }

    private long frameBytes() {
        return (long) channels * Float.BYTES;
    }

    private static String line(int number, Marker marker, double rateHz) {
        return line(
                number,
                marker.type(),
                marker.description(),
                Math.max(0, Math.round(marker.onsetS() * rateHz)),
                Math.max(1, Math.round(marker.durationS() * rateHz)));
    }

    private static String line(int number, String type, String description, long sample, long length) {
        return "Mk" + number + "=" + escaped(type) + "," + escaped(description) + "," + (sample + 1) + "," + length
                + ",0\n";
    }

    private static String header(String name, StreamInfo info) {
        return header(
                name, info.channels().stream().map(StreamInfo.Channel::label).toList(), info.rateHz());
    }

    private static String escaped(String text) {
        return text.replace(",", "\\1").replaceAll("\\R", " ");
    }

    private static byte[] encoded(String text) {
        return text.replace("\n", "\r\n").getBytes(UTF_8);
    }
}
