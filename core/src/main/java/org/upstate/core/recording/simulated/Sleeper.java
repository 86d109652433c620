package org.upstate.core.recording.simulated;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/**
 * An endless synthetic night. A seed and the same stimuli give the same EEG, whatever the rate, the number of channels
 * and the size of the blocks. One thread uses it.
 */
public final class Sleeper {
    /** The simulated amplifier clips at plus and minus this. */
    public static final int RANGE_UV = 3200;

    private static final int MOST_CHANNELS = 256;
    private static final int GENERATORS = Generator.values().length;

    private final StreamInfo info;
    private final Head head;
    private final int channels;
    private final double[][] weights;
    private final double[] generators = new double[GENERATORS];
    private final SplittableRandom[] noise;
    private final double[] slowNoise;
    private final double[] fastNoise;
    /** The last four ticks of every channel, oldest first. */
    private final double[][] ticks;

    private long ticksMade;
    private long sample;

    public Sleeper(long seed, int channels, double rateHz, Stage start) {
        this(seed, channels, rateHz, start, event -> {});
    }

    /** @param truth told of each wave, spindle, arousal and artefact as it is planned, a second or so ahead */
    public Sleeper(long seed, int channels, double rateHz, Stage start, Consumer<Event> truth) {
        if (channels < 1 || channels > MOST_CHANNELS) {
            throw new BadInputException("a simulated sleeper has 1 to " + MOST_CHANNELS + " channels, not " + channels);
        }
        if (!(rateHz >= 50 && rateHz <= 20_000)) {
            throw new BadInputException("a simulated sleeper's rate is 50 to 20000 Hz, not " + rateHz);
        }
        this.channels = channels;
        info = new StreamInfo(
                "simulated sleeper " + seed,
                rateHz,
                IntStream.range(0, channels)
                        .mapToObj(channel -> new StreamInfo.Channel(Montage.label(channel), -RANGE_UV, RANGE_UV))
                        .toList());
        SplittableRandom seeds = new SplittableRandom(seed);
        head = new Head(start, seeds, truth);
        weights = IntStream.range(0, channels).mapToObj(Montage::weights).toArray(double[][]::new);
        noise = new SplittableRandom[channels];
        Arrays.setAll(noise, channel -> seeds.split());
        slowNoise = new double[channels];
        fastNoise = new double[channels];
        ticks = new double[4][channels];
    }

    public StreamInfo info() {
        return info;
    }

    /** Fills the block with this many further frames. */
    public void fill(SampleBlock block, int frames) {
        block.holds(sample, frames);
        float[] uv = block.uv();
        for (int frame = 0; frame < frames; frame++) {
            double position = sample++ * Track.TICK_HZ / info.rateHz();
            long whole = (long) position;
            while (ticksMade < whole + 3) {
                tick();
            }
            // Cubic Lagrange interpolation between the middle two ticks.
            double t = position - whole;
            double a = -t * (t - 1) * (t - 2) / 6;
            double b = (t + 1) * (t - 1) * (t - 2) / 2;
            double c = -(t + 1) * t * (t - 2) / 2;
            double d = (t + 1) * t * (t - 1) / 6;
            for (int channel = 0; channel < channels; channel++) {
                double value =
                        a * ticks[0][channel] + b * ticks[1][channel] + c * ticks[2][channel] + d * ticks[3][channel];
                uv[frame * channels + channel] =
                        (float) (value > RANGE_UV ? RANGE_UV : value < -RANGE_UV ? -RANGE_UV : value);
            }
        }
    }

    /** Plays a sound. Up to about 50 dB SPL it only evokes waves; louder, it arouses and then wakes the sleeper. */
    public void hear(double onsetS, double levelDb) {
        head.hear(onsetS, levelDb, 0);
    }

    /**
     * Plays a sound that was learned with one hand. A lateralised motor pattern follows: at 0.8 s in wake, as in imagery,
     * and at 1 s in REM, or in N2 and N3 if a slow wave was rising. In sleep the truth is told of a {@code reactivation}.
     */
    public void hearLearned(double onsetS, double levelDb, boolean leftHand) {
        head.hear(onsetS, levelDb, leftHand ? -1 : 1);
    }

    /**
     * Passes a current, in place of any earlier one. It leaves an artefact, and changes the size of the next slow waves.
     *
     * @param milliamperes a function of the time since the onset, which is 0 once the current has ended
     */
    public void current(double onsetS, DoubleUnaryOperator milliamperes) {
        head.current(onsetS, milliamperes);
    }

    /** The true stages so far. */
    public Hypnogram hypnogram() {
        double endS = sample / info.rateHz();
        return new Hypnogram(head.stagesUntil(endS).spans().stream()
                .filter(span -> span.onsetS() < endS)
                .toList());
    }

    private void tick() {
        head.next(generators);
        double[] newest = ticks[0];
        System.arraycopy(ticks, 1, ticks, 0, 3);
        ticks[3] = newest;
        for (int channel = 0; channel < channels; channel++) {
            // Each electrode's own noise, roughly 1/f, of about 2.5 microvolts.
            double white = noise[channel].nextDouble() - 0.5;
            slowNoise[channel] = 0.98 * slowNoise[channel] + 1.3 * white;
            fastNoise[channel] = 0.75 * fastNoise[channel] + 1.3 * white;
            double uv = slowNoise[channel] + fastNoise[channel];
            double[] mix = weights[channel];
            for (int generator = 0; generator < GENERATORS; generator++) {
                uv += mix[generator] * generators[generator];
            }
            newest[channel] = uv;
        }
        ticksMade++;
    }
}
