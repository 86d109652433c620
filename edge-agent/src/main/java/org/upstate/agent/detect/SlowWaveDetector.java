package org.upstate.agent.detect;

import java.util.concurrent.Executor;
import org.upstate.core.protocol.SlowWaves;

/** Times one phase of the slow waves in a 100 Hz signal. */
public interface SlowWaveDetector {
    /**
     * The protocol's detector.
     *
     * @param horizonS how far ahead of the newest sample a stimulus can start, at the soonest
     */
    static SlowWaveDetector of(SlowWaves settings, double targetRad, double horizonS, Executor solver) {
        return switch (settings.detector()) {
            case FORECAST -> new Forecast(targetRad, horizonS, settings.selectivity(), solver);
            case THRESHOLD -> new ThresholdCrossing(settings.threshold());
            case TROUGH_PEAK -> new TroughAndPeak(settings.troughPeak(), targetRad == 0);
            case SINE_FIT -> new SineFit(settings.sineFit(), targetRad, horizonS);
            case ECHT -> new Echt(settings.echt(), targetRad, horizonS);
            case PLL -> new PhaseLockedLoop(settings.pll(), targetRad, horizonS);
        };
    }

    /** Takes a sample. It is {@code clean} in N2 or N3 with no artefact. */
    void push(double uv, boolean clean);

    /** The time from the newest sample to the moment to stimulate, once for each wave; otherwise NaN. */
    double timeToTargetS();

    /** Forgets the latest signal, after a break in it. */
    void restart();

    /** The frequency of the present oscillation; NaN from a detector that has no idea of it. */
    default double frequencyHz() {
        return Double.NaN;
    }

    /** Whether it looks as much as a whole wave ahead when asked, and so should be asked only when it may fire. */
    default boolean plansOnRequest() {
        return false;
    }

    /** Hears that a cue will start this long after the newest sample. */
    default void stimulated(double inS) {}
}
