package org.upstate.core.analysis;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

/** The moments on which every channel's averages are locked. They are found in the main signal, by condition. */
final class Locks {
    /** A wave counts as uncued when no stimulus starts this near its trough. */
    static final double APART_S = 3;

    private static final double UP_STATE_WITHIN_S = 2;

    /** The cues in the target stages. */
    final Map<String, List<Double>> cuesS = new TreeMap<>();
    /** The troughs of the slow waves on which those cues fell. */
    final Map<String, List<Double>> troughsS = new TreeMap<>();
    /** The first rising zero crossing after each of those cues. */
    final Map<String, List<Double>> upStatesS = new TreeMap<>();

    final List<Double> uncuedTroughsS;

    Locks(Trace main, Waves waves) {
        Night night = main.night;
        Map<String, List<Event>> groups = night.byCondition(Event.CUE);
        float[] slow = groups.isEmpty() ? new float[0] : main.slow().re;
        groups.forEach((condition, cues) -> {
            List<Double> onsetsS = cues.stream()
                    .map(Event::onsetS)
                    .filter(onsetS -> isOnTarget(night, onsetS))
                    .toList();
            cuesS.put(condition, onsetsS);
            troughsS.put(
                    condition,
                    onsetsS.stream()
                            .map(waves::slowWaveAt)
                            .filter(Objects::nonNull)
                            .map(SlowWave::troughS)
                            .distinct()
                            .toList());
            upStatesS.put(
                    condition,
                    onsetsS.stream()
                            .map(onsetS -> upStateS(night, slow, onsetS))
                            .filter(Double::isFinite)
                            .toList());
        });
        uncuedTroughsS = waves.slowWaves().stream()
                .map(SlowWave::troughS)
                .filter(troughS ->
                        Values.count(night.stimuli, Event::onsetS, troughS - APART_S, troughS + APART_S) == 0)
                .toList();
    }

    static boolean isOnTarget(Night night, double timeS) {
        Stage stage = night.hypnogram.stageAt(timeS);
        return stage != null && night.options.targetStages().contains(stage);
    }

    private static double upStateS(Night night, float[] slow, double onsetS) {
        for (int i = night.sample(onsetS);
                i + 1 < Math.min(slow.length, night.sample(onsetS + UP_STATE_WITHIN_S));
                i++) {
            if (slow[i] <= 0 && slow[i + 1] > 0) {
                return (i + 1) / night.rateHz;
            }
        }
        return Double.NaN;
    }
}
