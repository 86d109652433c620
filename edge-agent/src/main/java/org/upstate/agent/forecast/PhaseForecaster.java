package org.upstate.agent.forecast;

import static org.upstate.agent.forecast.WaveFeatures.STRIDE;
import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.Arrays;
import java.util.concurrent.Executor;
import org.upstate.agent.network.RecurrentNetwork;

/**
 * Forecasts the phase of the slow oscillation in a 100 Hz signal: the Hilbert phase of its zero-phase 0.5-2 Hz band, 0
 * at the positive peak. It starts from shipped weights and goes on learning from the sleeper. Its answers depend only
 * on the calls made, which must all come from one thread, and it allocates only when first asked about a target.
 */
public final class PhaseForecaster {
    private static final double LONGEST_HORIZON_S = 0.4;
    /** The network's outputs are complex: the phase at ten horizons, then the analytic signal at three. */
    private static final double PHASE_GRID_S = 0.05;

    private static final int FIRST_SIGNAL = 20;
    private static final double SIGNAL_GRID_S = 0.2;

    private static final int SETTLING_SAMPLES = 300;
    private static final double FLAT_UV = 0.2;
    private static final double STEP_S = STRIDE / RATE_HZ;

    private final double horizonS;
    private final WaveFeatures features = new WaveFeatures();
    private final RecurrentNetwork network =
            RecurrentNetwork.load(PhaseForecaster.class, "forecaster.bin", WaveFeatures.COUNT);
    private final SelfTraining training;
    private final Outlook outlook = new Outlook();
    private final Pace pace = new Pace();
    private final float[] row;
    private Aim[] aims = {};

    private long sample;
    private long settledAt = SETTLING_SAMPLES;
    private boolean learnable;

    /**
     * @param horizonS how far ahead of the newest sample a cue can start at the soonest, from 0 to 0.4
     * @param solver runs the learning; {@link #push} waits for a task that is not done 1024 samples later
     */
    public PhaseForecaster(double horizonS, Executor solver) {
        if (!(horizonS >= 0 && horizonS <= LONGEST_HORIZON_S)) {
            throw new IllegalArgumentException(
                    "The horizon is " + horizonS + " s, but must be from 0 to " + LONGEST_HORIZON_S + " s");
        }
        this.horizonS = horizonS;
        int size = network.hiddenUnits() + 1;
        training = new SelfTraining(horizonS, size, solver, this::review);
        row = new float[size + 2];
        row[size - 1] = 1;
    }

    /** Takes the next sample. Artefact, tACS and any stage but N2 and N3 are not {@code learnable}. */
    public void push(double uv, boolean learnable) {
        sample++;
        this.learnable = learnable && sample >= settledAt;
        double joinedUv = features.push(uv, learnable);
        pace.push(joinedUv);
        training.push(sample, joinedUv, this.learnable);
        if (sample % STRIDE == 0) {
            read(network.step(features.values(STRIDE)));
            if (this.learnable) {
                for (Aim aim : aims) {
                    aim.slept(STEP_S);
                }
            }
        }
        if (this.learnable && SelfTraining.wantsRow(sample)) {
            lookAhead();
            training.record(row);
        }
    }

    /** Forgets the recent signal after a gap, and keeps what was learned. No wave is chosen for 3 s. */
    public void restart() {
        settledAt = sample + SETTLING_SAMPLES;
        features.restart();
        network.reset();
        for (Aim aim : aims) {
            aim.restart();
        }
    }

    /** Tells of a cue that starts this long after the newest sample, so that the wave it evokes is not learned. */
    public void stimulated(double inS) {
        training.stimulated(inS);
    }

    /**
     * The time from the newest sample to a target phase, no shorter than the horizon, once for each wave that is big
     * and predictable enough; else NaN. Call it once after each push, for each target.
     *
     * @param selectivity from 0, for nearly every slow wave, to 1; 0.5 gives about seven a minute
     */
    public double timeToPhaseS(double targetRad, double selectivity) {
        Aim aim = aimAt(targetRad);
        if (sample < settledAt || features.scaleUv() < FLAT_UV) {
            return Double.NaN;
        }
        if (outlook.sample != sample && !aim.isClose(outlook, sample, selectivity)) {
            return Double.NaN;
        }
        lookAhead();
        return horizonS + aim.waitS(outlook, selectivity, learnable);
    }

    /** The frequency of the last two seconds or so, from 0.5 to 2 Hz. Larger waves count for more. */
    public double frequencyHz() {
        return pace.frequencyHz();
    }

    /** The amplitude of the slow band in the last two seconds or so: half its swing from trough to peak. */
    public double amplitudeUv() {
        return pace.amplitudeUv();
    }

    private void review(DelayedTruth truth) {
        for (Aim aim : aims) {
            aim.bias.review(truth);
        }
    }

    private Aim aimAt(double targetRad) {
        for (Aim aim : aims) {
            if (Double.compare(aim.targetRad, targetRad) == 0) {
                return aim;
            }
        }
        aims = Arrays.copyOf(aims, aims.length + 1);
        aims[aims.length - 1] = new Aim(targetRad, horizonS);
        return aims[aims.length - 1];
    }

    /** Between the network's steps, a shorter step that it then forgets brings the outlook up to date. */
    private void lookAhead() {
        if (outlook.sample != sample) {
            read(network.peek(features.values((int) (sample % STRIDE))));
        }
    }

    private void read(float[] outputs) {
        double place = horizonS / PHASE_GRID_S;
        double re = between(outputs, 0, place);
        double im = between(outputs, 1, place);
        network.copyHidden(row);
        row[row.length - 2] = (float) re;
        row[row.length - 1] = (float) im;
        double correctedRe = training.correctedRe(row);
        double correctedIm = training.correctedIm(row);
        double laterRe = between(outputs, 0, place + 1);
        double laterIm = between(outputs, 1, place + 1);
        double turnedRad = StrictMath.atan2(laterIm * re - laterRe * im, laterRe * re + laterIm * im);

        outlook.sample = sample;
        outlook.phaseRad = StrictMath.atan2(correctedIm, correctedRe);
        outlook.speedRadPerS = Math.max(Math.PI, turnedRad / PHASE_GRID_S);
        outlook.concentration = length(correctedRe, correctedIm);
        outlook.size = length(
                between(outputs, FIRST_SIGNAL, horizonS / SIGNAL_GRID_S),
                between(outputs, FIRST_SIGNAL + 1, horizonS / SIGNAL_GRID_S));
    }

    /** Interpolates one part of the complex values that start at {@code first}. */
    private static double between(float[] outputs, int first, double place) {
        int whole = (int) place;
        double before = outputs[first + 2 * whole];
        return place > whole ? before + (place - whole) * (outputs[first + 2 * whole + 2] - before) : before;
    }

    private static double length(double re, double im) {
        return Math.sqrt(re * re + im * im);
    }
}
