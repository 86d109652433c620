package org.upstate.core.recording.simulated;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

/** Slow waves, K-complexes and spindles: the sleeper's own, and those that a sound evokes. */
final class SleepWaves {
    private static final double LEAD_S = 1.2;
    private static final double AFTER_EFFECT_S = 12;
    private static final double BURSTS_UNTIL_NO_EFFECT = 80;
    private static final String EVOKED = "evoked";
    private static final String SPONTANEOUS = "spontaneous";

    final Track slowWaves = new Track();
    final Track fastSpindles = new Track();
    final Track slowSpindles = new Track();

    private final SplittableRandom random;
    private final Consumer<Event> truth;
    private final double spindleHz;
    /** From 0 in light sleep to 1 in the deepest. */
    private double depth;

    private double nextTroughS = LEAD_S;
    private double trainPeriodS = 1.1;
    private double trainUv;
    private int leftInTrain;
    private double spindlesFromS;
    private double evokableFromS;
    private double lastCurrentS = Double.NEGATIVE_INFINITY;
    private int bursts;

    SleepWaves(Stage start, SplittableRandom random, Consumer<Event> truth) {
        this.random = random;
        this.truth = truth;
        spindleHz = random.nextDouble(12.9, 13.8);
        depth = start == Stage.N3 ? 1 : 0;
    }

    /** Plans what starts in the next step of time. */
    void plan(double timeS, double stepS, Stage stage, boolean aroused) {
        depth += stepS / 15 * ((stage == Stage.N3 ? 1 : 0) - depth);
        if (!stage.isN2OrN3() || aroused) {
            leftInTrain = 0;
            nextTroughS = timeS + LEAD_S;
            return;
        }
        if (timeS + LEAD_S >= nextTroughS) {
            nextSlowWave(stepS);
        }
        // The chance of a spindle swings with an infraslow rhythm of 50 s.
        double perMinute = (6 - 4 * depth) * (1 + 0.6 * Math.sin(2 * Math.PI * timeS / 50));
        if (random.nextDouble() < perMinute / 60 * stepS) {
            spindle(timeS + LEAD_S, SPONTANEOUS);
        }
    }

    /** Answers a sound in N2 or N3. A K-complex is less likely soon after another, as is a spindle. */
    void evoke(double onsetS, double strength) {
        if (onsetS >= evokableFromS && random.nextDouble() < 0.6 * strength) {
            wave(onsetS + random.nextGaussian(0.55, 0.04), 0.95, random.nextDouble(55, 100), Event.SLOW_WAVE, EVOKED);
            evokableFromS = onsetS + random.nextDouble(2, 6);
        } else {
            slowWaves.bump(onsetS + 0.55, 0.25, -12 * strength);
            slowWaves.bump(onsetS + 1, 0.35, 8 * strength);
        }
        if (random.nextDouble() < 0.5 * strength) {
            spindle(onsetS + random.nextDouble(0.7, 1.1), EVOKED);
        }
    }

    /** Told at every tick with a current. Early bursts enlarge the waves that follow them, and late ones shrink them. */
    void entrain(double timeS) {
        if (timeS > lastCurrentS + 1) {
            bursts++;
        }
        lastCurrentS = timeS;
    }

    private double afterEffect(double timeS) {
        return timeS > lastCurrentS + AFTER_EFFECT_S ? 1 : Math.max(0.6, 1.8 - 0.8 * bursts / BURSTS_UNTIL_NO_EFFECT);
    }

    private void nextSlowWave(double stepS) {
        if (leftInTrain == 0) {
            if (random.nextDouble() >= (0.035 + 0.75 * depth * depth) * stepS) {
                nextTroughS += stepS;
                return;
            }
            leftInTrain = 1 + (int) (random.nextExponential() * 3 * depth);
            trainPeriodS = 1.12 * Math.exp(0.16 * random.nextGaussian());
            trainUv = (85 - 13 * depth) * Math.exp(0.25 * random.nextGaussian());
        }
        leftInTrain--;
        double periodS = Math.max(0.6, Math.min(1.8, trainPeriodS * Math.exp(0.17 * random.nextGaussian())));
        double uv = Math.min(190, trainUv * Math.exp(0.28 * random.nextGaussian())) * afterEffect(nextTroughS);
        wave(nextTroughS, periodS, uv, depth < 0.5 ? "k_complex" : Event.SLOW_WAVE, SPONTANEOUS);
        if (random.nextDouble() < 0.5 - 0.42 * depth) {
            spindle(nextTroughS + periodS * random.nextGaussian(0.1, 0.08), SPONTANEOUS);
        }
        nextTroughS += periodS;
    }

    /** A sharp trough between a small rise and a broad up-state, with no net area. */
    private void wave(double troughS, double periodS, double uv, String type, String cause) {
        // An evoked wave cannot begin before its sound.
        slowWaves.bump(troughS - 0.4 * periodS, cause.equals(EVOKED) ? 0.1 : 0.3 * periodS, 0.22 * uv);
        slowWaves.bump(troughS, 0.32 * periodS, -uv);
        slowWaves.bump(troughS + 0.46 * periodS, 0.42 * periodS, 0.6 * uv);
        report(type, troughS - 0.22 * periodS, periodS, cause, Map.of("trough_s", troughS, "amplitude_uv", uv));
    }

    private void spindle(double onsetS, String cause) {
        if (onsetS < spindlesFromS) {
            return;
        }
        boolean fast = cause.equals(EVOKED) || random.nextDouble() < 0.75;
        double durationS = Math.min(2.2, 0.55 + 0.45 * Math.exp(0.5 * random.nextGaussian()));
        double hz = (fast ? spindleHz : spindleHz - 1.5) + 0.25 * random.nextGaussian();
        double uv = (24 - 4 * depth) * Math.exp(0.22 * random.nextGaussian());
        double phase = random.nextDouble();
        // The faint tails lie outside what a scorer would mark; the frequency falls a little on the way.
        double wholeS = 1.4 * durationS;
        (fast ? fastSpindles : slowSpindles)
                .add(
                        onsetS - 0.2 * durationS,
                        wholeS,
                        t -> uv
                                * Track.hann(t / wholeS)
                                * Math.sin(2 * Math.PI * (phase + hz * t + 0.25 * t * (wholeS - t))));
        spindlesFromS = onsetS + durationS + random.nextDouble(2.5, 4);
        report(Event.SPINDLE, onsetS, durationS, cause, Map.of("frequency_hz", hz, "amplitude_uv", uv));
    }

    private void report(String type, double onsetS, double durationS, String cause, Map<String, Double> values) {
        truth.accept(new Event(type, onsetS, durationS, onsetS, onsetS, cause, null, null, values));
    }
}
