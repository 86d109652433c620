package org.upstate.core.sound;

import static org.upstate.core.sound.Samples.RATE_HZ;

import java.util.Random;
import org.jtransforms.fft.FloatFFT_1D;
import org.upstate.core.protocol.Sound;

/** Makes the samples of a synthesised sound, at no particular level. */
final class Synthesiser {
    /** Enough frames that the narrowest band of noise still has a line in it. */
    private static final int LEAST_NOISE_FRAMES = 1 << 13;

    private Synthesiser() {}

    static float[] render(Sound.Synthesised sound, long seed) {
        float[] samples = new float[(int) Math.round(sound.durationS() * RATE_HZ)];
        if (sound.timbre() instanceof Sound.Partials partials) {
            addPartials(partials, samples);
        } else {
            addNoise((Sound.Noise) sound.timbre(), samples, new Random(seed));
        }
        double rampFrames = Math.max(1, sound.rampS() * RATE_HZ);
        for (int i = 0; i < samples.length; i++) {
            double gain = Math.min(1, Math.min(i + 1, samples.length - i) / rampFrames);
            if (sound.modulationHz() > 0) {
                gain *= 1
                        - sound.modulationDepth()
                                * (1 - Math.cos(2 * Math.PI * sound.modulationHz() * i / RATE_HZ))
                                / 2;
            }
            samples[i] *= (float) gain;
        }
        return samples;
    }

    private static void addPartials(Sound.Partials partials, float[] samples) {
        for (int k = 0; k <= partials.harmonics(); k++) {
            double amplitude = partials.firstAmplitude()
                    + (partials.lastAmplitude() - partials.firstAmplitude()) * k / Math.max(1, partials.harmonics());
            double stepRad = 2 * Math.PI * partials.fundamentalHz() * (k + 1) / RATE_HZ;
            for (int i = 0; i < samples.length; i++) {
                samples[i] += (float) (amplitude * Math.sin(stepRad * i));
            }
        }
    }

    /** Drawn in the frequency domain, so that the band's edges and the pink slope are exact. */
    private static void addNoise(Sound.Noise noise, float[] samples, Random random) {
        int size = Math.max(LEAST_NOISE_FRAMES, Integer.highestOneBit(samples.length) * 2);
        float[] spectrum = new float[size];
        int first = (int) Math.round(noise.bandHz().low() * size / RATE_HZ);
        int last = (int) Math.round(noise.bandHz().high() * size / RATE_HZ);
        for (int bin = first; bin <= last; bin++) {
            double amplitude = noise.pink() ? 1 / Math.sqrt(bin) : 1;
            double phaseRad = 2 * Math.PI * random.nextDouble();
            spectrum[2 * bin] = (float) (amplitude * Math.cos(phaseRad));
            spectrum[2 * bin + 1] = (float) (amplitude * Math.sin(phaseRad));
        }
        new FloatFFT_1D(size).realInverse(spectrum, false);
        System.arraycopy(spectrum, 0, samples, 0, samples.length);
    }
}
