package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** Writes a continuous stream as plain EDF, with one range for every channel. The last record is padded with zeros. */
public final class EdfWriter implements Closeable {
    private static final int DIGITAL_MAX = Short.MAX_VALUE;
    private static final int RECORD_COUNT_AT = 236;

    private final FileChannel file;
    private final int channels;
    private final int perRecord;
    private final float countsPerUv;
    private final ByteBuffer record;
    private long samples;

    /**
     * @param note for the header's recording field
     * @param rangeUv samples beyond plus or minus this are clipped
     */
    public EdfWriter(Path path, StreamInfo info, LocalDateTime startedAt, String note, int rangeUv) throws IOException {
        int recordS = IntStream.rangeClosed(1, 60)
                .filter(seconds -> Math.abs(seconds * info.rateHz() - Math.rint(seconds * info.rateHz())) < 1e-6)
                .findFirst()
                .orElseThrow(() -> new BadInputException(path + ": EDF cannot hold a rate of " + info.rateHz()
                        + " Hz, which gives no whole number of samples within a minute"));
        channels = info.channels().size();
        perRecord = (int) Math.round(recordS * info.rateHz());
        countsPerUv = (float) DIGITAL_MAX / rangeUv;
        record = ByteBuffer.allocate(channels * perRecord * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);

        StringBuilder header = new StringBuilder(field(0, 8) + field("X X X X", 80) + field(note, 80))
                .append(DateTimeFormatter.ofPattern("dd.MM.yyHH.mm.ss", Locale.ROOT)
                        .format(startedAt))
                .append(field(256 * (channels + 1), 8) + field("", 44) + field(0, 8) + field(recordS, 8))
                .append(field(channels, 4));
        info.labels().forEach(label -> header.append(field(label, 16)));
        header.append(field("", 80).repeat(channels));
        for (Object value : new Object[] {"uV", -rangeUv, rangeUv, -DIGITAL_MAX, DIGITAL_MAX}) {
            header.append(field(value, 8).repeat(channels));
        }
        header.append(field("", 80).repeat(channels))
                .append(field(perRecord, 8).repeat(channels))
                .append(field("", 32).repeat(channels));
        file = FileChannel.open(path, CREATE, WRITE, TRUNCATE_EXISTING);
        append(US_ASCII.encode(header.toString()));
    }

    public void write(SampleBlock block) throws IOException {
        if (block.firstSample() != samples || block.channels() != channels) {
            throw new IllegalArgumentException("A block of " + block.channels() + " channels at sample "
                    + block.firstSample() + " does not continue " + samples + " samples of " + channels);
        }
        float[] uv = block.uv();
        for (int frame = 0; frame < block.frames(); frame++) {
            int within = (int) (samples++ % perRecord);
            for (int channel = 0; channel < channels; channel++) {
                int counts = Math.round(uv[frame * channels + channel] * countsPerUv);
                short clipped = (short) Math.max(-DIGITAL_MAX, Math.min(DIGITAL_MAX, counts));
                record.putShort((channel * perRecord + within) * Short.BYTES, clipped);
            }
            if (within == perRecord - 1) {
                append(record.clear());
                // Some readers refuse a file with no count, which is what a crash would otherwise leave.
                file.write(US_ASCII.encode(field(samples / perRecord, 8)), RECORD_COUNT_AT);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            SampleBlock padding = new SampleBlock(channels, perRecord);
            padding.holds(samples, Math.floorMod(-samples, perRecord));
            write(padding);
        }
    }

    private void append(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
    }

    private static String field(Object value, int width) {
        return (String.valueOf(value).replaceAll("[^ -~]", "_") + " ".repeat(width)).substring(0, width);
    }
}
