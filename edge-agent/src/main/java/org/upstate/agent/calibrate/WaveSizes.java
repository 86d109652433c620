package org.upstate.agent.calibrate;

import static org.upstate.core.protocol.Unit.MICROVOLTS;
import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.util.ArrayList;
import java.util.List;
import org.upstate.agent.detect.OffsetFree;
import org.upstate.core.protocol.Range;
import org.upstate.core.signal.Ring;

/** Amplitude thresholds that the largest quarter of a sleeper's own slow waves pass. */
final class WaveSizes {
    private static final Range NEGATIVE_HALF_S = new Range(0.25, 1.5);
    private static final double SMALLER_SHARE = 0.75;
    private static final int LEAST_WAVES = 100;

    private final OffsetFree coupling = OffsetFree.acCoupled();
    private final Ring smoothing;
    private final Sample rawDepthsUv = new Sample();
    private final Sample depthsUv = new Sample();
    private final Sample heightsUv = new Sample();
    private double previousUv;
    private double rawTroughUv;
    private double troughUv;
    private double peakUv;
    private int negativeSamples;
    private boolean whole;

    WaveSizes(double smoothingS) {
        smoothing = Ring.lasting(smoothingS);
    }

    void push(double uv, boolean cleanNrem) {
        double rawUv = coupling.step(uv);
        smoothing.push(rawUv);
        double smoothUv = smoothing.mean();
        if (previousUv >= 0 && smoothUv < 0) {
            if (whole && NEGATIVE_HALF_S.contains(negativeSamples / RATE_HZ)) {
                rawDepthsUv.add(-rawTroughUv);
                depthsUv.add(-troughUv);
                heightsUv.add(peakUv - troughUv);
            }
            rawTroughUv = troughUv = peakUv = 0;
            negativeSamples = 0;
            whole = true;
        }
        whole &= cleanNrem;
        negativeSamples += smoothUv < 0 ? 1 : 0;
        rawTroughUv = Math.min(rawTroughUv, rawUv);
        troughUv = Math.min(troughUv, smoothUv);
        peakUv = Math.max(peakUv, smoothUv);
        previousUv = smoothUv;
    }

    Measurement measure() {
        if (depthsUv.size() < LEAST_WAVES) {
            return Measurement.none("Amplitude: not measured; it needs " + LEAST_WAVES + " slow waves in N2 or N3");
        }
        List<String> settings = new ArrayList<>();
        settings.add("slow_waves.threshold.level=-" + threshold(rawDepthsUv));
        for (String sex : List.of("female", "male")) {
            settings.add("slow_waves.trough_peak." + sex + ".trough=-" + threshold(depthsUv));
            settings.add("slow_waves.trough_peak." + sex + ".peak_to_peak=" + threshold(heightsUv));
        }
        return new Measurement(
                "Amplitude: the largest quarter of " + depthsUv.size() + " waves in N2 and N3", settings);
    }

    private static String threshold(Sample sizesUv) {
        return MICROVOLTS.format(Math.max(10, Math.min(500, Math.rint(sizesUv.quantile(SMALLER_SHARE)))));
    }
}
