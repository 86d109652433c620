package org.upstate.agent.preflight;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** Measures every channel over windows of two seconds. One thread feeds it, and it allocates only as a window ends. */
public final class LeadMeter {
    public static final double WINDOW_S = 2;

    private static final double[] MAINS_HZ = {50, 60};
    private static final double FLAT_WITHIN_UV = 0.5;
    private static final double MOST_CLIPPED = 0.01;

    /**
     * One channel in one window.
     *
     * @param fault {@code missing}, {@code clipped} or {@code flat}; null if it is none of them
     * @param rmsUv around its offset and drift
     * @param mainsUv the RMS at {@code mainsHz}, the stronger of 50 and 60 Hz; 0 when the rate is too low to tell
     */
    public record Reading(@Nullable String fault, double rmsUv, double mainsUv, double mainsHz) {}

    /** The leads in the stream's order. */
    public record Window(double startS, List<Reading> leads) {}

    private final StreamInfo stream;
    private final Consumer<Window> consumer;
    private final float[][] uv;
    private final double[][] cosines;
    private final double[][] sines;
    private int held;
    private long nextSample;

    public LeadMeter(StreamInfo stream, Consumer<Window> consumer) {
        this.stream = stream;
        this.consumer = consumer;
        int length = (int) Math.round(WINDOW_S * stream.rateHz());
        uv = new float[stream.channels().size()][length];
        cosines = table(length, Math::cos);
        sines = table(length, Math::sin);
    }

    public void take(SampleBlock block) {
        held = block.firstSample() == nextSample ? held : 0;
        nextSample = block.firstSample();
        for (int frame = 0; frame < block.frames(); frame++) {
            for (int channel = 0; channel < uv.length; channel++) {
                uv[channel][held] = block.uv()[frame * uv.length + channel];
            }
            nextSample++;
            if (++held == uv[0].length) {
                consumer.accept(new Window(
                        (nextSample - held) / stream.rateHz(),
                        IntStream.range(0, uv.length).mapToObj(this::read).toList()));
                held = 0;
            }
        }
    }

    private Reading read(int channel) {
        float[] samples = uv[channel];
        StreamInfo.Channel range = stream.channels().get(channel);
        int count = samples.length;
        double middle = (count - 1) / 2.0;
        double mean = 0;
        double slope = 0;
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        int clipped = 0;
        for (int i = 0; i < count; i++) {
            mean += samples[i];
            slope += samples[i] * (i - middle);
            lowest = Math.min(lowest, samples[i]);
            highest = Math.max(highest, samples[i]);
            clipped += samples[i] <= (float) range.lowestUv() || samples[i] >= (float) range.highestUv() ? 1 : 0;
        }
        if (!Double.isFinite(mean)) {
            return new Reading("missing", 0, 0, 0);
        }
        if (clipped > MOST_CLIPPED * count || highest - lowest < FLAT_WITHIN_UV) {
            return new Reading(clipped > MOST_CLIPPED * count ? "clipped" : "flat", 0, 0, 0);
        }
        mean /= count;
        slope /= count * ((double) count * count - 1) / 12;
        Reading strongest = null;
        for (int mains = 0; mains < MAINS_HZ.length; mains++) {
            double power = 0;
            double real = 0;
            double imaginary = 0;
            for (int i = 0; i < count; i++) {
                double rest = samples[i] - mean - slope * (i - middle);
                power += rest * rest;
                real += rest * cosines[mains][i];
                imaginary += rest * sines[mains][i];
            }
            double mainsUv =
                    stream.rateHz() > 2 * MAINS_HZ[mains] ? Math.sqrt(2) * Math.hypot(real, imaginary) / count : 0;
            if (strongest == null || mainsUv > strongest.mainsUv()) {
                strongest = new Reading(null, Math.sqrt(power / count), mainsUv, MAINS_HZ[mains]);
            }
        }
        return Objects.requireNonNull(strongest);
    }

    private double[][] table(int length, DoubleUnaryOperator wave) {
        return Arrays.stream(MAINS_HZ)
                .mapToObj(hz -> IntStream.range(0, length)
                        .mapToDouble(i -> wave.applyAsDouble(2 * Math.PI * hz * i / stream.rateHz()))
                        .toArray())
                .toArray(double[][]::new);
    }
}
