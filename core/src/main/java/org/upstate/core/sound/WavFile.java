package org.upstate.core.sound;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;

/** Reads a WAV file of any rate, depth and channel count as mono at the output's rate. */
final class WavFile {
    private static final int LOWEST_HZ = 1000;
    private static final int HIGHEST_HZ = 768_000;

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
                AudioInputStream stored = open(new BufferedInputStream(content))) {
            AudioFormat format = stored.getFormat();
            Limits.require(file, "channels", format.getChannels(), Limits.SOUND_CHANNELS);
            if (!(format.getSampleRate() >= LOWEST_HZ && format.getSampleRate() <= HIGHEST_HZ)) {
                throw new BadInputException(file + ": has " + format.getSampleRate() + " samples a second; allowed: "
                        + LOWEST_HZ + " to " + HIGHEST_HZ);
            }
            double durationS = (double) stored.getFrameLength() / format.getFrameRate();
            if (durationS > Limits.SOUND_S) {
                throw new BadInputException(
                        file + ": lasts " + Math.round(durationS) + " s; allowed: " + Limits.SOUND_S + " s");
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
            return mixDown(file, AudioSystem.getAudioInputStream(wanted, stored), (int)
                    Math.max(0, Math.round(durationS * Samples.RATE_HZ)));
        } catch (UnsupportedAudioFileException | IllegalArgumentException error) {
            throw new BadInputException(file + ": is not an uncompressed WAV file", error);
        } catch (IOException error) {
            throw new BadInputException(file + ": cannot be read: " + error.getMessage(), error);
        }
    }

    /** Java would also take a MIDI file, and play it through its synthesiser. */
    private static AudioInputStream open(BufferedInputStream in) throws IOException, UnsupportedAudioFileException {
        in.mark(12);
        String head = new String(in.readNBytes(12), ISO_8859_1);
        in.reset();
        if (!head.matches("(?s)RIFF....WAVE|FORM.*|\\.snd.*")) {
            throw new UnsupportedAudioFileException();
        }
        try {
            return AudioSystem.getAudioInputStream(in);
        } catch (ArithmeticException frameOfNoBytes) {
            throw new IllegalArgumentException(frameOfNoBytes);
        }
    }

    private static float[] mixDown(Path file, AudioInputStream floats, int mostFrames) throws IOException {
        int channels = floats.getFormat().getChannels();
        byte[] piece = new byte[channels * Float.BYTES * 4096];
        float[] mono = new float[mostFrames];
        float peak = 0;
        int frame = 0;
        for (int count; frame < mostFrames && (count = floats.readNBytes(piece, 0, piece.length)) > 0; ) {
            for (ByteBuffer bytes = ByteBuffer.wrap(piece, 0, count);
                    bytes.hasRemaining() && frame < mostFrames;
                    frame++) {
                for (int channel = 0; channel < channels; channel++) {
                    mono[frame] += bytes.getFloat() / channels;
                }
                peak = Math.max(peak, Math.abs(mono[frame]));
            }
        }
        if (!Float.isFinite(peak) || peak < 1e-4) {
            throw new BadInputException(
                    file + (Float.isFinite(peak) ? ": is silent" : ": holds values that are not numbers"));
        }
        return Arrays.copyOf(mono, frame);
    }
}
