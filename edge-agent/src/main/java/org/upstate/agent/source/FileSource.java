package org.upstate.agent.source;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** A recording as a stream, as fast as it is read. Slower channels hold each sample until their next is due. */
public final class FileSource implements Source {
    private static final int CHUNK_FRAMES = 2048;

    private final Recording recording;
    private final int[] signals;
    private final StreamInfo info;
    private final long samples;
    private final float[] chunk;
    private final float[] slower = new float[CHUNK_FRAMES + 1];
    private long chunkStart;
    private long chunkEnd;
    private long next;
    private int nextGap;

    private FileSource(Path file, Recording recording, Predicate<String> wanted) {
        this.recording = recording;
        List<Recording.Signal> all = recording.signals();
        signals = IntStream.range(0, all.size())
                .filter(index ->
                        all.get(index).voltage() && wanted.test(all.get(index).label()))
                .toArray();
        List<Recording.Signal> chosen =
                Arrays.stream(signals).mapToObj(all::get).toList();
        Recording.Signal fastest = chosen.stream()
                .max(Comparator.comparingDouble(Recording.Signal::rateHz))
                .orElseThrow(() -> new BadInputException(file + ": has none of the channels needed; "
                        + (voltages(recording).isEmpty()
                                ? "it holds no voltages"
                                : "it has " + String.join(", ", voltages(recording)))));
        samples = fastest.samples();
        info = new StreamInfo(
                file.toString(),
                fastest.rateHz(),
                chosen.stream()
                        .map(signal -> new StreamInfo.Channel(signal.label(), signal.lowest(), signal.highest()))
                        .toList());
        chunk = new float[CHUNK_FRAMES * signals.length];
    }

    /** Streams the voltage channels whose labels are wanted, in the file's order, at the highest of their rates. */
    public static FileSource open(Path file, Predicate<String> wantedLabels) throws IOException {
        Recording recording = Recording.open(file);
        try {
            return new FileSource(file, recording, wantedLabels);
        } catch (RuntimeException error) {
            recording.close();
            throw error;
        }
    }

    /** The labels of a file's voltage channels. */
    public static List<String> labels(Path file) throws IOException {
        try (Recording recording = Recording.open(file)) {
            return voltages(recording);
        }
    }

    private static List<String> voltages(Recording recording) {
        return recording.signals().stream()
                .filter(Recording.Signal::voltage)
                .map(Recording.Signal::label)
                .toList();
    }

    @Override
    public StreamInfo info() {
        return info;
    }

    /** The stream's length in frames, gaps included. */
    public long samples() {
        return samples;
    }

    /** What the user should be told about the file, such as a cut-off end. */
    public List<String> warnings() {
        return recording.warnings();
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        List<Recording.Gap> gaps = recording.gaps();
        while (nextGap < gaps.size() && gaps.get(nextGap).firstSample(info.rateHz()) <= next) {
            next = Math.max(next, gaps.get(nextGap++).endSample(info.rateHz()));
        }
        if (next >= samples) {
            return false;
        }
        long first = next;
        long end = Math.min(samples, first + block.capacityFrames());
        if (nextGap < gaps.size()) {
            end = Math.min(end, gaps.get(nextGap).firstSample(info.rateHz()));
        }
        int channels = signals.length;
        while (next < end) {
            if (next >= chunkEnd) {
                load();
            }
            int frames = (int) (Math.min(end, chunkEnd) - next);
            System.arraycopy(
                    chunk,
                    (int) (next - chunkStart) * channels,
                    block.uv(),
                    (int) (next - first) * channels,
                    frames * channels);
            next += frames;
        }
        block.holds(first, (int) (end - first));
        return true;
    }

    private void load() throws IOException {
        int frames = (int) Math.min(CHUNK_FRAMES, samples - next);
        chunkStart = next;
        chunkEnd = next + frames;
        for (int channel = 0; channel < signals.length; channel++) {
            Recording.Signal signal = recording.signals().get(signals[channel]);
            if (signal.rateHz() == info.rateHz()) {
                recording.read(signals[channel], next, frames, chunk, channel, signals.length);
                continue;
            }
            long first = latest(signal, next);
            recording.read(signals[channel], first, (int) (latest(signal, chunkEnd - 1) - first + 1), slower, 0, 1);
            for (int frame = 0; frame < frames; frame++) {
                chunk[frame * signals.length + channel] = slower[(int) (latest(signal, next + frame) - first)];
            }
        }
    }

    /** The signal's last sample at or before this frame. */
    private long latest(Recording.Signal signal, long frame) {
        return Math.min(signal.samples() - 1, (long) (frame * signal.rateHz() / info.rateHz() + 1e-6));
    }

    @Override
    public void close() throws IOException {
        recording.close();
    }
}
