package org.upstate.core.recording;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.recording.BrainVisionText.Entry;
import org.upstate.core.recording.Recording.Annotation;
import org.upstate.core.table.Text;

/** A BrainVision header, with its data and markers. */
final class BrainVisionRecording extends Recording {
    /** The type and description of the marker over samples that only fill a gap. */
    static final String GAP_TYPE = "Bad Interval";

    static final String GAP_DESCRIPTION = "gap";
    static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuuMMddHHmmssSSSSSS", Locale.ROOT);

    private static final String COMMON = "Common Infos";
    private static final int FRAMES_AT_ONCE = 2048;

    private enum Encoding {
        INT_16(2, Short.MIN_VALUE + 1, Short.MAX_VALUE),
        UINT_16(2, 0, 0xFFFF),
        INT_32(4, Integer.MIN_VALUE, Integer.MAX_VALUE),
        IEEE_FLOAT_32(4, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

        final int bytes;
        final double lowest;
        final double highest;

        Encoding(int bytes, double lowest, double highest) {
            this.bytes = bytes;
            this.lowest = lowest;
            this.highest = highest;
        }

        double at(ByteBuffer buffer, int position) {
            if (this == IEEE_FLOAT_32) {
                return buffer.getFloat(position);
            }
            if (this == INT_32) {
                return buffer.getInt(position);
            }
            return this == INT_16 ? buffer.getShort(position) : buffer.getChar(position);
        }
    }

    private final Path file;
    private final FileBytes data;
    private final Encoding encoding;
    private final boolean multiplexed;
    private final double rateHz;
    private final long samples;
    private final double[] gains;
    private final List<Signal> signals;
    private final List<Annotation> annotations = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<Gap> gaps;
    private @Nullable LocalDateTime startedAt;

