package org.upstate.core.sound;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.upstate.core.protocol.Sound;
import org.upstate.core.signal.Iir;

/** Mono sounds, matched in loudness: the A-weighted RMS over the loudest 125 ms is 1. */
public final class Samples {
    public static final int RATE_HZ = 48_000;

    /** A sound level meter's "fast" time. */
    private static final int LOUDNESS_FRAMES = RATE_HZ / 8;
    /** A click or a rumble has little weighted RMS for its peak; it is turned down so that the peak stays within 20 dB. */
    private static final double HIGHEST_PEAK = 10;

    private Samples() {}

    /** Reads or synthesises a sound, without the one that follows it. */
    public static float[] of(Sound sound) {
        return sound.source() instanceof Sound.Synthesised recipe
                ? of(recipe, sound.name().hashCode())
                : matched(WavFile.read(((Sound.Wav) sound.source()).file()));
    }

    public static float[] of(Sound.Synthesised recipe, long seed) {
        return matched(Synthesiser.render(recipe, seed));
    }

    /** A WAV file that is not on this disk. */
    public static float[] of(Path name, byte[] wav) {
        return matched(WavFile.read(name, new ByteArrayInputStream(wav), wav.length));
    }

    /** A 16-bit WAV file, at the one gain that clips no matched sound. */
    public static byte[] wav(float[] samples) {
        int bytes = samples.length * Short.BYTES;
        ByteBuffer file = ByteBuffer.allocate(44 + bytes).order(ByteOrder.LITTLE_ENDIAN);
        file.put("RIFF".getBytes(StandardCharsets.US_ASCII)).putInt(36 + bytes);
        file.put("WAVEfmt ".getBytes(StandardCharsets.US_ASCII)).putInt(16);
        file.putShort((short) 1).putShort((short) 1).putInt(RATE_HZ).putInt(RATE_HZ * Short.BYTES);
        file.putShort((short) Short.BYTES).putShort((short) Short.SIZE);
        file.put("data".getBytes(StandardCharsets.US_ASCII)).putInt(bytes);
        for (float sample : samples) {
            file.putShort((short) Math.round(sample / HIGHEST_PEAK * Short.MAX_VALUE));
        }
        return file.array();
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
