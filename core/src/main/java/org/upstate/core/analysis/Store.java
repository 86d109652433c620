package org.upstate.core.analysis;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.Resampler;

/**
 * The channels at the working rate. The recording is read once, into a scratch file that is laid out channel by
 * channel, so memory does not grow with their number.
 */
final class Store implements Closeable {
    /** Leaves everything up to 50 Hz. */
    private static final double LEAST_RATE_HZ = 125;

    private static final int BLOCK_INPUTS = 1 << 21;
    /** A multiplexed file keeps its last read of this many frames, which then serves every channel. */
    private static final int FRAMES_AT_ONCE = 2048;

    private static final int COPY_SAMPLES = 1 << 16;
    private static final double FLAT_UV = 0.01;

    /** One channel as it is read. */
    private final class Lane {
        final int index;
        final long position;
        final Recording.Signal signal;
        final Resampler resampler;
        /** The seconds that are flat or clipped. */
        final BitSet faulty = new BitSet();

        Lane(int index, int place, Recording.Signal signal) {
            this.index = index;
            this.signal = signal;
            position = (long) place * night.samples * Float.BYTES;
            try {
                resampler = new Resampler(signal.rateHz(), night.rateHz);
            } catch (IllegalArgumentException oddRate) {
                throw new BadInputException(
                        "The channel " + signal.label() + " runs at " + signal.rateHz()
                                + " Hz, out of step with the others; analyse it by itself, with --channel",
                        oddRate);
            }
        }

        long first(int output) {
            return Math.max(0, Math.min(signal.samples() - 1, resampler.firstInput(output)));
        }
    }

    private final Night night;
    private final FileChannel file;
    private final Map<Integer, Lane> lanes = new HashMap<>();

    Store(Night night) throws IOException {
        this.night = night;
        file = FileChannel.open(Files.createTempFile("upstate-analysis", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
    }

    /** The recording's own rate, or the least whole fraction of it that is high enough. */
    static double workingRateHz(double recordedHz) {
        return recordedHz / Math.max(1, Math.floor(recordedHz / LEAST_RATE_HZ));
    }

    /** This thread reads each block while the workers resample the one before. */
    void fill(Recording recording, List<Integer> channels, Workers workers, DoubleConsumer progress)
            throws IOException {
        List<Lane> order = new ArrayList<>();
        for (int channel : channels) {
            Lane lane = new Lane(channel, order.size(), recording.signals().get(channel));
            order.add(lane);
            lanes.put(channel, lane);
        }
        double inputsPerOutput = order.stream()
                .mapToDouble(lane -> lane.signal.rateHz() / night.rateHz)
                .sum();
        int block = (int) Math.max(night.rateHz * 10, BLOCK_INPUTS / inputsPerOutput);
        List<Future<Integer>> running = new ArrayList<>();
        for (int start = 0; start < night.samples; start += block) {
            int first = start;
            int count = Math.min(block, night.samples - start);
            float[][] inputs = read(recording, order, first, count);
            Workers.awaitAll(running);
            running.clear();
            for (int i = 0; i < inputs.length; i++) {
                Lane lane = order.get(i);
                float[] input = inputs[i];
                running.add(workers.start(() -> keep(lane, input, first, count)));
            }
            progress.accept((double) start / night.samples);
        }
        Workers.awaitAll(running);
    }

    private static float[][] read(Recording recording, List<Lane> order, int first, int count) throws IOException {
        float[][] inputs = new float[order.size()][];
        int longest = 0;
        for (int i = 0; i < inputs.length; i++) {
            Lane lane = order.get(i);
            long end = Math.min(lane.signal.samples(), lane.resampler.endInput(first + count - 1L));
            inputs[i] = new float[(int) (end - lane.first(first))];
            longest = Math.max(longest, inputs[i].length);
        }
        for (int done = 0; done < longest; done += FRAMES_AT_ONCE) {
            for (int i = 0; i < inputs.length; i++) {
                int some = Math.min(FRAMES_AT_ONCE, inputs[i].length - done);
                if (some > 0) {
                    recording.read(order.get(i).index, order.get(i).first(first) + done, some, inputs[i], done, 1);
                }
            }
        }
        return inputs;
    }

    private int keep(Lane lane, float[] input, int first, int count) throws IOException {
        findFaults(lane, input, lane.first(first));
        // An amplifier's offset of millivolts would otherwise leak through the resampler's ripple.
        float offset = 0;
        for (int i = 0; i < input.length && offset == 0; i++) {
            offset = Float.isFinite(input[i]) ? input[i] : 0;
        }
        for (int i = 0; i < input.length; i++) {
            input[i] -= offset;
        }
        float[] output = lane.resampler.part(input, lane.first(first), first, count);
        for (int i = 0; i < count; i++) {
            output[i] = Float.isFinite(output[i]) ? output[i] + offset : Float.NaN;
        }
        ByteBuffer bytes = ByteBuffer.allocate(count * Float.BYTES).order(ByteOrder.nativeOrder());
        bytes.asFloatBuffer().put(output);
        while (bytes.hasRemaining()) {
            file.write(bytes, lane.position + (long) first * Float.BYTES + bytes.position());
        }
        return count;
    }

    private static void findFaults(Lane lane, float[] input, long firstInput) {
        double rateHz = lane.signal.rateHz();
        float lowest = (float) lane.signal.lowest();
        float highest = (float) lane.signal.highest();
        for (int second = (int) (firstInput / rateHz); second * rateHz < firstInput + input.length; second++) {
            int from = (int) Math.max(0, second * rateHz - firstInput);
            int to = (int) Math.min(input.length, (second + 1) * rateHz - firstInput);
            int clipped = 0;
            for (int i = from; i < to; i++) {
                clipped += input[i] <= lowest || input[i] >= highest ? 1 : 0;
            }
            int moved = from;
            while (moved < to && Math.abs(input[moved] - input[from]) < FLAT_UV) {
                moved++;
            }
            // Many programs set a file's range to its own extremes, so one sample at the limit is no clipping.
            if (clipped > 2 || (moved == to && to - from >= rateHz / 2)) {
                lane.faulty.set(second);
            }
        }
    }

    /** The seconds in which this channel is flat or clipped. */
    BitSet faultySeconds(int channel) {
        return Objects.requireNonNull(lanes.get(channel)).faulty;
    }

    /** Adds a channel, times a weight, to a sum that starts at this sample. Any thread may call it. */
    void add(int channel, double weight, int first, float[] sum) throws IOException {
        long position = Objects.requireNonNull(lanes.get(channel)).position + (long) first * Float.BYTES;
        float[] values = new float[Math.min(sum.length, COPY_SAMPLES)];
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.nativeOrder());
        float factor = (float) weight;
        for (int done = 0; done < sum.length; done += values.length) {
            int some = Math.min(values.length, sum.length - done);
            bytes.clear().limit(some * Float.BYTES);
            while (bytes.hasRemaining()) {
                if (file.read(bytes, position + (long) done * Float.BYTES + bytes.position()) < 0) {
                    throw new EOFException("The analysis's scratch file is cut short");
                }
            }
            bytes.flip().asFloatBuffer().get(values, 0, some);
            for (int i = 0; i < some; i++) {
                sum[done + i] += factor * values[i];
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
