package org.upstate.agent.loop;

import org.upstate.agent.detect.SlowWaveDetector;

/** Holds a detector's answer until it is due, and applies the late-join rule of tACS. */
final class SlowWaveTrigger implements Trigger {
    private final SlowWaveDetector detector;
    private final double lateJoinS;
    private double plannedS = Double.NaN;
    private double frequencyHz = Double.NaN;
    private double joinRad;
    private double waveEndsS;

    SlowWaveTrigger(SlowWaveDetector detector, double lateJoinS) {
        this.detector = detector;
        this.lateJoinS = lateJoinS;
    }

    @Override
    public double proposeS(Moment moment) {
        boolean idle = Double.isNaN(plannedS);
        boolean mayFire = idle && moment.ready && moment.earliestS() >= Math.max(moment.freeAtS, waveEndsS);
        if (mayFire || !detector.plansOnRequest()) {
            double inS = detector.timeToTargetS();
            if (idle && !Double.isNaN(inS)) {
                plan(moment.signalS + inS, moment.earliestS());
            }
        }
        if (!moment.isDue(plannedS)) {
            return Double.NaN;
        }
        double onsetS = plannedS;
        plannedS = Double.NaN;
        return onsetS;
    }

    private void plan(double targetS, double earliestS) {
        frequencyHz = detector.frequencyHz();
        double lateByS = earliestS - (targetS - 1 / frequencyHz);
        boolean joins = lateByS > 0 && 0.5 / frequencyHz - lateByS >= lateJoinS;
        joinRad = joins ? 2 * Math.PI * frequencyHz * lateByS : 0;
        plannedS = joins ? earliestS : Math.max(targetS, earliestS);
        waveEndsS = plannedS + 0.5 / frequencyHz;
    }

    @Override
    public void see(double uv, boolean clean) {
        detector.push(uv, clean);
    }

    @Override
    public void restart() {
        detector.restart();
        plannedS = Double.NaN;
    }

    @Override
    public void stimulated(double inS) {
        detector.stimulated(inS);
    }

    @Override
    public double frequencyHz() {
        return frequencyHz;
    }

    @Override
    public double joinRad() {
        return joinRad;
    }
}
