package org.upstate.core.recording.simulated;

import java.util.SplittableRandom;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.Iir;

/** The ongoing activity: 1/f noise in three regions, alpha and muscle, each gliding towards its stage's level. */
final class Background {
    private static final double[] EDGES_HZ = {0.15, 0.5, 1, 2, 4, 6, 8, 11, 16, 22, 30, 45};
    private static final int BANDS = EDGES_HZ.length - 1;
    private static final int ALPHA = BANDS;
    private static final int MUSCLE = BANDS + 1;
    // RMS in microvolts: each band, then occipital alpha, then muscle. Set so that Cz resembles scored recordings.
    private static final double[] W = {6, 4.5, 3.8, 3.2, 2.4, 2, 2.2, 2.5, 2.6, 2, 1.2, 17, 11};
    private static final double[] N1 = {6, 5, 5.2, 5.2, 4, 3, 2.6, 2.4, 2.1, 1.4, 0.7, 4, 4.5};
    private static final double[] N2 = {8, 7, 7.5, 7, 4.3, 2.9, 2.8, 2.3, 1.2, 0.8, 0.4, 1.5, 2};
    private static final double[] N3 = {11, 11, 12, 9.5, 5, 3.4, 3.2, 2.4, 1, 0.6, 0.3, 1.5, 1.7};
    private static final double[] R = {4.5, 4, 4.2, 4.6, 3.7, 2.7, 2.4, 2, 1.9, 1.4, 0.7, 3, 0.6};
    private static final double[] AROUSED = {7, 5, 5, 4.5, 3.5, 3, 4.5, 3.5, 3.8, 3, 2, 18, 22};
    private static final double STAGE_GLIDE = 1 / (5 * Track.TICK_HZ);

    /** Noise of unit RMS in a band. */
    private static final class Band {
        private final Iir filter;
        private final SplittableRandom random;
        private final double gain;

        Band(int order, double lowHz, double highHz, SplittableRandom random) {
            this.random = random;
            filter = Iir.bandPass(order, lowHz, highHz, Track.TICK_HZ);
            double noiseBandwidthHz = (highHz - lowHz) * Math.PI / (2 * order) / Math.sin(Math.PI / (2 * order));
            gain = Math.sqrt(12 * Track.TICK_HZ / 2 / noiseBandwidthHz);
        }

        double next() {
            return filter.step(gain * (random.nextDouble() - 0.5));
        }
    }

    private final Band[][] regions = new Band[3][BANDS];
    private final Band alpha;
    private final Band muscle;
    private final Band waxing;
    private final Band tension;
    private final double[] settled;
    private final double[] levels = new double[W.length];
    private double swell = 1;
    private double tone = 1;
    private int ticks;

    Background(Stage start, SplittableRandom random) {
        for (Band[] region : regions) {
            for (int band = 0; band < BANDS; band++) {
                region[band] = new Band(2, EDGES_HZ[band], EDGES_HZ[band + 1], random);
            }
        }
        double alphaHz = random.nextDouble(9.2, 10.4);
        alpha = new Band(2, alphaHz - 0.6, alphaHz + 0.6, random);
        muscle = new Band(4, 20, 48, random);
        waxing = new Band(1, 0.02, 0.15, random);
        tension = new Band(1, 0.01, 0.3, random);
        settled = levelsOf(start).clone();
    }

    /** @param arousal from 0, undisturbed, to 1 */
    void next(Stage stage, double arousal, double[] generators) {
        double[] target = levelsOf(stage);
        for (int i = 0; i < levels.length; i++) {
            settled[i] += STAGE_GLIDE * (target[i] - settled[i]);
            levels[i] = settled[i] + arousal * (AROUSED[i] - settled[i]);
        }
        double waxed = waxing.next();
        double tensed = tension.next();
        if (ticks++ % 8 == 0) {
            swell = Math.exp(0.12 * waxed);
            tone = Math.exp((stage == Stage.W ? 0.35 : 0.08) * tensed);
        }
        Montage.set(generators, Generator.FRONT, sum(regions[0]));
        Montage.set(generators, Generator.CENTRE, sum(regions[1]));
        Montage.set(generators, Generator.BACK, sum(regions[2]));
        Montage.set(generators, Generator.ALPHA, levels[ALPHA] * alpha.next());
        Montage.set(generators, Generator.MUSCLE, levels[MUSCLE] * tone * muscle.next());
    }

    private double sum(Band[] region) {
        double uv = 0;
        for (int band = 0; band < BANDS; band++) {
            uv += levels[band] * region[band].next();
        }
        return swell * uv;
    }

    private static double[] levelsOf(Stage stage) {
        return switch (stage) {
            case W -> W;
            case N1 -> N1;
            case N2 -> N2;
            case N3 -> N3;
            case R -> R;
        };
    }
}
