package org.upstate.agent.detect;

import java.util.concurrent.Executor;
import org.upstate.agent.forecast.PhaseForecaster;

/** The self-training forecaster, aimed at one phase. */
final class Forecast implements SlowWaveDetector {
    private final PhaseForecaster forecaster;
    private final double targetRad;
    private final double selectivity;

    Forecast(double targetRad, double horizonS, double selectivity, Executor solver) {
        this.forecaster = new PhaseForecaster(horizonS, solver);
        this.targetRad = targetRad;
        this.selectivity = selectivity;
    }

    @Override
    public void push(double uv, boolean clean) {
        forecaster.push(uv, clean);
    }

    @Override
    public double timeToTargetS() {
        return forecaster.timeToPhaseS(targetRad, selectivity);
    }

    @Override
    public void restart() {
        forecaster.restart();
    }

    @Override
    public double frequencyHz() {
        return forecaster.frequencyHz();
    }

    @Override
    public void stimulated(double inS) {
        forecaster.stimulated(inS);
    }
}
