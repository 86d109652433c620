package org.upstate.core.protocol;

import static org.upstate.core.protocol.Unit.DEGREES;
import static org.upstate.core.protocol.Unit.SECONDS;

import java.nio.file.Path;
import java.util.List;

/**
 * One experimental condition: when to stimulate, and with what.
 *
 * @param noSpindleForS no spindle may have been under way for this long; 0 for no such rule
 * @param spindleWithinS a spindle must have been under way this recently; infinite for no such rule
 * @param items one round of sounds; empty when the condition gives current
 * @param restartsRound whether a round that the gate interrupts begins again
 */
public record Condition(
        String name,
        Trigger trigger,
        double noSpindleForS,
        double spindleWithinS,
        List<Sound> items,
        boolean shuffled,
        int rounds,
        boolean restartsRound) {

    /** What proposes the moment. */
    public sealed interface Trigger {}

    /** A phase of a slow wave: 0 is the positive peak, 180 the trough. */
    public record AtPhase(double phaseDeg) implements Trigger {}

    /** As soon as a spindle is recognised. */
    public record DuringSpindle() implements Trigger {}

    /** A delay after the last spindle's start or end. The moment may slip by {@code withinS}. */
    public record AfterSpindle(boolean fromStart, double delayS, double withinS) implements Trigger {}

    /** Open loop, from onset to onset. After a round there is also a silence of {@code pauseS}, if above 0. */
    public record Interval(Range intervalS, double pauseS) implements Trigger {}

    /** The times of an earlier night's stimuli, from the recording's start or else from the gate's first opening. */
    public record Yoked(Path events, boolean fromRecordingStart) implements Trigger {}

    /** Once, as soon as it is allowed. */
    public record Once() implements Trigger {}

    private enum Kind {
        SLOW_WAVE,
        SPINDLE,
        AFTER_SPINDLE_START,
        AFTER_SPINDLE_END,
        INTERVAL,
        YOKED,
        ONCE
    }

    private enum Stimulus {
        SOUND,
        CURRENT
    }

    private enum Order {
        SHUFFLED,
        LISTED
    }

    private enum Align {
        GATE,
        RECORDING
    }

    public boolean givesCurrent() {
        return items.isEmpty();
    }

    static Condition read(String name, Section section, SoundLibrary sounds, Home folder) {
        Trigger trigger = trigger(section, folder);
        boolean sound = section.choice("stimulus", Stimulus.SOUND) == Stimulus.SOUND;
        return new Condition(
                name,
                trigger,
                section.quantity("no_spindle_for", SECONDS, 0, 60, 0),
                section.quantity("spindle_within", SECONDS, 0, 60, Double.POSITIVE_INFINITY),
                sound ? sounds.items(section, "items") : List.of(),
                sound && section.choice("order", Order.SHUFFLED) == Order.SHUFFLED,
                section.count("rounds", 1, 100_000, Integer.MAX_VALUE),
                sound && section.flag("restart_round", false));
    }

    private static Trigger trigger(Section section, Home folder) {
        Kind kind = section.choice("trigger", Kind.class);
        return switch (kind) {
            case SLOW_WAVE -> new AtPhase((section.quantity("phase", DEGREES, -180, 360) + 360) % 360);
            case SPINDLE -> new DuringSpindle();
            case AFTER_SPINDLE_START, AFTER_SPINDLE_END ->
                new AfterSpindle(
                        kind == Kind.AFTER_SPINDLE_START,
                        section.quantity("delay", SECONDS, 0, 60),
                        section.quantity("within", SECONDS, 0.05, 60, 0.25));
            case INTERVAL ->
                new Interval(
                        section.range("interval", SECONDS, 0.25, 3600), section.quantity("pause", SECONDS, 0, 3600, 0));
            case YOKED -> new Yoked(folder.times(section), section.choice("align", Align.GATE) == Align.RECORDING);
            case ONCE -> new Once();
        };
    }
}
