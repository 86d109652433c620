package org.upstate.agent.stimulus;

import java.util.Arrays;
import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Sound;
import org.upstate.core.sound.Samples;

/**
 * A mono sound, matched in loudness: its A-weighted RMS over its loudest 125 ms is 1. To play it at a level, multiply
 * by the RMS that gives that level on the bed's output.
 */
public final class Clip {
    public static final int RATE_HZ = Samples.RATE_HZ;

    private final float[] samples;

    private Clip(float[] samples) {
        this.samples = samples;
    }

    /** Reads or synthesises a sound, and the one that follows it. */
    public static Clip of(Sound sound) {
        float[] own = Samples.of(sound);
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
        return new Clip(Samples.of(new Sound.Synthesised(white, 20, 0, 0, 0), 0));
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
}
