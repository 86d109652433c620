package org.upstate.core.analysis;

import java.util.BitSet;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.Fir;
import org.upstate.core.signal.Iir;

/** One prepared signal through the night, with its artefacts and the bands that several analyses share. */
final class Trace {
    static final String ARTEFACTS =
            "a second that is flat or clipped, passes ±500 µV at 0.3–30 Hz, or has over 5 times sleep's median"
                    + " RMS at 20–35 Hz, with 0.5 s on each side";

    private static final double MOST_UV = 500;
    private static final double MUSCLE_TIMES = 5;
    /** Filters ring this far into the signal beside a gap. */
    private static final double EDGE_S = 0.5;

    final String label;
    final Night night;
    /** Unfiltered; NaN in a gap. */
    final float[] uv;
    /** 0.3 to 30 Hz. */
    final float[] broad;
    /** 11 to 16 Hz. */
    final float[] sigma;
    /** Where there are samples. */
    final BitSet present = new BitSet();
    /** Where there are samples and no artefact. */
    final BitSet clean;
    /** The clean part of N2 and N3. */
    final BitSet nrem;
    /** Of sleep, gaps apart. */
    final double artefactPercent;

    Trace(String label, Night night, float[] uv, BitSet marked) {
        this.label = label;
        this.night = night;
        this.uv = uv;
        broad = Fir.bandPass(0.3, 30, night.rateHz).apply(uv);
        sigma = band(11, 16, 1.5);
        present.set(0, uv.length);
        for (int i = 0; i < uv.length; i++) {
            if (Float.isNaN(uv[i])) {
                present.clear(i);
            }
        }
        clean = new BitSet();
        int edge = night.sample(EDGE_S);
        for (Values.Run run : Values.runs(present)) {
            if (run.length() > 2 * edge) {
                clean.set(run.from() == 0 ? 0 : run.from() + edge, run.to() == uv.length ? run.to() : run.to() - edge);
            }
        }
        double possibleMinutes = night.minutes(Values.both(clean, night.baseline()));
        clean.andNot(marked);
        if (night.options.automaticArtefacts()) {
            clean.andNot(findArtefacts());
        }
        nrem = cleanIn(Stage.N2, Stage.N3);
        artefactPercent = 100 - 100 * night.minutes(Values.both(clean, night.baseline())) / possibleMinutes;
    }

    BitSet cleanIn(Stage... stages) {
        return Values.both(clean, night.in(stages));
    }

    boolean isClean(double fromS, double untilS) {
        return night.covers(clean, fromS, untilS);
    }

    float[] band(double lowHz, double highHz, double transitionHz) {
        return filter(lowHz, highHz, transitionHz).apply(uv);
    }

    Fir filter(double lowHz, double highHz, double transitionHz) {
        return Fir.bandPass(lowHz, highHz, Math.min(lowHz, transitionHz), transitionHz, night.rateHz);
    }

    /** The 0.5–2 Hz band, whose phase is the true phase. */
    Analytic slow() {
        return new Analytic(Fir.of(Iir.bandPass(2, 0.5, 2, night.rateHz), night.sample(8)));
    }

    /** The broad band at these times from a moment. */
    double[] epoch(double atS, double[] timesS) {
        double[] values = new double[timesS.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = Values.at(broad, (atS + timesS[i]) * night.rateHz);
        }
        return values;
    }

    /** The mean square of a band in each whole step of time. */
    double[] powers(float[] band, double stepS) {
        double[] powers = new double[(int) Math.ceil(night.durationS() / stepS)];
        for (int i = 0; i < powers.length; i++) {
            powers[i] = Values.power(band, night.sample(i * stepS), night.sample((i + 1) * stepS));
        }
        return powers;
    }

    private BitSet findArtefacts() {
        double[] muscle = powers(band(20, 35, 2), 1);
        BitSet found = new BitSet();
        double[] asleep = Values.missing(muscle.length);
        BitSet baseline = Values.both(clean, night.baseline());
        for (int second = 0; second < muscle.length; second++) {
            int end = Math.min(broad.length, night.sample(second + 1.0));
            boolean large = false;
            for (int i = night.sample(second); i < end; i++) {
                large |= Math.abs(broad[i]) > MOST_UV;
            }
            if (large) {
                night.mark(found, second - EDGE_S, second + 1 + EDGE_S);
            } else if (baseline.get(night.sample(second + 0.5))) {
                asleep[second] = muscle[second];
            }
        }
        double most = MUSCLE_TIMES * MUSCLE_TIMES * Values.median(asleep);
        for (int second = 0; second < muscle.length; second++) {
            if (muscle[second] > most) {
                night.mark(found, second - EDGE_S, second + 1 + EDGE_S);
            }
        }
        return found;
    }

    /** A band with its Hilbert transform. */
    final class Analytic {
        final float[] re;
        final float[] im;

        Analytic(Fir filter) {
            re = filter.apply(uv);
            im = filter.quadrature().apply(uv);
        }

        /** From 0 to 360, with 0 at the positive peak. */
        double phaseDeg(double timeS) {
            double position = Math.min(timeS * night.rateHz, re.length - 1.001);
            return (Math.toDegrees(Math.atan2(Values.at(im, position), Values.at(re, position))) + 360) % 360;
        }

        double envelope(int sample) {
            return Math.sqrt(re[sample] * re[sample] + im[sample] * im[sample]);
        }
    }
}
