package org.upstate.agent.setup;

import static org.upstate.core.protocol.Unit.DECIBELS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.stimulus.Clip;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Sound;

/** Finds the sleeper's threshold for each of a protocol's sounds, under the night's background noise. Both arms hear it. */
public final class Hearing {
    private final Protocol protocol;
    private final Dialogue talk;
    private final Map<String, Sound> sounds = new LinkedHashMap<>();

    public Hearing(Protocol protocol, Dialogue talk) {
        this.protocol = protocol;
        this.talk = talk;
        protocol.conditions()
                .forEach(condition -> condition.items().forEach(sound -> sounds.putIfAbsent(sound.name(), sound)));
    }

    /** Whether the protocol sets its levels from thresholds. */
    public boolean isExpected() {
        return !sounds.isEmpty()
                && (protocol.volume().aboveThresholdDb() != 0
                        || sounds.values().stream().anyMatch(sound -> !Double.isNaN(sound.thresholdDb())));
    }

    /** The thresholds that were found, by sound. */
    public Map<String, Double> measure(SoundCard.Settings settings, double syncLevelDb) throws IOException {
        Map<String, Double> thresholdsDb = new LinkedHashMap<>();
        double ceilingDb =
                Math.min(settings.loudness().ceilingDb(), settings.loudness().cleanDb());
        talk.await("Ask the participant to lie as for sleep, and to say whenever they hear a sound.");
        try (Player player =
                Player.ofSound(settings, syncLevelDb, protocol.volume().backgroundDb())) {
            List<Sound> left = new ArrayList<>(sounds.values());
            while (!left.isEmpty()) {
                Sound sound = left.remove(0);
                OptionalDouble found = climb(player, sound, ceilingDb);
                if (found.isEmpty()) {
                    talk.say("No threshold for " + sound.name() + " lies between 0dB and " + DECIBELS.format(ceilingDb)
                            + ", so it keeps the protocol's level. Check the sound and its calibration.");
                    continue;
                }
                thresholdsDb.put(sound.name(), found.getAsDouble());
                talk.say("The threshold for " + sound.name() + " is " + DECIBELS.format(found.getAsDouble()) + ".");
                if (left.size() > 2 && talk.yes("Use it for the other " + left.size() + " sounds too?", false)) {
                    left.forEach(other -> thresholdsDb.put(other.name(), found.getAsDouble()));
                    left.clear();
                }
            }
        }
        return thresholdsDb;
    }

    private OptionalDouble climb(Player player, Sound sound, double ceilingDb) throws IOException {
        Clip clip = Clip.of(sound);
        Staircase stairs = new Staircase(protocol.volume().startDb(sound), ceilingDb);
        while (!stairs.isOver()) {
            player.play(Player.cue(clip, stairs.levelDb()));
            Player.rest(clip.durationS());
            String answer = talk.ask(
                    sound.name() + " at " + DECIBELS.format(stairs.levelDb()) + ": heard? (y/n, or r to repeat)",
                    "",
                    typed -> {
                        if (!typed.matches("(?i)y|yes|n|no|r")) {
                            throw new BadInputException("Type y, n or r.");
                        }
                        return typed.toLowerCase(Locale.ROOT);
                    });
            if (!answer.equals("r")) {
                stairs.answer(answer.startsWith("y"));
            }
        }
        return stairs.thresholdDb();
    }
}
