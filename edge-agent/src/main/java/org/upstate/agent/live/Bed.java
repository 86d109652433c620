package org.upstate.agent.live;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.protocol.Unit.MILLIAMPERES;
import static org.upstate.core.protocol.Unit.MILLICOULOMBS;
import static org.upstate.core.protocol.Unit.NONE;
import static org.upstate.core.protocol.Unit.SECONDS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.output.Devices;
import org.upstate.agent.output.Loudness;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.link.BedCalibration;
import org.upstate.core.protocol.Current;

/**
 * What {@code bed.yaml} in the agent's home says. Only a person at this computer writes it.
 *
 * @param source the usual source, if there is one
 * @param calibrated whether the level at full scale was measured, and not assumed
 */
public record Bed(
        @Nullable String source, Ceilings ceilings, SoundCard.Settings sound, boolean calibrated, Wiring wiring) {
    static final double LONGEST_DELAY_S = 0.25;

    private static final int FORMAT = 1;
    /** That of loud headphones, so that an unmeasured bed errs on the quiet side. */
    private static final double ASSUMED_FULL_SCALE_DB = 100;

    /** A bed with nothing plugged in but its amplifier and sound device. */
    public Bed(@Nullable String source, Ceilings ceilings, SoundCard.Settings sound, boolean calibrated) {
        this(source, ceilings, sound, calibrated, Wiring.NONE);
    }

    /** The settings for sound on this device, which must not be one that could reach the stimulator. */
    public SoundCard.Settings soundOn(String device) {
        if (wiring.stimulator() instanceof Wiring.Analog analog
                && (device.equalsIgnoreCase(SoundCard.DEFAULT_DEVICE)
                        || Devices.resolve(device)
                                .toLowerCase(Locale.ROOT)
                                .contains(analog.device().toLowerCase(Locale.ROOT)))) {
            throw new BadInputException("sound cannot go to \"" + device
                    + "\", which may be the stimulator's device; name another as sound_device in bed.yaml");
        }
        return new SoundCard.Settings(device, sound.bufferS(), sound.delayS(), sound.loudness());
    }

    public BedCalibration calibration() {
        return new BedCalibration(calibrated ? sound.loudness().fullScaleDb() : null, sound.delayS());
    }

    public static Path fileIn(Path home) {
        return home.resolve("bed.yaml");
    }

    /** Reads the file, or gives the defaults if there is none. */
    public static Bed read(Path home) throws IOException {
        return of(BedFile.read(home));
    }

    static Bed of(BedFile lines) {
        if (lines.quantity("format", NONE, FORMAT, 1000, FORMAT) != FORMAT) {
            throw lines.mistake(
                    "format",
                    "cannot be \"" + lines.text("format") + "\"; allowed: " + FORMAT
                            + "; a later format needs a later Upstate");
        }
        Ceilings usual = Ceilings.DEFAULT;
        Ceilings ceilings = new Ceilings(
                lines.quantity("highest_level", DECIBELS, 0, 90, usual.levelDb()),
                lines.quantity("highest_step", DECIBELS, 0, 40, usual.stepDb()),
                lines.quantity("highest_current", MILLIAMPERES, 0, Current.HIGHEST_MA, usual.peakMa()),
                (int) lines.quantity("most_stimuli", NONE, 0, 100_000, usual.stimuli()),
                lines.quantity("most_current_time", SECONDS, 0, 43_200, usual.currentS()),
                lines.quantity("most_charge", MILLICOULOMBS, 0, 86_400, usual.chargeMc()));
        double fullScaleDb = lines.quantity("full_scale", DECIBELS, 50, 130, Double.NaN);
        boolean calibrated = !Double.isNaN(fullScaleDb);
        SoundCard.Settings sound = new SoundCard.Settings(
                Objects.requireNonNullElse(lines.text("sound_device"), SoundCard.DEFAULT_DEVICE),
                lines.quantity("sound_buffer", SECONDS, 0.02, 0.2, 0.04),
                lines.quantity("hardware_delay", SECONDS, 0, LONGEST_DELAY_S, 0),
                new Loudness(calibrated ? fullScaleDb : ASSUMED_FULL_SCALE_DB, ceilings.levelDb()));
        Bed bed = new Bed(lines.text("source"), ceilings, sound, calibrated, Wiring.read(lines));
        lines.refuseUnknownKeys();
        return bed;
    }
}
