package org.upstate.agent.loop;

import org.upstate.agent.detect.SlowPower;
import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Stop;
import org.upstate.core.signal.Ring;

/** Compares slow-wave power in the 7 s after each burst's blanking with the 7 s before the burst. */
final class SuppressionWatch {
    private static final double WINDOW_S = 7;

    private final Stop.Suppression rule;
    private final SlowPower power = new SlowPower(new Range(0.5, 1.2), WINDOW_S);
    private final Ring changesDb;
    private double beforeUv2 = Double.NaN;
    private boolean afterBurst;

    SuppressionWatch(Stop.Suppression rule) {
        this.rule = rule;
        this.changesDb = new Ring(rule.bursts());
    }

    void see(double uv) {
        power.push(uv);
        if (afterBurst && power.measure()) {
            double changeDb = 10 * Math.log10(power.bandUv2() / beforeUv2);
            if (Double.isFinite(changeDb)) {
                changesDb.push(changeDb);
            }
            afterBurst = false;
            beforeUv2 = Double.NaN;
        }
    }

    void burstPlanned() {
        beforeUv2 = power.measure() ? power.bandUv2() : Double.NaN;
    }

    void restart() {
        power.restart();
        afterBurst = !Double.isNaN(beforeUv2);
    }

    /** A burst has to wait for a whole window, which is both the last one's after and its own before. */
    boolean measuring() {
        return !power.isFull();
    }

    boolean suppressed() {
        return changesDb.isFull() && changesDb.mean() < rule.belowDb();
    }
}
