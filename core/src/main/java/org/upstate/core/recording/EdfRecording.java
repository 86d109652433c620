package org.upstate.core.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.recording.Recording.Annotation;
import org.upstate.core.table.Text;

/** EDF, EDF+, BDF and BDF+. */
final class EdfRecording extends Recording {
    private static final int SAMPLES_AT_ONCE = 1 << 16;
    private static final Pattern STAMP = Pattern.compile("([+-]\\d+\\.?\\d*)(?:\u0015(\\d*\\.?\\d+|\\d+\\.)?)?");

    /** Records that follow each other with no gap. */
    private record Run(long firstRecord, double onsetS) {}

    private final Path file;
    private final FileBytes data;
    private final EdfHeader header;
    private final long records;
    private final double firstOnsetS;
    private final List<Run> runs = new ArrayList<>(List.of(new Run(0, 0)));
    private final List<Gap> gaps;
    private final List<Signal> signals;

    EdfRecording(Path file) throws IOException {
        this.file = file;
        data = new FileBytes(FileChannel.open(file), file.toString(), ByteOrder.LITTLE_ENDIAN);
        try {
            header = new EdfHeader(file, data);
            records = (data.size() - header.headerBytes) / header.recordBytes;
            if (records == 0) {
                throw new BadInputException(file + ": ends at byte " + data.size() + ", before its first whole record");
            }
            if (header.declaredRecords >= 0 && header.declaredRecords != records) {
                header.warnings.add(file + ": the header promises " + header.declaredRecords
                        + " records, but the file holds " + records + "; reading those");
            }
            double onsetS = onsetS(0);
            firstOnsetS = Double.isNaN(onsetS) ? 0 : onsetS;
            gaps = header.format.endsWith("+D") && !header.channels.isEmpty() ? findGaps() : List.of();
            signals = header.channels.stream().map(this::describe).toList();
        } catch (IOException | RuntimeException error) {
            data.close();
            throw error;
        }
    }

    private Signal describe(EdfHeader.Channel channel) {
        double rateHz = channel.perRecord() / header.recordS;
        Run last = runs.get(runs.size() - 1);
        long samples = Math.round(last.onsetS() * rateHz) + (records - last.firstRecord()) * channel.perRecord();
        float one = channel.value(channel.digitalMin());
        float other = channel.value(channel.digitalMax());
        return new Signal(
                channel.label(),
                channel.unit(),
                channel.voltage(),
                rateHz,
                samples,
                Math.min(one, other),
                Math.max(one, other));
    }

    private List<Gap> findGaps() throws IOException {
        int mostPerRecord = header.channels.stream()
                .mapToInt(EdfHeader.Channel::perRecord)
                .max()
                .orElse(1);
        double toleranceS = Math.max(1e-3, 0.5 * header.recordS / mostPerRecord);
        List<Gap> found = new ArrayList<>();
        for (long record = 0; record < records; record++) {
            Run run = runs.get(runs.size() - 1);
            double expectedS = run.onsetS() + (record - run.firstRecord()) * header.recordS;
            double onsetS = onsetS(record) - firstOnsetS;
            if (Double.isNaN(onsetS) || onsetS < expectedS - toleranceS) {
                throw new BadInputException(file + ": record " + (record + 1)
                        + (Double.isNaN(onsetS)
                                ? " does not say when it starts"
                                : " starts before the last has ended"));
            }
            if (onsetS > expectedS + toleranceS) {
                found.add(new Gap(expectedS, onsetS - expectedS));
                runs.add(new Run(record, onsetS));
            }
        }
        return List.copyOf(found);
    }

    /** When a record starts, from the header's second; NaN if it does not say. */
    private double onsetS(long record) throws IOException {
        if (header.annotationChannels.isEmpty()) {
            return Double.NaN;
        }
        String lists = lists(record, header.annotationChannels.get(0));
        Matcher stamp = STAMP.matcher(lists);
        return stamp.lookingAt() && lists.startsWith("\u0014\u0014", stamp.end())
                ? Double.parseDouble(stamp.group(1))
                : Double.NaN;
    }

