package org.upstate.agent.stimulus;

import java.util.Arrays;
import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Sound;
import org.upstate.core.signal.Iir;

/**
 * A mono sound, matched in loudness: its A-weighted RMS over its loudest 125 ms is 1. To play it at a level, multiply
 * by the RMS that gives that level on the bed's output.
 */
public final class Clip {
    public static final int RATE_HZ = 48_000;

    /** A sound level meter's "fast" time. */
    private static final int LOUDNESS_FRAMES = RATE_HZ / 8;
    /** A click or a rumble has little weighted RMS for its peak; it is turned down so that the peak stays within 20 dB. */
    private static final double HIGHEST_PEAK = 10;

    private final float[] samples;

    private Clip(float[] samples) {
        this.samples = samples;
    }

    /** Reads or synthesises a sound, and the one that follows it. */
    public static Clip of(Sound sound) {
        float[] own = matched(
                sound.source() instanceof Sound.Synthesised recipe
                        ? Synthesiser.render(recipe, sound.name().hashCode())
                        : WavFile.read(((Sound.Wav) sound.source()).file()));
        Sound next = sound.followedBy();
        if (next == null) {
            return new Clip(own);
        }
        float[] after = of(next).samples;
        float[] both = Arrays.copyOf(own, own.length + after.length);
        System.arraycopy(after, 0, both, own.length, after.length);
        return new Clip(both);
    }

    /** White noise to be played in a loop. */
    public static Clip background() {
        Sound.Noise white = new Sound.Noise(new Range(20, 20_000), false);
        return new Clip(matched(Synthesiser.render(new Sound.Synthesised(white, 20, 0, 0, 0), 0)));
    }

    public int frames() {
        return samples.length;
    }

    public float sample(int frame) {
        return samples[frame];
    }

    public double durationS() {
        return (double) samples.length / RATE_HZ;
    }

    private static float[] matched(float[] raw) {
        Iir weighting = Iir.lowPass(1, 12_194, RATE_HZ).then(Iir.lowPass(1, 12_194, RATE_HZ));
        for (double poleHz : new double[] {20.6, 20.6, 107.7, 737.9}) {
            weighting = weighting.then(Iir.highPass(1, poleHz, RATE_HZ));
        }
        int window = Math.min(LOUDNESS_FRAMES, raw.length);
        double[] squares = new double[window];
        double sum = 0;
        double loudest = 0;
        double peak = 0;
        for (int i = 0; i < raw.length; i++) {
            double weighted = weighting.step(raw[i]);
            sum += weighted * weighted - squares[i % window];
            squares[i % window] = weighted * weighted;
            loudest = Math.max(loudest, sum);
            peak = Math.max(peak, Math.abs(raw[i]));
        }
        double rms = Math.sqrt(loudest / window) / weighting.response(1000).abs();
        float gain = (float) (1 / Math.max(rms, peak / HIGHEST_PEAK));
        for (int i = 0; i < raw.length; i++) {
            raw[i] *= gain;
        }
        return raw;
    }
}
