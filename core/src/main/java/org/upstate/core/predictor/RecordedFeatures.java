package org.upstate.core.predictor;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.ChannelNames;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.CausalResampler;
import org.upstate.core.signal.SampleClock;

/** Plays a recording through the loop's own resampler, clock and features, to get what the loop had at each cue. */
public final class RecordedFeatures {
    private static final int CHUNK = 1 << 16;

    private final int references;
    private final double[] onsetsS;
    private final double[][] found;
    private final CausalResampler resampler;
    private final SampleClock clock;
    private final CausalFeatures features;
    private int cue;

    private RecordedFeatures(Predictor.Input input, double rateHz, double[] onsetsS) {
        this.references = input.reference().size();
        this.onsetsS = onsetsS;
        found = new double[onsetsS.length][CausalFeatures.NAMES.size()];
        Arrays.stream(found).forEach(row -> Arrays.fill(row, Double.NaN));
        resampler = new CausalResampler(rateHz);
        clock = new SampleClock(rateHz);
        features = new CausalFeatures(input.leadS());
    }

    /** By cue and feature, for onsets in rising order. A cue soon after a gap or the start has only NaN. */
    public static double[][] of(Recording recording, Predictor.Input input, double[] onsetsS) throws IOException {
        int[] signals = Stream.concat(input.reference().stream(), input.channels().stream())
                .mapToInt(name -> place(name, recording.labels()))
                .toArray();
        Recording.Signal first = recording.signals().get(signals[0]);
        if (Arrays.stream(signals).anyMatch(i -> recording.signals().get(i).rateHz() != first.rateHz())) {
            throw new BadInputException("the channels of " + input.signal() + " differ in their rates");
        }
        RecordedFeatures run = new RecordedFeatures(input, first.rateHz(), onsetsS);
        float[][] uv = new float[signals.length][];
        for (long from = 0; from < first.samples() && run.cue < onsetsS.length; from += CHUNK) {
            for (int i = 0; i < signals.length; i++) {
                uv[i] = recording.read(signals[i], from, CHUNK);
            }
            for (int frame = 0; frame < uv[0].length; frame++) {
                run.take(from + frame, run.derived(uv, frame));
            }
        }
        return run.found;
    }

    private static int place(String name, List<String> labels) {
        return labels.indexOf(ChannelNames.find(name, labels)
                .orElseThrow(() -> new BadInputException("has no channel " + name + ", which the predictor needs")));
    }

    /** In the loop's order of operations, so that the two round alike. */
    private double derived(float[][] uv, int frame) {
        double referenceUv = 0;
        for (int i = 0; i < references; i++) {
            referenceUv += (double) uv[i][frame] / references;
        }
        double sumUv = 0;
        for (int i = references; i < uv.length; i++) {
            sumUv += uv[i][frame] - referenceUv;
        }
        return sumUv / (uv.length - references);
    }

    private void take(long sample, double uv) {
        if (!Double.isFinite(uv)) {
            return;
        }
        if (sample != clock.sample()) {
            clock.skipTo(sample);
            resampler.restart();
            features.restart();
        }
        resampler.push(uv);
        for (; clock.tickIsDue(); clock.nextTick()) {
            features.push(clock.tickS() - resampler.delayS(), resampler.valueAt(clock.tickSamplesAgo()));
            for (; cue < onsetsS.length && features.reaches(onsetsS[cue]); cue++) {
                if (features.measure(onsetsS[cue])) {
                    found[cue] = features.values().clone();
                }
            }
        }
        clock.nextSample();
    }
}