    private String lists(long record, EdfHeader.Channel channel) throws IOException {
        Limits.require(
                file,
                "bytes of annotations in a record",
                (long) channel.perRecord() * header.sampleBytes,
                Limits.TEXT_BYTES);
        return Text.decode(data.copy(position(record, channel), channel.perRecord() * header.sampleBytes));
    }

    private long position(long record, EdfHeader.Channel channel) {
        return header.headerBytes + record * header.recordBytes + channel.position();
    }

    @Override
    public List<Annotation> annotations() throws IOException {
        List<Annotation> found = new ArrayList<>();
        for (EdfHeader.Channel channel : header.annotationChannels) {
            for (long record = 0; record < records; record++) {
                for (String list : lists(record, channel).split("\0+", -1)) {
                    addAnnotations(list, found);
                    Limits.require(file, "annotations or more", found.size(), Limits.ROWS);
                }
            }
        }
        found.sort(Comparator.comparingDouble(Annotation::onsetS));
        return found;
    }

    private void addAnnotations(String list, List<Annotation> found) {
        double onsetS = Double.NaN;
        double durationS = 0;
        String[] parts = list.split("\u0014", -1);
        for (int i = 0; i < parts.length; i++) {
            // Some recorders leave out the zero between lists, so a stamp with a text after it may come anywhere.
            Matcher stamp = STAMP.matcher(parts[i]);
            if (stamp.matches() && (i == 0 || i + 2 < parts.length)) {
                onsetS = Double.parseDouble(stamp.group(1)) - firstOnsetS;
                durationS = stamp.group(2) == null ? 0 : Double.parseDouble(stamp.group(2));
            } else if (!parts[i].isEmpty() && !Double.isNaN(onsetS)) {
                found.add(new Annotation(onsetS, durationS, parts[i]));
            }
        }
    }

    @Override
    void fill(int signal, long firstSample, int count, float[] into, int offset, int stride) throws IOException {
        EdfHeader.Channel channel = header.channels.get(signal);
        int perRecord = channel.perRecord();
        for (int index = 0; index < runs.size(); index++) {
            Run run = runs.get(index);
            long runStart = Math.round(run.onsetS() * signals.get(signal).rateHz());
            long endRecord = index + 1 < runs.size() ? runs.get(index + 1).firstRecord() : records;
            long end = Math.min(firstSample + count, runStart + (endRecord - run.firstRecord()) * perRecord);
            long sample = Math.max(firstSample, runStart);
            while (sample < end) {
                long within = (sample - runStart) % perRecord;
                int some = (int) Math.min(Math.min(perRecord - within, end - sample), SAMPLES_AT_ONCE);
                long position = position(run.firstRecord() + (sample - runStart) / perRecord, channel);
                ByteBuffer bytes = data.at(position + within * header.sampleBytes, some * header.sampleBytes);
                decode(channel, bytes, some, into, offset + (int) (sample - firstSample) * stride, stride);
                sample += some;
            }
        }
    }

    private void decode(EdfHeader.Channel channel, ByteBuffer bytes, int count, float[] into, int offset, int stride) {
        if (header.sampleBytes == 2) {
            for (int i = 0; i < count; i++) {
                into[offset + i * stride] = channel.value(bytes.getShort(2 * i));
            }
            return;
        }
        int mask = channel.bits() ? 0xFFFFFF : -1;
        for (int i = 0; i < count; i++) {
            into[offset + i * stride] =
                    channel.value(((bytes.getShort(3 * i) & 0xFFFF) | bytes.get(3 * i + 2) << 16) & mask);
        }
    }

    @Override
    public String format() {
        return header.format;
    }

    @Override
    public @Nullable LocalDateTime startedAt() {
        LocalDateTime second = header.startedAt();
        return second == null ? null : second.plusNanos(Math.round(firstOnsetS * 1e9));
    }

    @Override
    public List<Signal> signals() {
        return signals;
    }

    @Override
    public List<Gap> gaps() {
        return gaps;
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(header.warnings);
    }

    @Override
    public void close() throws IOException {
        data.close();
    }
}
