package org.upstate.core.predictor;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.List;
import org.upstate.core.signal.Iir;
import org.upstate.core.signal.Ring;

/**
 * The slow oscillation and the spindles before a cue, from the loop's 100 Hz signal and its past alone. They end a fixed
 * lead before the onset, so they are the same on a bed of any latency. It allocates nothing, and one thread uses it.
 */
public final class CausalFeatures {
    /** Stored predictors use these names, so none may ever change its meaning. */
    public static final List<String> NAMES = List.of(
            "cos_phase",
            "sin_phase",
            "amplitude_uv",
            "level_uv",
            "rise_50ms_uv",
            "rise_150ms_uv",
            "rise_300ms_uv",
            "half_wave_uv",
            "since_extreme_s",
            "since_crossing_s",
            "since_trough_s",
            "trough_uv",
            "peak_to_trough_uv",
            "negative_s",
            "positive_s",
            "rising_s",
            "peak_to_trough_s",
            "negative_area_uv_s",
            "positive_area_uv_s",
            "wave_area_uv_s",
            "troughs",
            "peaks",
            "rising_uv_per_s",
            "wave_ratio",
            "half_wave_ratio",
            "fast_sigma_uv",
            "slow_sigma_uv",
            "fast_sigma_wave_uv",
            "slow_sigma_wave_uv");

    /** How much unbroken signal the features look at. */
    public static final double HISTORY_S = 4;

    static final double LONGEST_LEAD_S = 0.5;

    private static final int HISTORY = (int) (HISTORY_S * RATE_HZ);
    private static final int SIGMA_SAMPLES = 40;

    /** The middle of the slow band, where its filter shifts no phase. */
    private static final double SLOW_RAD_PER_S = 2 * Math.PI;

    /** A hundredth of a sample, so that a time which was rounded in a file falls on the same one. */
    private static final double ROUNDING = 0.01;

    private final double leadS;
    private final Band slow = new Band(Iir.bandPass(2, 0.5, 2, RATE_HZ));
    private final Band broad = new Band(Iir.highPass(1, 0.2, RATE_HZ).then(Iir.lowPass(2, 6, RATE_HZ)));
    private final Band fastSigma = new Band(Iir.bandPass(2, 12, 16, RATE_HZ));
    private final Band slowSigma = new Band(Iir.bandPass(2, 9, 12, RATE_HZ));
    private final Band[] bands = {slow, broad, fastSigma, slowSigma};
    private final double[] values = new double[NAMES.size()];
    private int filled;
    private double newestS;

    private static final class Band {
        private final Iir filter;
        private final Ring uv = Ring.lasting(HISTORY_S + LONGEST_LEAD_S + 0.1);

        Band(Iir filter) {
            this.filter = filter;
        }
    }

    public CausalFeatures(double leadS) {
        this.leadS = leadS;
    }

    /** Takes the next sample, which shows the EEG at {@code signalS}: its tick's time less the resampler's delay. */
    public void push(double signalS, double uv) {
        newestS = signalS;
        for (Band band : bands) {
            if (band.uv.size() == 0) {
                band.filter.settle(uv);
            }
            band.uv.push(band.filter.step(uv));
        }
    }

    /** Forgets the past, after a gap. */
    public void restart() {
        for (Band band : bands) {
            band.uv.clear();
        }
    }

    /** Whether the last sample that this onset's features use has come. */
    boolean reaches(double onsetS) {
        return agoOf(onsetS) >= 0;
    }

    /** Works out {@link #values()} for this onset; false when the signal before it is not all here. */
    public boolean measure(double onsetS) {
        int now = agoOf(onsetS);
        if (now < 0 || now >= slow.uv.size() - HISTORY - 1) {
            return false;
        }
        filled = 0;
        present(now);
        lastWave(now);
        return true;
    }

    /** In the order of {@link #NAMES}. The next measurement overwrites them. */
    public double[] values() {
        return values;
    }

