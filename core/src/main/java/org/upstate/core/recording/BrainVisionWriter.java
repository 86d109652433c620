package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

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

    private final FileChannel data;
    private final FileChannel markers;
    private final double rateHz;
    private final int channels;
    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private long samples;
    private int markerCount = 1;

    /** Starts {@code name.vhdr}, {@code name.vmrk} and {@code name.eeg} in the folder. */
    public BrainVisionWriter(Path folder, String name, StreamInfo info, LocalDateTime startedAt) throws IOException {
        rateHz = info.rateHz();
        channels = info.channels().size();
        try (FileChannel out = FileChannel.open(folder.resolve(name + ".vhdr"), CREATE_NEW, WRITE)) {
            append(out, header(name, info));
            out.force(true);
        }
        markers = FileChannel.open(folder.resolve(name + ".vmrk"), CREATE_NEW, WRITE);
        try {
            append(markers, MARKERS.formatted(name, BrainVisionRecording.DATE.format(startedAt)));
            data = FileChannel.open(folder.resolve(name + ".eeg"), CREATE_NEW, WRITE);
        } catch (IOException error) {
            markers.close();
            throw error;
        }
    }

    /** Goes on with a recording that this class began and that was cut off, from its last whole frame and marker. */
    public BrainVisionWriter(Path folder, String name, StreamInfo info) throws IOException {
        rateHz = info.rateHz();
        channels = info.channels().size();
        Path header = folder.resolve(name + ".vhdr");
        if (!Files.readString(header).replace("\r", "").equals(header(name, info))) {
            throw new BadInputException(
                    header + ": has other channels or another rate than " + info.name() + " sends now");
        }
        Path markerFile = folder.resolve(name + ".vmrk");
        String text = new String(Files.readAllBytes(markerFile), StandardCharsets.ISO_8859_1);
        String whole = text.substring(0, text.lastIndexOf('\n') + 1);
        markerCount = (int) whole.lines().filter(line -> line.startsWith("Mk")).count();
        long frameBytes = (long) channels * Float.BYTES;
        samples = Files.size(folder.resolve(name + ".eeg")) / frameBytes;
        markers = FileChannel.open(markerFile, WRITE).truncate(whole.length()).position(whole.length());
        data = FileChannel.open(folder.resolve(name + ".eeg"), WRITE).truncate(samples * frameBytes);
    }

    /** How many frames there are, gaps included. */
    public long samples() {
        return samples;
    }

    public void write(SampleBlock block) throws IOException {
        if (block.firstSample() < samples || block.channels() != channels) {
            throw new IllegalArgumentException("A block of " + block.channels() + " channels at sample "
                    + block.firstSample() + " cannot follow " + samples + " samples of " + channels);
        }
        if (block.firstSample() > samples) {
            marker(
                    BrainVisionRecording.GAP_TYPE,
                    BrainVisionRecording.GAP_DESCRIPTION,
                    samples,
                    block.firstSample() - samples);
            samples = block.firstSample();
        }
        int values = block.frames() * channels;
        if (bytes.capacity() < values * Float.BYTES) {
            bytes = ByteBuffer.allocate(values * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        }
        bytes.clear().limit(values * Float.BYTES).asFloatBuffer().put(block.uv(), 0, values);
        while (bytes.hasRemaining()) {
            data.write(bytes, samples * channels * Float.BYTES + bytes.position());
        }
        samples += block.frames();
    }

    /** Adds a marker; types such as {@code Stimulus} and {@code Comment} are the ones that other programs know. */
    public void mark(String type, String description, double onsetS, double durationS) throws IOException {
        marker(
                type,
                description,
                Math.max(0, Math.round(onsetS * rateHz)),
                Math.max(1, Math.round(durationS * rateHz)));
    }

    /** Forces what was written onto the disk. */
    public void sync() throws IOException {
        markers.force(false);
        data.force(false);
    }

    @Override
    public void close() throws IOException {
        try (markers;
                data) {
            sync();
        }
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
            text.append(line(
                    ++number,
                    each.type(),
                    each.description(),
                    Math.round(each.onsetS() * rateHz),
                    Math.max(1, Math.round(each.durationS() * rateHz))));
        }
        return text.toString();
    }

    private void marker(String type, String description, long sample, long length) throws IOException {
        append(markers, line(++markerCount, type, description, sample, length));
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

    private static void append(FileChannel file, String text) throws IOException {
        ByteBuffer encoded = UTF_8.encode(text.replace("\n", "\r\n"));
        while (encoded.hasRemaining()) {
            file.write(encoded);
        }
    }
}