    BrainVisionRecording(Path file) throws IOException {
        this.file = file;
        BrainVisionText header = new BrainVisionText(file);
        header.optional(COMMON, "DataType", "TIMEDOMAIN").oneOf("TIMEDOMAIN");
        multiplexed = header.optional(COMMON, "DataOrientation", "MULTIPLEXED")
                .oneOf("MULTIPLEXED", "VECTORIZED")
                .equals("MULTIPLEXED");
        boolean ascii = header.optional(COMMON, "DataFormat", "BINARY")
                .oneOf("BINARY", "ASCII")
                .equals("ASCII");
        encoding = ascii
                ? Encoding.IEEE_FLOAT_32
                : Encoding.valueOf(header.required("Binary Infos", "BinaryFormat")
                        .oneOf("INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32"));
        Entry interval = header.required(COMMON, "SamplingInterval");
        Entry channels = header.required(COMMON, "NumberOfChannels");
        if (interval.number() <= 0) {
            throw interval.mistake("must be above 0");
        }
        if (channels.number() < 1 || channels.number() > Limits.FILE_CHANNELS) {
            throw channels.mistake("must be from 1 to " + Limits.FILE_CHANNELS);
        }
        double exactHz = 1e6 / interval.number();
        rateHz = Math.abs(exactHz - Math.rint(exactHz)) < 1e-9 ? Math.rint(exactHz) : exactHz;
        gains = new double[(int) channels.number()];

        Entry dataFile = header.required(COMMON, "DataFile");
        Path dataPath = linked(dataFile.value());
        if (dataPath == null) {
            throw dataFile.mistake("names a file that is not beside the header");
        }
        boolean bigEndian = header.optional("Binary Infos", "UseBigEndianOrder", "NO")
                .oneOf("YES", "NO")
                .equals("YES");
        data = ascii
                ? new AsciiSamples(dataPath, header).convert(multiplexed ? gains.length : 0)
                : new FileBytes(
                        FileChannel.open(dataPath),
                        dataPath.toString(),
                        bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        try {
            Checksums checksums = new Checksums(dataPath);
            // Once it is closed, the recording is its owner's to edit.
            Checksums.Sum sound = checksums.closed() ? null : checksums.lastSound();
            samples = countSamples(dataPath, sound == null ? Long.MAX_VALUE : sound.toByte());
            signals = readSignals(header);
            gaps = readMarkers(header.optional(COMMON, "MarkerFile", "").value(), sound);
        } catch (IOException | RuntimeException error) {
            data.close();
            throw error;
        }
    }

    /** The named file beside the header; or, since people rename recordings, the one with the header's own name. */
    private @Nullable Path linked(String link) {
        String base = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
        String name = link.substring(Math.max(link.lastIndexOf('/'), link.lastIndexOf('\\')) + 1)
                .replace("$b", base);
        for (String candidate : List.of(name, base + name.substring(Math.max(0, name.lastIndexOf('.'))))) {
            // As a File, a name that this system cannot spell is merely absent.
            if (new File(file.toAbsolutePath().toFile().getParentFile(), candidate).isFile()) {
                return file.resolveSibling(candidate);
            }
        }
        return null;
    }

    private long countSamples(Path dataPath, long soundBytes) throws IOException {
        long frameBytes = (long) gains.length * encoding.bytes;
        if (Math.min(soundBytes, data.size()) < frameBytes) {
            throw new BadInputException(dataPath + ": holds no samples");
        }
        if (soundBytes < data.size()) {
            warnings.add(dataPath + ": was not closed; leaving out its last " + (data.size() - soundBytes)
                    + " bytes, which no checksum vouches for");
            return soundBytes / frameBytes;
        }
        if (data.size() % frameBytes != 0) {
            if (!multiplexed) {
                throw new BadInputException(
                        dataPath + ": is cut off, since its samples do not divide among " + gains.length + " channels");
            }
            warnings.add(dataPath + ": ends inside a frame; reading the whole frames");
        }
        return data.size() / frameBytes;
    }

    private List<Signal> readSignals(BrainVisionText header) {
        List<Signal> found = new ArrayList<>();
        for (int index = 0; index < gains.length; index++) {
            Entry channel = header.required("Channel Infos", "Ch" + (index + 1));
            if (channel.field(3).strip().matches("\\d+")) {
                throw channel.mistake("has a number for its unit; write the resolution with a decimal point");
            }
            String unit = channel.field(3).isBlank() ? "µV" : channel.field(3).strip();
            boolean voltage = !Double.isNaN(microvoltsPer(unit));
            gains[index] = channel.number(2, 1) * (voltage ? microvoltsPer(unit) : 1);
            if (gains[index] == 0) {
                throw channel.mistake("has a resolution of 0");
            }
            float one = (float) (encoding.lowest * gains[index]);
            float other = (float) (encoding.highest * gains[index]);
            found.add(new Signal(
                    channel.field(0).strip(),
                    unit,
                    voltage,
                    rateHz,
                    samples,
                    Math.min(one, other),
                    Math.max(one, other)));
        }
        return List.copyOf(found);
    }

    private List<Gap> readMarkers(String link, Checksums.@Nullable Sum sound) throws IOException {
        Path path = link.isEmpty() ? null : linked(link);
        if (path == null || Files.size(path) == 0) {
            if (!link.isEmpty()) {
                warnings.add(file + ": its marker file " + link + " is missing or empty");
            }
            return List.of();
        }
        List<Gap> found = new ArrayList<>();
        String lines = sound != null && sound.matchesMarkers(path)
                ? Text.decode(Arrays.copyOf(Limits.readAll(path, Limits.TEXT_BYTES), (int) sound.markerBytes()))
                : Text.read(path);
        List<Entry> markers = new BrainVisionText(path, lines).markers();
        for (int index = 0; index < markers.size(); index++) {
            Entry marker = markers.get(index);
            if (marker.field(2).isBlank()) {
                if (index + 1 < markers.size()) {
                    throw marker.mistake("has no position");
                }
                warnings.add(path + ": its last marker is cut off");
                continue;
            }
            double onsetS = Math.max(0, marker.number(2, 1) - 1) / rateHz;
            double length = marker.number(3, 1);
            String type = marker.field(0);
            String description = marker.field(1);
            if (type.equals(GAP_TYPE) && description.equals(GAP_DESCRIPTION)) {
                if (onsetS < samples / rateHz && length >= 0) {
                    found.add(new Gap(onsetS, Math.min(length / rateHz, samples / rateHz - onsetS)));
                }
            } else if (type.equals("New Segment") && onsetS == 0) {
                startedAt = date(marker.field(5));
            } else {
                String text = type.isEmpty() || description.isEmpty() ? type + description : type + "/" + description;
                // A marker of one sample is an instant.
                annotations.add(new Annotation(onsetS, length > 1 ? length / rateHz : 0, text));
            }
        }
        if (annotations.stream().anyMatch(note -> note.text().startsWith("New Segment"))) {
            warnings.add(path + ": the recording was paused at a New Segment marker; times leave the pauses out");
        }
        annotations.sort(Comparator.comparingDouble(Annotation::onsetS));
        found.sort(Comparator.comparingDouble(Gap::onsetS));
        return List.copyOf(found);
    }

    private static @Nullable LocalDateTime date(String digits) {
        try {
            return LocalDateTime.parse(digits.strip(), DATE);
        } catch (DateTimeParseException none) {
            return null;
        }
    }

    @Override
    void fill(int signal, long firstSample, int count, float[] into, int offset, int stride) throws IOException {
        int step = (multiplexed ? gains.length : 1) * encoding.bytes;
        int first = multiplexed ? signal * encoding.bytes : 0;
        long start = multiplexed ? 0 : signal * samples * encoding.bytes;
        double gain = gains[signal];
        for (int done = 0; done < count; done += FRAMES_AT_ONCE) {
            int some = Math.min(FRAMES_AT_ONCE, count - done);
            ByteBuffer bytes = data.at(start + (firstSample + done) * step, some * step);
            for (int i = 0; i < some; i++) {
                into[offset + (done + i) * stride] = (float) (encoding.at(bytes, first + i * step) * gain);
            }
        }
    }

    @Override
    public String format() {
        return "BrainVision";
    }

    @Override
    public @Nullable LocalDateTime startedAt() {
        return startedAt;
    }

    @Override
    public List<Signal> signals() {
        return signals;
    }

    @Override
    public List<Annotation> annotations() {
        return List.copyOf(annotations);
    }

    @Override
    public List<Gap> gaps() {
        return gaps;
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void close() throws IOException {
        data.close();
    }
}
