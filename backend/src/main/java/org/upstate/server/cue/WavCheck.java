package org.upstate.server.cue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.upstate.core.BadInputException;

/** Refuses at the desk a file that the bedside would refuse at night. */
final class WavCheck {
    private static final int LONGEST_S = 30;
    private static final double SILENCE = 1e-4;

    private WavCheck() {}

    static double durationS(String path, byte[] file) {
        try (AudioInputStream stored = AudioSystem.getAudioInputStream(new ByteArrayInputStream(file))) {
            if (!AudioSystem.getAudioFileFormat(new ByteArrayInputStream(file))
                    .getType()
                    .equals(AudioFileFormat.Type.WAVE)) {
                throw new UnsupportedAudioFileException();
            }
            AudioFormat format = stored.getFormat();
            double durationS = stored.getFrameLength() / (double) format.getFrameRate();
            if (stored.getFrameLength() * format.getFrameSize() > file.length) {
                throw new BadInputException(path + ": is cut off before the end that its header gives.");
            }
            if (durationS > LONGEST_S) {
                throw new BadInputException(
                        path + ": lasts " + Math.round(durationS) + " s; allowed: " + LONGEST_S + " s.");
            }
            double peak = peakOfMix(stored);
            if (!Double.isFinite(peak) || peak < SILENCE) {
                throw new BadInputException(
                        path + (peak < SILENCE ? ": is silent." : ": holds values that are not numbers."));
            }
            return durationS;
        } catch (UnsupportedAudioFileException | IllegalArgumentException | IOException error) {
            throw new BadInputException(path + ": is not an uncompressed WAV file.", error);
        }
    }

    private static double peakOfMix(AudioInputStream stored) throws IOException {
        int channels = stored.getFormat().getChannels();
        float rateHz = stored.getFormat().getSampleRate();
        AudioFormat floats = new AudioFormat(
                AudioFormat.Encoding.PCM_FLOAT, rateHz, Float.SIZE, channels, Float.BYTES * channels, rateHz, true);
        ByteBuffer samples =
                ByteBuffer.wrap(AudioSystem.getAudioInputStream(floats, stored).readAllBytes());
        double peak = 0;
        while (samples.remaining() >= floats.getFrameSize()) {
            double sum = 0;
            for (int channel = 0; channel < channels; channel++) {
                sum += samples.getFloat();
            }
            peak = Math.max(peak, Math.abs(sum / channels));
        }
        return peak;
    }
}
