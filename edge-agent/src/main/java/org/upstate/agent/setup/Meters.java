package org.upstate.agent.setup;

import static org.upstate.core.protocol.Unit.DECIBELS;
import static org.upstate.core.protocol.Unit.MILLIAMPERES;

import java.io.IOException;
import java.util.Map;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.Wiring;
import org.upstate.agent.output.Loudness;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.agent.stimulus.Waveform;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Event;

/** The calibrations in which a person reads a meter. Each gives the values for {@code bed.yaml}. */
public final class Meters {
    private static final double TONE_BELOW_FULL_SCALE_DB = 20;
    private static final double TONE_S = 10;
    private static final double SHARE_OF_FULL_SCALE = 0.1;
    /** How far the two directions may differ: more is an offset, which would flow all night. */
    private static final double MOST_IMBALANCE = 0.1;

    private Meters() {}

    public static Map<String, String> level(Bed bed, Dialogue talk) throws IOException {
        SoundCard.Settings night = bed.soundOn(bed.sound().device());
        // Any full scale will do here, since only the distance from it is used.
        Loudness nominal = new Loudness(100, 100 - TONE_BELOW_FULL_SCALE_DB);
        talk.await(
                "This tone can be loud: nobody may be in the bed or wear the earphones. Set the volume as it will stay, and put a sound level meter (A, slow) where the ear will be.");
        try (Player player = Player.ofSound(
                new SoundCard.Settings(night.device(), night.bufferS(), 0, nominal),
                bed.wiring().syncLevelDb(),
                Double.NaN)) {
            do {
                talk.say("Playing 1 kHz for " + Math.round(TONE_S) + " s.");
                long startNanos = player.play(Player.cue(Player.tone(1000, TONE_S), nominal.ceilingDb()));
                if (talk.yes("Did you get a steady reading?", true)) {
                    break;
                }
                Player.rest(TONE_S - (System.nanoTime() - startNanos) / 1e9);
            } while (true);
        }
        double fullScaleDb =
                talk.measure("What did the meter read, in dB?", DECIBELS, 30, 110) + TONE_BELOW_FULL_SCALE_DB;
        talk.say("Cues up to " + DECIBELS.format(Math.floor(new Loudness(fullScaleDb, 0).cleanDb()))
                + " will play without distortion.");
        return Map.of("full_scale", DECIBELS.format(fullScaleDb));
    }

    public static Map<String, String> current(Bed bed, Dialogue talk) throws IOException {
        if (!(bed.wiring().stimulator() instanceof Wiring.Analog analog)) {
            throw new BadInputException("this bed has no stimulator_device; run upstate agent setup");
        }
        talk.ask(
                "Nobody may be connected. Put a resistor and a DC ammeter between the stimulator's leads, the meter's + at the anode, and type RESISTOR.",
                "",
                typed -> {
                    if (!typed.equalsIgnoreCase("RESISTOR")) {
                        throw new BadInputException("Type RESISTOR, or press Ctrl-C.");
                    }
                    return typed;
                });
        SoundCard.Settings line = new SoundCard.Settings(
                analog.device(), bed.sound().bufferS(), 0, bed.sound().loudness());
        return Map.of(
                "stimulator_full_scale",
                MILLIAMPERES.format(fullScaleMa(steadyMa(line, 1, talk), steadyMa(line, -1, talk))));
    }

    /** From the readings at a tenth of full scale, in each direction. */
    static double fullScaleMa(double upMa, double downMa) {
        double meanMa = (upMa - downMa) / 2;
        if (Math.abs(meanMa) < 0.01) {
            throw new BadInputException(
                    "no steady current flowed: the device is not DC-coupled, or the stimulator is not following its input");
        }
        if (meanMa < 0) {
            throw new BadInputException(
                    "the current flows the wrong way, which would turn every burst's phase round; swap the leads or the meter, and measure again");
        }
        if (Math.abs(upMa + downMa) > MOST_IMBALANCE * meanMa) {
            throw new BadInputException(
                    "the two directions differ by an offset of " + MILLIAMPERES.format((upMa + downMa) / 2)
                            + ", which would flow all night; do not use this device");
        }
        return meanMa / SHARE_OF_FULL_SCALE;
    }

    private static double steadyMa(SoundCard.Settings line, int sign, Dialogue talk) throws IOException {
        Waveform steady = new Waveform.Plateau(sign * SHARE_OF_FULL_SCALE, 300, 1);
        try (Player player = new Player(
                line,
                delivery -> SoundCard.openForCurrent(line, Double.NaN, 1, SHARE_OF_FULL_SCALE, false, delivery))) {
            player.play(new Stimulus.Burst(Event.span(Event.BURST, 0, steady.durationS(), 0), steady, steady));
            return talk.measure(
                    "The output is at " + (sign > 0 ? "+" : "-")
                            + "10 % of full scale. What does the meter read after 10 s, in mA and with its sign?",
                    MILLIAMPERES,
                    -5,
                    5);
        }
    }
}
