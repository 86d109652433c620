package org.upstate.agent.loop;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.agent.stimulus.Waveform;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Current;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Sound;
import org.upstate.core.recording.Event;

/** Makes the stimulus that a condition asks for. Every sound is read before the night starts. */
final class Stimuli {
    private final Map<String, Clip> clips = new HashMap<>();
    private final @Nullable Current current;

    Stimuli(Protocol protocol) {
        current = protocol.current();
        for (Condition condition : protocol.conditions()) {
            for (Sound sound : condition.items()) {
                clips.computeIfAbsent(sound.name(), name -> Clip.of(sound));
            }
        }
    }

    /** The chance is NaN when nothing predicted one. */
    Stimulus cue(Lane lane, Sound sound, double levelDb, double chance, double onsetS, double nowS) {
        Clip clip = Objects.requireNonNull(clips.get(sound.name()));
        Map<String, Double> values = aim(lane);
        values.put(Event.LEVEL_DB, levelDb);
        if (!Double.isNaN(chance)) {
            values.put(Event.CHANCE, chance);
        }
        Event event =
                new Event(Event.CUE, onsetS, clip.durationS(), nowS, onsetS, lane.name(), sound.name(), null, values);
        return new Stimulus.Cue(event, clip, levelDb);
    }

    Stimulus burst(Lane lane, double onsetS, double nowS) {
        Current wanted = Objects.requireNonNull(current);
        Waveform waveform = waveform(wanted.shape(), wanted.peakMa(), lane.trigger());
        Map<String, Double> values = aim(lane);
        values.put("peak_ma", waveform.peakMa());
        values.put(Event.CHARGE_MC, waveform.chargeMc());
        if (waveform instanceof Waveform.Sine sine) {
            values.put("frequency_hz", sine.frequencyHz());
        }
        Event event =
                new Event(Event.BURST, onsetS, waveform.durationS(), nowS, onsetS, lane.name(), null, null, values);
        return new Stimulus.Burst(event, waveform, waveform(wanted.shape(), wanted.shamPeakMa(), lane.trigger()));
    }

    private static Waveform waveform(Current.Shape shape, double peakMa, Trigger trigger) {
        if (shape instanceof Current.Alternating sine) {
            double frequencyHz = Double.isNaN(sine.frequencyHz()) ? trigger.frequencyHz() : sine.frequencyHz();
            return new Waveform.Sine(peakMa, frequencyHz, trigger.joinRad(), sine.cycles());
        }
        Current.Direct direct = (Current.Direct) shape;
        return new Waveform.Plateau(peakMa, direct.durationS(), direct.rampS());
    }

    private static Map<String, Double> aim(Lane lane) {
        Map<String, Double> values = new HashMap<>();
        if (lane.condition().trigger() instanceof Condition.AtPhase at) {
            values.put(
                    Event.TARGET_DEG,
                    (at.phaseDeg() + Math.toDegrees(lane.trigger().joinRad())) % 360);
        }
        return values;
    }
}
