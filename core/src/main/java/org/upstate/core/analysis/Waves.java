package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.analysis.AnalysisOptions.Method;
import org.upstate.core.analysis.Values.Run;
import org.upstate.core.recording.Stage;

/**
 * The spindles and slow waves of one trace, in order of time.
 *
 * @param clean the time in which they could have been found, given the right stage
 */
record Waves(List<Spindle> spindles, List<SlowWave> slowWaves, BitSet clean) {
    static Waves in(Trace trace) {
        AnalysisOptions options = trace.night.options;
        Waves waves = new Waves(new ArrayList<>(), SlowWaves.find(trace, options.slowWaves()), trace.clean);
        List<Run> runs = spindleRuns(trace, options.spindles());
        if (!runs.isEmpty()) {
            Trace.Analytic slow = trace.slow();
            runs.forEach(run -> waves.addSpindle(trace, slow, run));
        }
        return waves;
    }

    static String describeSpindles(Method method) {
        return switch (method) {
            case UPSTATE -> SigmaBursts.DESCRIPTION;
            case YASA ->
                "YASA, in N1 to N3: 12–15 Hz with over 0.2 of the power, a correlation over 0.65 and RMS 1.5 SD over its mean, for 0.5–2 s";
            case NICOLAS ->
                "Nicolas et al.: 12–16 Hz with over 0.2 of the power, a correlation over 0.65 and RMS 1.5 SD over its mean, for 0.5–2 s";
            case ANTONY -> "Antony et al.: 11–16 Hz RMS in ±0.2 s above 1.5 times that band's SD, for 0.5–3 s";
        };
    }

    private static List<Run> spindleRuns(Trace trace, Method method) {
        return switch (method) {
            case UPSTATE -> trace.nrem.isEmpty() ? List.of() : SigmaBursts.find(trace);
            case YASA -> new YasaSpindles(trace, 15).find(trace.cleanIn(Stage.N1, Stage.N2, Stage.N3));
            case NICOLAS -> new YasaSpindles(trace, 16).find(trace.nrem);
            case ANTONY -> {
                Night night = trace.night;
                float[] rms = Values.movingRms(trace.sigma, night.sample(0.4));
                double thresholdUv = 1.5 * Values.rms(trace.sigma, trace.nrem);
                yield Values.runs(Values.where(trace.nrem, i -> rms[i] > thresholdUv)).stream()
                        .filter(run -> run.length() >= 0.5 * night.rateHz && run.length() <= 3 * night.rateHz)
                        .toList();
            }
        };
    }

    /** Every method's spindles are measured alike, so that they can be compared. */
    private void addSpindle(Trace trace, Trace.Analytic slow, Run run) {
        double rateHz = trace.night.rateHz;
        float[] uv = trace.sigma;
        // Of a sinusoid, each sample's neighbours sum to 2 cos(step) times it.
        double products = 0;
        double squares = 0;
        for (int i = run.from() + 1; i < run.to() - 1; i++) {
            products += uv[i] * (uv[i - 1] + uv[i + 1]);
            squares += 2 * uv[i] * uv[i];
        }
        double stepRad = Math.acos(products / squares);
        int peak = run.from();
        double greatestUv = 0;
        for (int i = run.from() + 1; i < run.to() - 1; i++) {
            double quadrature = (uv[i - 1] - uv[i + 1]) / (2 * Math.sin(stepRad));
            double envelopeUv = Math.sqrt(uv[i] * uv[i] + quadrature * quadrature);
            peak = envelopeUv > greatestUv ? i : peak;
            greatestUv = Math.max(greatestUv, envelopeUv);
        }
        double peakS = peak / rateHz;
        Stage stage = trace.night.hypnogram.stageAt(run.from() / rateHz);
        if (stage == null || stage == Stage.W || stage == Stage.R) {
            stage = trace.night.hypnogram.stageAt(peakS);
        }
        if (stage != null && greatestUv > 0 && trace.isClean(run.from() / rateHz, run.to() / rateHz)) {
            spindles.add(new Spindle(
                    run.from() / rateHz,
                    run.length() / rateHz,
                    trace.label,
                    stage,
                    peakS,
                    2 * greatestUv,
                    stepRad * rateHz / (2 * Math.PI),
                    slow.phaseDeg(peakS),
                    slowWaveAt(peakS) != null));
        }
    }

    @Nullable
    SlowWave slowWaveAt(double timeS) {
        int latest = Values.latest(slowWaves, SlowWave::onsetS, timeS);
        return latest >= 0 && timeS < slowWaves.get(latest).endS() ? slowWaves.get(latest) : null;
    }

    /** Whether any part of a spindle lies in the stretch. */
    boolean hasSpindle(double fromS, double untilS) {
        int latest = Values.latest(spindles, Spindle::onsetS, untilS);
        return latest >= 0 && spindles.get(latest).endS() > fromS;
    }

    int spindlesStarting(double fromS, double untilS) {
        return Values.count(spindles, Spindle::onsetS, fromS, untilS);
    }
}
