package org.upstate.core.recording.simulated;

import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

/** Eye movements, blinks, body movements, and the sharp waves of N1 and REM. */
final class Body {
    private static final double LEAD_S = 1;

    final Track gaze = new Track();
    final Track blinks = new Track();
    final Track movement = new Track();
    final Track vertex = new Track();

    private final SplittableRandom random;
    private final Consumer<Event> truth;
    private double stepS;

    Body(SplittableRandom random, Consumer<Event> truth) {
        this.random = random;
        this.truth = truth;
    }

    /** Plans what starts in the next step of time. */
    void plan(double timeS, double stepS, Stage stage) {
        this.stepS = stepS;
        double atS = timeS + LEAD_S;
        if (stage == Stage.W) {
            if (happens(8)) {
                blinks.bump(atS, random.nextDouble(0.12, 0.22), random.nextDouble(90, 190));
            }
            if (happens(10)) {
                saccade(atS, sign() * random.nextDouble(30, 90));
            }
            if (happens(0.7)) {
                move(atS);
            }
        } else if (stage == Stage.N1) {
            if (happens(9)) {
                gaze.bump(atS + 2.5, random.nextDouble(1.2, 2.5), sign() * random.nextDouble(30, 70));
            }
            if (happens(1.5)) {
                vertex.bump(atS, 0.1, -random.nextDouble(30, 60));
                vertex.bump(atS + 0.17, 0.14, 22);
            }
        } else if (stage == Stage.R && happens(3)) {
            rapidEyeMovements(atS);
        }
    }

    /** A shift in bed, which swamps every electrode. */
    void move(double onsetS) {
        double durationS = random.nextDouble(1.5, 4);
        for (int i = 0; i < 8; i++) {
            double widthS = random.nextDouble(0.08, 0.5);
            movement.bump(onsetS + random.nextDouble(0.5, durationS - 0.5), widthS, random.nextGaussian(0, 130));
        }
        movement.add(onsetS, durationS, t -> 12 * Track.hann(t / durationS) * random.nextGaussian());
        truth.accept(Event.span("artefact", onsetS, durationS, onsetS));
    }

    /** Sawtooth waves, then a run of glances to alternate sides. */
    private void rapidEyeMovements(double onsetS) {
        double sawS = random.nextDouble(1.2, 2.5);
        double radiansPerS = 2 * Math.PI * random.nextDouble(2.5, 4);
        vertex.add(
                onsetS,
                sawS,
                t -> 15 * Track.hann(t / sawS) * (Math.sin(radiansPerS * t) + 0.35 * Math.sin(2 * radiansPerS * t)));
        double atS = onsetS + sawS / 2;
        double side = sign();
        for (int left = random.nextInt(2, 9); left > 0; left--) {
            saccade(atS, side * random.nextDouble(60, 170));
            side = -side;
            atS += random.nextDouble(0.3, 1.4);
        }
        truth.accept(Event.span("eye_movements", onsetS, atS - onsetS, onsetS));
    }

    /** A step, which the amplifier's coupling lets fade. */
    private void saccade(double onsetS, double uv) {
        gaze.add(onsetS, 4, t -> uv * Track.hann(Math.min(0.5, t / 0.16)) * Math.exp(-t / 0.6));
    }

    private boolean happens(double perMinute) {
        return random.nextDouble() < perMinute / 60 * stepS;
    }

    private double sign() {
        return random.nextBoolean() ? 1 : -1;
    }
}
