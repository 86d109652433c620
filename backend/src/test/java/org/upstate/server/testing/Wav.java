package org.upstate.server.testing;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;

/** Sound files for tests. */
public final class Wav {
    private Wav() {}

    /** A tenth of a second at one level, which is silence at 0. */
    public static byte[] steady(int level) throws IOException {
        byte[] samples = new byte[1600];
        Arrays.fill(samples, (byte) level);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        AudioSystem.write(
                new AudioInputStream(new ByteArrayInputStream(samples), new AudioFormat(8000, 16, 1, true, false), 800),
                AudioFileFormat.Type.WAVE,
                file);
        return file.toByteArray();
    }
}
