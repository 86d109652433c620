package org.upstate.core.analysis;

import java.util.List;
import org.upstate.core.analysis.Values.Run;

/** Our spindle detector: sigma against its own median in this channel, turned down when the bands beside it rise too. */
final class SigmaBursts {
    static final String DESCRIPTION =
            "11.5–15 Hz RMS over its median in N2 and N3, turned down when 5–9 and 18–30 Hz rise as well;"
                    + " above 1.8 for 0.5–3 s, and above 2.6 at some point";

    private SigmaBursts() {}

    static List<Run> find(Trace trace) {
        Night night = trace.night;
        float[] sigma = Values.movingRms(trace.band(11.5, 15, 1.5), night.sample(0.4));
        float[] sides = trace.band(5, 9, 1.5);
        float[] above = trace.band(18, 30, 1.5);
        for (int i = 0; i < sides.length; i++) {
            sides[i] += above[i];
        }
        float[] beside = Values.movingRms(sides, night.sample(0.4));
        double usualSigma = Values.median(Values.sample(sigma, trace.nrem, night.sample(0.5)));
        double usualBeside = Values.median(Values.sample(beside, trace.nrem, night.sample(0.5)));
        for (int i = 0; i < sigma.length; i++) {
            sigma[i] /= (float) (usualSigma * Math.sqrt(Math.max(1, beside[i] / usualBeside)));
        }
        return Values.runs(Values.where(trace.nrem, i -> sigma[i] > 1.8)).stream()
                .filter(run -> run.length() >= 0.5 * night.rateHz && run.length() <= 3 * night.rateHz)
                .filter(run -> sigma[Values.indexOfGreatest(sigma, run.from(), run.to(), 1)] > 2.6)
                .toList();
    }
}
