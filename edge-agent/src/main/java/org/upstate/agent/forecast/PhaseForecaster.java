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
    private static final double FREQUENCY_MEMORY_S = 2;

    private final double horizonS;
    private final WaveFeatures features = new WaveFeatures();
    private final RecurrentNetwork network =
            RecurrentNetwork.load(PhaseForecaster.class, "forecaster.bin", WaveFeatures.COUNT);
    private final SelfTraining training;
    private final Forecast forecast = new Forecast();
    private final float[] row;
    private Aim[] aims = {};

    private long sample;
    private long settledAt = SETTLING_SAMPLES;
    private boolean learnable;
    private double nowRe;
    private double nowIm;
    private double turnRe;
    private double turnIm;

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
        int size = network.head().length + 1;
        training = new SelfTraining(horizonS, size, solver);
        row = new float[size + 2];
        row[size - 1] = 1;
    }

    /** Takes the next sample. Artefact, tACS and any stage but N2 and N3 are not {@code learnable}. */
    public void push(double uv, boolean learnable) {
        sample++;
        this.learnable = learnable && sample >= settledAt;
        training.push(sample, features.push(uv, learnable), this.learnable);
        if (sample % STRIDE == 0) {
            float[] outputs = network.step(features.values(STRIDE));
            read(outputs);
            training.record(row);
            follow(outputs[FIRST_SIGNAL], outputs[FIRST_SIGNAL + 1]);
            if (this.learnable) {
                for (Aim aim : aims) {
                    aim.slept(STEP_S);
                }
            }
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
        if (forecast.sample != sample) {
            if (!aim.isClose(forecast, sample, selectivity)) {
                return Double.NaN;
            }
            read(network.peek(features.values((int) (sample % STRIDE))));
        }
        return horizonS + aim.waitS(forecast, selectivity, learnable);
    }

    /** The frequency of the last two seconds or so, from 0.5 to 2 Hz. Larger waves count for more. */
    public double frequencyHz() {
        return Math.max(0.5, Math.min(2, StrictMath.atan2(turnIm, turnRe) / (2 * Math.PI * STEP_S)));
    }

    /** The expected envelope of the slow band at the horizon: half its swing from trough to peak. */
    public double amplitudeUv() {
        return forecast.size * features.scaleUv();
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

    private void read(float[] outputs) {
        double place = horizonS / PHASE_GRID_S;
        double re = between(outputs, 0, place);
        double im = between(outputs, 1, place);
        float[] head = network.head();
        System.arraycopy(head, 0, row, 0, head.length);
        row[row.length - 2] = (float) re;
        row[row.length - 1] = (float) im;
        double correctedRe = training.correctedRe(row);
        double correctedIm = training.correctedIm(row);
        double laterRe = between(outputs, 0, place + 1);
        double laterIm = between(outputs, 1, place + 1);
        double turnedRad = StrictMath.atan2(laterIm * re - laterRe * im, laterRe * re + laterIm * im);

        forecast.sample = sample;
        forecast.phaseRad = StrictMath.atan2(correctedIm, correctedRe);
        forecast.speedRadPerS = Math.max(Math.PI, turnedRad / PHASE_GRID_S);
        forecast.concentration = length(correctedRe, correctedIm);
        forecast.size = length(
                between(outputs, FIRST_SIGNAL, horizonS / SIGNAL_GRID_S),
                between(outputs, FIRST_SIGNAL + 1, horizonS / SIGNAL_GRID_S));
    }

    /** Averages the turn of the analytic signal from step to step. */
    private void follow(double re, double im) {
        double share = STEP_S / FREQUENCY_MEMORY_S;
        turnRe += share * (re * nowRe + im * nowIm - turnRe);
        turnIm += share * (im * nowRe - re * nowIm - turnIm);
        nowRe = re;
        nowIm = im;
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
