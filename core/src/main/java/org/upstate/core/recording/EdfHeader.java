package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.table.Text;

/** The header of an EDF or BDF file, checked. */
final class EdfHeader {
    private static final int BLOCK = 256;
    private static final Pattern START = Pattern.compile("(\\d\\d)\\D(\\d\\d)\\D(..)(\\d\\d)\\D(\\d\\d)\\D(\\d\\d)");
    private static final Pattern FULL_YEAR = Pattern.compile("Startdate \\d\\d-\\w{3}-(\\d{4})");

    /**
     * A signal, whose value is {@code gain * digital + offset}.
     *
     * @param position of its first byte within a record
     * @param bits whether it is a BDF status word, which is never scaled
     */
    record Channel(
            String label,
            String unit,
            boolean voltage,
            boolean bits,
            int perRecord,
            long position,
            double gain,
            double offset,
            double digitalMin,
            double digitalMax) {
        float value(double digital) {
            return (float) (gain * digital + offset);
        }
    }

    final int sampleBytes;
    final int headerBytes;
    final long recordBytes;
    final long declaredRecords;
    final double recordS;
    final String format;
    final List<Channel> channels = new ArrayList<>();
    final List<Channel> annotationChannels = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();

    private final Path file;
    private final int count;
    private byte[] bytes;

    EdfHeader(Path file, FileBytes data) throws IOException {
        this.file = file;
        bytes = data.copy(0, (int) Math.min(BLOCK, data.size()));
        boolean bdf = bytes.length >= 8 && bytes[0] == -1 && text(1, 7).equals("BIOSEMI");
        if (!bdf && (bytes.length < 8 || !text(0, 8).equals("0"))) {
            throw damaged(bytes.length == 0 ? "is empty" : "is not an EDF, BDF or BrainVision (.vhdr) recording");
        }
        if (bytes.length < BLOCK) {
            throw damaged("ends at byte " + bytes.length + ", inside its header");
        }
        sampleBytes = bdf ? 3 : 2;
        count = (int) whole(252, 4, "the number of signals", 1);
        headerBytes = BLOCK * (count + 1);
        if (whole(184, 8, "the header's size", 0) != headerBytes) {
            throw damaged("the header gives its size as " + text(184, 8) + " bytes, but " + count + " signals take "
                    + headerBytes);
        }
        if (data.size() < headerBytes) {
            throw damaged("ends at byte " + data.size() + ", inside its header of " + headerBytes + " bytes");
        }
        bytes = data.copy(0, headerBytes);
        declaredRecords = whole(236, 8, "the number of records", -1);
        recordS = number(244, 8, "the record length");
        String reserved = text(192, 44);
        format = (bdf ? "BDF" : "EDF") + (reserved.matches("[EB]DF\\+[CD].*") ? reserved.substring(3, 5) : "");
        long position = 0;
        for (int index = 0; index < count; index++) {
            position += (long) readChannel(index, position, bdf) * sampleBytes;
        }
        recordBytes = position;
        if (recordBytes == 0 || recordS < 0 || (recordS == 0 && !channels.isEmpty())) {
            throw damaged("the header gives records of " + text(244, 8) + " s and " + recordBytes + " bytes");
        }
    }

    /** The header's whole second, or null if it is no date. */
    @Nullable
    LocalDateTime startedAt() {
        Matcher start = START.matcher(new String(bytes, 168, 16, ISO_8859_1));
        Matcher fullYear = FULL_YEAR.matcher(text(88, 80));
        if (!start.matches()) {
            return null;
        }
        try {
            int year = Integer.parseInt(fullYear.lookingAt() ? fullYear.group(1) : start.group(3));
            return LocalDateTime.of(
                    year + (year < 85 ? 2000 : year < 100 ? 1900 : 0),
                    Integer.parseInt(start.group(2)),
                    Integer.parseInt(start.group(1)),
                    Integer.parseInt(start.group(4)),
                    Integer.parseInt(start.group(5)),
                    Integer.parseInt(start.group(6)));
        } catch (DateTimeException | NumberFormatException noDate) {
            return null;
        }
    }

    /** Adds the signal to its list, and returns its samples in a record. */
    private int readChannel(int index, long position, boolean bdf) {
        String label = text(BLOCK + 16 * index, 16);
        String of = " of signal " + (index + 1) + " (" + label + ")";
        int perRecord = (int) whole(field(216, index), 8, "the samples in a record" + of, 0);
        if (label.matches("(?i)[EB]DF Annotations")) {
            annotationChannels.add(new Channel(label, "", false, false, perRecord, position, 1, 0, 0, 0));
            return perRecord;
        }
        if (perRecord == 0) {
            warnings.add(file + ": signal " + label + " has no samples and is left out");
            return 0;
        }
        String unit = text(field(96, index), 8);
        double physicalMin = number(field(104, index), 8, "the physical minimum" + of);
        double physicalMax = number(field(112, index), 8, "the physical maximum" + of);
        double digitalMin = number(field(120, index), 8, "the digital minimum" + of);
        double digitalMax = number(field(128, index), 8, "the digital maximum" + of);
        boolean bits = bdf && label.equalsIgnoreCase("Status");
        boolean unscalable = physicalMin == physicalMax || digitalMin == digitalMax;
        if (unscalable && !bits) {
            // Often an unused input, which must not cost the user the other channels.
            warnings.add(file + ": signal " + label + " has equal minimum and maximum, so it cannot be scaled");
        }
        double microvolts = Recording.microvoltsPer(unit);
        boolean voltage = !bits && !unscalable && !Double.isNaN(microvolts);
        double gain = 1;
        double offset = 0;
        if (!bits && !unscalable) {
            double factor = voltage ? microvolts : 1;
            gain = factor * (physicalMax - physicalMin) / (digitalMax - digitalMin);
            offset = factor * physicalMin - gain * digitalMin;
        }
        channels.add(
                new Channel(label, unit, voltage, bits, perRecord, position, gain, offset, digitalMin, digitalMax));
        return perRecord;
    }

    /** Where a signal's 8-byte field lies, given the bytes that each signal has in the fields before it. */
    private int field(int before, int index) {
        return BLOCK + before * count + 8 * index;
    }

    private String text(int position, int length) {
        byte[] field = Arrays.copyOfRange(bytes, position, position + length);
        for (int i = 0; i < length; i++) {
            field[i] = field[i] >= 0 && field[i] < ' ' ? (byte) ' ' : field[i];
        }
        return Text.decode(field).strip();
    }

    private double number(int position, int length, String what) {
        String text = text(position, length).replace(',', '.');
        if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?")) {
            throw damaged("at byte " + position + ", " + what + " is \"" + text + "\", not a number");
        }
        return Double.parseDouble(text);
    }

    private long whole(int position, int length, String what, int least) {
        double value = number(position, length, what);
        if (value != Math.rint(value) || value < least || value >= Math.pow(10, length)) {
            throw damaged("at byte " + position + ", " + what + " cannot be " + text(position, length));
        }
        return (long) value;
    }

    private BadInputException damaged(String cause) {
        return new BadInputException(file + ": " + cause);
    }
}
