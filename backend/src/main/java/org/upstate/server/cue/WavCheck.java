package org.upstate.server.cue;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import org.upstate.core.BadInputException;
import org.upstate.core.sound.Samples;

/** Refuses at the desk a file that the bedside would refuse at night. */
final class WavCheck {
    private static final String RIFF = "RIFF";

    private WavCheck() {}

    static double durationS(String path, byte[] file) {
        // The bedside also reads AIFF and AU, which browsers do not play.
        if (!new String(file, 0, Math.min(RIFF.length(), file.length), ISO_8859_1).equals(RIFF)) {
            throw new BadInputException(path + ": is not an uncompressed WAV file.");
        }
        try {
            // The real name may not be a path in this server's locale.
            return Samples.of(Path.of(""), file).length / (double) Samples.RATE_HZ;
        } catch (BadInputException refusal) {
            throw new BadInputException(path + refusal.getMessage() + ".", refusal);
        }
    }
}
