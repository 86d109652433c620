package org.upstate.agent.output;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer.Info;
import javax.sound.sampled.SourceDataLine;
import org.upstate.agent.stimulus.Clip;
import org.upstate.core.BadInputException;

/** This computer's sound devices. */
public final class Devices {
    private Devices() {}

    public static List<String> names() {
        return able(format(1)).stream().map(Info::getName).toList();
    }

    /** The whole name of the one device that has this in its name. */
    public static String resolve(String part) {
        return one(part, format(1)).getName();
    }

    static SourceDataLine open(String device, int channels, double bufferS) {
        AudioFormat format = format(channels);
        try {
            boolean usual = device.equalsIgnoreCase(SoundCard.DEFAULT_DEVICE)
                    && !able(format).isEmpty();
            SourceDataLine line = usual
                    ? AudioSystem.getSourceDataLine(format)
                    : AudioSystem.getSourceDataLine(format, one(device, format));
            line.open(format, (int) Math.round(bufferS * Clip.RATE_HZ) * format.getFrameSize());
            return line;
        } catch (LineUnavailableException error) {
            throw new BadInputException(
                    "the sound device " + device + " cannot be opened: " + error.getMessage(), error);
        }
    }

    private static Info one(String part, AudioFormat format) {
        List<Info> devices = able(format);
        if (devices.isEmpty()) {
            throw new BadInputException("this computer has no sound device; connect one, or run with --output none");
        }
        List<Info> exact = devices.stream()
                .filter(info -> info.getName().equalsIgnoreCase(part))
                .toList();
        List<Info> matches = !exact.isEmpty()
                ? exact
                : devices.stream()
                        .filter(info -> info.getName().toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT)))
                        .toList();
        if (matches.size() != 1) {
            throw new BadInputException("\"" + part + "\" does not name one sound device; allowed: none, default, "
                    + String.join("; ", devices.stream().map(Info::getName).toList()));
        }
        return matches.get(0);
    }

    private static List<Info> able(AudioFormat format) {
        return Arrays.stream(AudioSystem.getMixerInfo())
                .filter(info ->
                        AudioSystem.getMixer(info).isLineSupported(new DataLine.Info(SourceDataLine.class, format)))
                .toList();
    }

    private static AudioFormat format(int channels) {
        return new AudioFormat(Clip.RATE_HZ, 16, channels, true, false);
    }
}
