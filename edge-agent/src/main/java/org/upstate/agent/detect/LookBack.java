package org.upstate.agent.detect;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import org.upstate.core.protocol.SlowWaves;
import org.upstate.core.signal.Iir;
import org.upstate.core.signal.Ring;

/** Finds true slow waves two to three seconds after they end, when a filter with no phase shift has settled on them. */
public final class LookBack {
    private static final double WINDOW_S = 9;
    private static final int EDGE_SAMPLES = 200;
    private static final int SAMPLES_BETWEEN_LOOKS = 100;

    /** Hears of each wave once, from one falling zero crossing to the next. */
    public interface Listener {
        void slowWave(double onsetAgoS, double durationS, double troughUv, double peakToPeakUv);
    }

    private final SlowWaves.LookBack settings;
    private final Listener listener;
    private final Iir band;
    private final Ring window = Ring.lasting(WINDOW_S);
    private final double[] values = new double[window.capacity()];
    private long samples;
    private long reportedThrough = -1;

    public LookBack(SlowWaves.LookBack settings, Listener listener) {
        this.settings = settings;
        this.listener = listener;
        this.band = Iir.bandPass(2, settings.bandHz().low(), settings.bandHz().high(), RATE_HZ);
    }

    public void push(double uv) {
        window.push(uv);
        if (++samples % SAMPLES_BETWEEN_LOOKS != 0 || !window.isFull()) {
            return;
        }
        window.copyTo(values);
        band.zeroPhase(values, values.length);
        int fall = -1;
        int rise = -1;
        for (int i = EDGE_SAMPLES; i < values.length - EDGE_SAMPLES; i++) {
            if (values[i - 1] < 0 && values[i] >= 0) {
                rise = i;
            } else if (values[i - 1] >= 0 && values[i] < 0) {
                if (fall >= 0) {
                    judge(fall, rise, i);
                }
                fall = i;
            }
        }
    }

    public void restart() {
        window.clear();
    }

    private void judge(int start, int rise, int end) {
        long first = samples - values.length;
        if (first + rise <= reportedThrough || !settings.negativeHalfS().contains((rise - start) / RATE_HZ)) {
            return;
        }
        double troughUv = 0;
        double peakUv = 0;
        for (int i = start; i < end; i++) {
            troughUv = Math.min(troughUv, values[i]);
            peakUv = Math.max(peakUv, values[i]);
        }
        if (troughUv <= settings.troughUv() && peakUv - troughUv >= settings.peakToPeakUv()) {
            reportedThrough = first + end;
            listener.slowWave(
                    (values.length - 1 - start) / RATE_HZ, (end - start) / RATE_HZ, troughUv, peakUv - troughUv);
        }
    }
}