    /** Places count back from the newest sample, so an earlier one is larger. */
    private int agoOf(double onsetS) {
        return (int) Math.ceil((newestS - (onsetS - leadS)) * RATE_HZ - ROUNDING);
    }

    /** The phase is forecast to the onset, as if the wave went on at 1 Hz. */
    private void present(int now) {
        double real = slow.uv.get(now);
        double imaginary = (slow.uv.get(now + 1) - real) * RATE_HZ / SLOW_RAD_PER_S;
        double phaseRad = Math.atan2(imaginary, real) + SLOW_RAD_PER_S * leadS;
        add(Math.cos(phaseRad));
        add(Math.sin(phaseRad));
        add(Math.sqrt(real * real + imaginary * imaginary));
        double levelUv = broad.uv.get(now);
        add(levelUv);
        add(levelUv - broad.uv.get(now + 5));
        add(levelUv - broad.uv.get(now + 15));
        add(levelUv - broad.uv.get(now + 30));
        int extreme = extreme(now, crossing(now, now + HISTORY, real >= 0) + 1, real >= 0 ? 1 : -1);
        add(slow.uv.get(extreme));
        add(seconds(extreme - now));
    }

    /** The last whole wave: a positive half and then a negative one. What lies before the history is cut off. */
    private void lastWave(int now) {
        int limit = now + HISTORY;
        int rise = crossing(now, limit - 2, true);
        int fall = crossing(rise + 1, limit - 1, false);
        int start = crossing(fall + 1, limit, true);
        int trough = extreme(rise + 1, fall + 1, -1);
        int peak = extreme(fall + 1, start + 1, 1);
        double troughUv = slow.uv.get(trough);
        add(seconds(rise - now));
        add(seconds(trough - now));
        add(troughUv);
        add(slow.uv.get(peak) - troughUv);
        add(seconds(fall - rise));
        add(seconds(start - fall));
        add(seconds(trough - rise));
        add(seconds(peak - trough));
        add(area(rise + 1, fall + 1));
        add(area(fall + 1, start + 1));
        add(area(rise + 1, start + 1));
        add(turns(rise + 1, fall + 1, -1));
        add(turns(fall + 1, start + 1, 1));
        add(-troughUv / seconds(trough - rise));
        add((double) (fall - rise) / (start - rise));
        add((double) (trough - rise) / (fall - rise));
        add(rms(fastSigma, now, now + SIGMA_SAMPLES));
        add(rms(slowSigma, now, now + SIGMA_SAMPLES));
        add(rms(fastSigma, rise + 1, start + 1));
        add(rms(slowSigma, rise + 1, start + 1));
    }

    /** The first sample after the last such zero crossing, or the limit. */
    private int crossing(int from, int limit, boolean rising) {
        int at = from;
        while (at < limit && !((slow.uv.get(at) >= 0) == rising && (slow.uv.get(at + 1) >= 0) != rising)) {
            at++;
        }
        return at;
    }

    private int extreme(int from, int to, int sign) {
        int best = from;
        for (int at = from; at < to; at++) {
            best = sign * slow.uv.get(at) > sign * slow.uv.get(best) ? at : best;
        }
        return best;
    }

    private double area(int from, int to) {
        double sum = 0;
        for (int at = from; at < to; at++) {
            sum += Math.abs(slow.uv.get(at));
        }
        return sum / RATE_HZ;
    }

    private int turns(int from, int to, int sign) {
        int turns = 0;
        for (int at = from; at < to; at++) {
            double uv = sign * slow.uv.get(at);
            turns += uv > sign * slow.uv.get(at + 1) && uv >= sign * slow.uv.get(at - 1) ? 1 : 0;
        }
        return turns;
    }

    private static double rms(Band band, int from, int to) {
        double sum = 0;
        for (int at = from; at < to; at++) {
            sum += band.uv.get(at) * band.uv.get(at);
        }
        return Math.sqrt(sum / (to - from));
    }

    private static double seconds(int samples) {
        return samples / RATE_HZ;
    }

    private void add(double value) {
        values[filled++] = value;
    }
}
