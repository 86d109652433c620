package org.upstate.server.viewer;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.Iir;

/**
 * Reads, derives, filters and thins one page. A masked stretch is taken out first, so that nothing of it rings into its
 * neighbours. An agent's channels all have one rate.
 */
final class SignalPage {
    private static final double LONGEST_MARGIN_S = 15;
    private static final double NOTCH_Q = 15;
    /** Few enough that every channel is read from one buffer of the file. */
    private static final int FRAMES_AT_ONCE = 1024;
    /** Of the rate. A filter above this has nothing left to do. */
    private static final double HIGHEST_CUTOFF = 0.48;

    private final PageRequest request;
    private final double rateHz;
    private final int margin;
    private final int length;
    private final long first;
    private final float[][] samples;

    private SignalPage(Recording recording, PageRequest request) {
        this.request = request;
        rateHz = recording.signals().get(0).rateHz();
        double marginS = request.traces().stream()
                .mapToDouble(trace -> trace.highPassHz() == 0 ? 1 : Math.max(1, 1.5 / trace.highPassHz()))
                .max()
                .orElse(1);
        margin = (int) (Math.min(LONGEST_MARGIN_S, marginS) * rateHz);
        length = (int) Math.max(1, Math.round(request.durationS() * rateHz));
        first = Math.round(request.fromS() * rateHz) - margin;
        samples = new float[recording.signals().size()][];
    }

    /**
     * For each trace a count, and then that many values spread evenly over the page, as little-endian int32 and float32.
     * With more than two samples to a column they are each column's extremes, in their order. NaN is missing or masked.
     */
    static byte[] of(Recording recording, PageRequest request, List<Stretch> masks) throws IOException {
        SignalPage page = new SignalPage(recording, request);
        page.read(recording);
        masks.forEach(page::mask);
        return page.write();
    }

    private void read(Recording recording) throws IOException {
        int[] channels = request.channels();
        for (int channel : channels) {
            samples[channel] = new float[length + 2 * margin];
            Arrays.fill(samples[channel], Float.NaN);
        }
        long end = Math.min(recording.signals().get(0).samples(), first + length + 2L * margin);
        for (long at = Math.max(0, first); at < end; at += FRAMES_AT_ONCE) {
            for (int channel : channels) {
                recording.read(
                        channel, at, (int) Math.min(FRAMES_AT_ONCE, end - at), samples[channel], (int) (at - first), 1);
            }
        }
    }

    private void mask(Stretch mask) {
        double from = Math.max(0, Math.floor(mask.onsetS() * rateHz) - first);
        double to = Math.min(length + 2 * margin, Math.ceil((mask.onsetS() + mask.durationS()) * rateHz) - first);
        for (int channel = 0; from < to && channel < samples.length; channel++) {
            if (samples[channel] != null) {
                Arrays.fill(samples[channel], (int) from, (int) to, Float.NaN);
            }
        }
    }

    private byte[] write() {
        int count = Math.min(length, 2 * request.columns());
        ByteBuffer out =
                ByteBuffer.allocate(4 * (1 + count) * request.traces().size()).order(ByteOrder.LITTLE_ENDIAN);
        float[] reference = mean(request.reference());
        double[] values = new double[length + 2 * margin];
        double[] scratch = new double[values.length];
        for (PageRequest.Trace trace : request.traces()) {
            float[] channel = samples[trace.channel()];
            float[] against = trace.against() >= 0 ? samples[trace.against()] : reference;
            for (int i = 0; i < values.length; i++) {
                values[i] = trace.against() == PageRequest.AS_RECORDED ? channel[i] : (double) channel[i] - against[i];
            }
            filterBetweenGaps(filter(trace), values, scratch);
            out.putInt(count);
            if (count == length) {
                for (int i = 0; i < length; i++) {
                    out.putFloat((float) values[margin + i]);
                }
            } else {
                thin(values, out);
            }
        }
        return out.array();
    }

    private float[] mean(List<Integer> channels) {
        float[] mean = new float[length + 2 * margin];
        for (int channel : channels) {
            for (int i = 0; i < mean.length; i++) {
                mean[i] += samples[channel][i] / channels.size();
            }
        }
        return mean;
    }

    private Iir filter(PageRequest.Trace trace) {
        Iir filter = Iir.identity(rateHz);
        if (applies(trace.highPassHz())) {
            filter = filter.then(Iir.highPass(2, trace.highPassHz(), rateHz));
        }
        if (applies(trace.lowPassHz())) {
            filter = filter.then(Iir.lowPass(4, trace.lowPassHz(), rateHz));
        }
        return applies(request.notchHz()) ? filter.then(Iir.notch(request.notchHz(), NOTCH_Q, rateHz)) : filter;
    }

    private boolean applies(double cutoffHz) {
        return cutoffHz > 0 && cutoffHz < HIGHEST_CUTOFF * rateHz;
    }

    private static void filterBetweenGaps(Iir filter, double[] values, double[] scratch) {
        int start = 0;
        for (int end = 0; end <= values.length; end++) {
            if (end == values.length || !Double.isFinite(values[end])) {
                System.arraycopy(values, start, scratch, 0, end - start);
                filter.zeroPhase(scratch, end - start);
                System.arraycopy(scratch, 0, values, start, end - start);
                start = end + 1;
            }
        }
    }

    private void thin(double[] values, ByteBuffer out) {
        for (long column = 0; column < request.columns(); column++) {
            int from = margin + (int) (column * length / request.columns());
            int to = margin + (int) ((column + 1) * length / request.columns());
            int low = from;
            int high = from;
            for (int i = from + 1; i < to; i++) {
                low = values[i] < values[low] ? i : low;
                high = values[i] > values[high] ? i : high;
            }
            out.putFloat((float) values[Math.min(low, high)]).putFloat((float) values[Math.max(low, high)]);
        }
    }
}
