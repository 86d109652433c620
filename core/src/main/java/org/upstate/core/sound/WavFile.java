package org.upstate.core.sound;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.upstate.core.BadInputException;

/** Reads a WAV file of any rate, depth and channel count as mono at the output's rate. */
final class WavFile {
    private static final int LONGEST_S = 30;

    private WavFile() {}

    static float[] read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(file + ": no such sound file");
        }
        try {
            return read(file, Files.newInputStream(file), Files.size(file));
        } catch (IOException error) {
            throw new BadInputException(file + ": cannot be read: " + error.getMessage(), error);
        }
    }

    /** Closes the content. The path is for messages. */
    static float[] read(Path file, InputStream content, long size) {
        try (content;
                AudioInputStream stored = AudioSystem.getAudioInputStream(new BufferedInputStream(content))) {
            AudioFormat format = stored.getFormat();
            double durationS = (double) stored.getFrameLength() / format.getFrameRate();
            if (durationS > LONGEST_S) {
                throw new BadInputException(
                        file + ": lasts " + Math.round(durationS) + " s; allowed: " + LONGEST_S + " s");
            }
            if (stored.getFrameLength() * format.getFrameSize() > size) {
                throw new BadInputException(file + ": is cut off before the end that its header gives");
            }
            int channels = format.getChannels();
            AudioFormat wanted = new AudioFormat(
                    AudioFormat.Encoding.PCM_FLOAT,
                    Samples.RATE_HZ,
                    Float.SIZE,
                    channels,
                    Float.BYTES * channels,
                    Samples.RATE_HZ,
                    true);
            ByteBuffer bytes = ByteBuffer.wrap(
                    AudioSystem.getAudioInputStream(wanted, stored).readAllBytes());
            int frames =
                    (int) Math.min(Math.round(durationS * Samples.RATE_HZ), bytes.remaining() / wanted.getFrameSize());
            return mixDown(file, bytes, frames, channels);
        } catch (UnsupportedAudioFileException | IllegalArgumentException error) {
            throw new BadInputException(file + ": is not an uncompressed WAV file", error);
        } catch (IOException error) {
            throw new BadInputException(file + ": cannot be read: " + error.getMessage(), error);
        }
    }

    private static float[] mixDown(Path file, ByteBuffer bytes, int frames, int channels) {
        float[] mono = new float[frames];
        float peak = 0;
        for (int frame = 0; frame < frames; frame++) {
            for (int channel = 0; channel < channels; channel++) {
                mono[frame] += bytes.getFloat() / channels;
            }
            peak = Math.max(peak, Math.abs(mono[frame]));
        }
        if (!Float.isFinite(peak) || peak < 1e-4) {
            throw new BadInputException(
                    file + (Float.isFinite(peak) ? ": is silent" : ": holds values that are not numbers"));
        }
        return mono;
    }
}
