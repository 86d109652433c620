package org.upstate.core.recording.simulated;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;

/** All the generators, tick by tick, with the arousals and stimuli that act on them. */
final class Head {
    private static final int TICKS_IN_A_STEP = 10;
    private static final double STEP_S = TICKS_IN_A_STEP / Track.TICK_HZ;
    private static final double STIRS_FROM_DB = 53;
    private static final double ALWAYS_STIRS_DB = 65;
    private static final double WAKES_DB = 70;
    private static final double UV_PER_MA = 1500;
    private static final double ENTRAINS_FROM_MA = 0.5;

    private static final double HAND_UV = 7;
    private static final double RISING_UV_PER_S = 20;

    /** The hand that it recalls is -1 for the left, 1 for the right and 0 for none. */
    private record Sound(double onsetS, double levelDb, int hand) {}

    private final Cycles cycles;
    private final Background background;
    private final SleepWaves waves;
    private final Body body;
    private final SplittableRandom random;
    private final Consumer<Event> truth;
    private final Queue<Sound> sounds = new ArrayDeque<>();
    private final Track hands = new Track();
    private double currentOnsetS;
    private DoubleUnaryOperator currentMa = sinceS -> 0;
    private double polarisationUv;
    private long tick;
    private double arousedFromS;
    private double arousedUntilS;
    private double arousal;
    /** Rises with each arousal by sound, and fades; three within a minute or so wake the sleeper. */
    private double irritation;

    Head(Stage start, SplittableRandom seeds, Consumer<Event> truth) {
        this.truth = truth;
        cycles = new Cycles(start, seeds.split());
        background = new Background(start, seeds.split());
        waves = new SleepWaves(start, seeds.split(), truth);
        body = new Body(seeds.split(), truth);
        random = seeds.split();
    }

    void hear(double onsetS, double levelDb, int hand) {
        sounds.add(new Sound(onsetS, levelDb, hand));
    }

    void current(double onsetS, DoubleUnaryOperator milliamperes) {
        currentOnsetS = onsetS;
        currentMa = milliamperes;
    }

    Hypnogram stagesUntil(double timeS) {
        return cycles.until(timeS);
    }

    void next(double[] generators) {
        double timeS = tick / Track.TICK_HZ;
        Stage stage = cycles.at(timeS);
        boolean aroused = timeS >= arousedFromS && timeS < arousedUntilS;
        while (!sounds.isEmpty() && sounds.element().onsetS() <= timeS) {
            answer(sounds.remove(), stage, aroused);
        }
        if (tick++ % TICKS_IN_A_STEP == 0) {
            irritation *= 1 - STEP_S / 90;
            if (timeS > arousedUntilS + 120 && random.nextDouble() < arousalsPerHour(stage) / 3600 * STEP_S) {
                arouse(timeS + 0.5);
            }
            waves.plan(timeS, STEP_S, stage, timeS < arousedUntilS);
            body.plan(timeS, STEP_S, stage);
        }
        arousal += aroused ? (1 - arousal) / (0.2 * Track.TICK_HZ) : -arousal / Track.TICK_HZ;
        arousal = arousal < 1e-6 ? 0 : arousal;
        background.next(stage, arousal, generators);
        Montage.set(generators, Generator.SLOW_WAVES, waves.slowWaves.next());
        Montage.set(generators, Generator.FAST_SPINDLES, waves.fastSpindles.next());
        Montage.set(generators, Generator.SLOW_SPINDLES, waves.slowSpindles.next());
        Montage.set(generators, Generator.VERTEX, body.vertex.next());
        Montage.set(generators, Generator.GAZE, body.gaze.next());
        Montage.set(generators, Generator.BLINKS, body.blinks.next());
        Montage.set(generators, Generator.MOVEMENT, body.movement.next());
        Montage.set(generators, Generator.CURRENT, currentUv(timeS));
        Montage.set(generators, Generator.HAND, hands.next());
    }

    private void answer(Sound sound, Stage stage, boolean aroused) {
        double strength = Math.max(0, Math.min(1.4, (sound.levelDb() - 20) / 20));
        body.vertex.bump(sound.onsetS() + 0.1, 0.05, -5 * strength);
        body.vertex.bump(sound.onsetS() + 0.21, 0.08, 7 * strength);
        if (sound.hand() != 0) {
            recall(sound, stage);
        }
        if (stage.isN2OrN3() && !aroused) {
            waves.evoke(sound.onsetS(), strength);
        }
        double chance = (sound.levelDb() - STIRS_FROM_DB) / (ALWAYS_STIRS_DB - STIRS_FROM_DB);
        if (stage != Stage.W && random.nextDouble() < chance) {
            if (sound.onsetS() >= arousedUntilS) {
                arouse(sound.onsetS() + 0.4);
            }
            irritation++;
            if (irritation > 2.2 || sound.levelDb() >= WAKES_DB) {
                cycles.wake(sound.onsetS());
            }
        }
    }

    /** The cortex opposite the hand goes negative: for long in wake, and briefly in REM. */
    private void recall(Sound sound, Stage stage) {
        double uv = sound.hand() * HAND_UV;
        if (stage == Stage.W) {
            hands.bump(sound.onsetS() + 0.8, 0.25, 0.5 * uv);
        } else if (stage == Stage.R || (stage.isN2OrN3() && waves.slowWaves.slopeUvPerS() > RISING_UV_PER_S)) {
            hands.bump(sound.onsetS() + 1, stage == Stage.R ? 0.08 : 0.25, uv);
            truth.accept(Event.at("reactivation", sound.onsetS() + 1, sound.hand() < 0 ? "left" : "right", null));
        }
    }

    private void arouse(double onsetS) {
        arousedFromS = onsetS;
        arousedUntilS = onsetS + random.nextDouble(3, 12);
        truth.accept(Event.span("arousal", onsetS, arousedUntilS - onsetS, onsetS));
        if (random.nextDouble() < 0.4) {
            body.move(onsetS + 0.3);
        }
    }

    /** The voltage that the current drops across the scalp, and the electrodes' slow recovery from it. */
    private double currentUv(double timeS) {
        double uv = timeS < currentOnsetS ? 0 : UV_PER_MA * currentMa.applyAsDouble(timeS - currentOnsetS);
        if (Math.abs(uv) > ENTRAINS_FROM_MA * UV_PER_MA) {
            waves.entrain(timeS);
        }
        polarisationUv += (0.2 * uv - polarisationUv) / (0.5 * Track.TICK_HZ);
        polarisationUv = Math.abs(polarisationUv) < 1e-6 ? 0 : polarisationUv;
        return uv + polarisationUv;
    }

    private static double arousalsPerHour(Stage stage) {
        return switch (stage) {
            case W -> 0;
            case N1 -> 15;
            case N2, R -> 7;
            case N3 -> 2;
        };
    }
}
