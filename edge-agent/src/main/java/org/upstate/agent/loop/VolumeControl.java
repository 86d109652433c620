package org.upstate.agent.loop;

import java.util.HashMap;
import java.util.Map;
import org.upstate.core.protocol.Sound;
import org.upstate.core.protocol.Volume;

/** The level of each cue. With adaptation, any cue can turn it down; one cue at a time is watched for turning it up. */
final class VolumeControl {
    private final Volume volume;
    private final Map<String, Double> thresholdsDb = new HashMap<>();
    private double trimDb;
    private double changeDb;
    private double watchedS = Double.NaN;
    private double lastCueS = Double.NaN;
    private double dagBefore;
    private boolean spindleAnswered;
    private int quietCues;

    VolumeControl(Volume volume) {
        this.volume = volume;
    }

    double levelDb(Sound sound) {
        return Math.max(0, Math.min(volume.highestDb(), startDb(sound) + changeDb + trimDb));
    }

    double highestDb() {
        return volume.highestDb();
    }

    double trimDb() {
        return trimDb;
    }

    void trimTo(double db) {
        trimDb = db;
    }

    void hear(String item, double thresholdDb) {
        thresholdsDb.put(item, thresholdDb);
    }

    /** Takes up the adaptation from the level at which a sound was played. */
    void recall(Sound sound, double playedDb) {
        Volume.Adaptation rule = volume.adaptation();
        if (rule != null) {
            changeDb = Math.max(-rule.mostDownDb(), Math.min(rule.mostUpDb(), playedDb - startDb(sound) - trimDb));
        }
    }

    private double startDb(Sound sound) {
        Double measuredDb = thresholdsDb.get(sound.name());
        return measuredDb == null
                ? volume.startDb(sound)
                : Math.min(volume.highestDb(), measuredDb + volume.aboveThresholdDb());
    }

    /** Hears of a cue, and of the DAG ratio before it, which is NaN with any other stager. */
    void cued(double onsetS, double dagRatio) {
        lastCueS = onsetS;
        dagBefore = dagRatio;
        if (Double.isNaN(watchedS)) {
            watchedS = onsetS;
            spindleAnswered = false;
        }
    }

    void update(double nowS, boolean aroused, double dagRatio, SpindleWatch spindles) {
        Volume.Adaptation rule = volume.adaptation();
        if (rule == null) {
            return;
        }
        double spindleAfterS = spindles.recognisedS() - watchedS;
        spindleAnswered |= spindleAfterS > 0 && spindleAfterS <= rule.spindleWithinS();
        boolean soonAfterCue = nowS >= lastCueS && nowS <= lastCueS + rule.watchS();
        if (soonAfterCue && (aroused || dagRatio < dagBefore * (1 - rule.dagFall()))) {
            changeDb = Math.max(-rule.mostDownDb(), changeDb - rule.downDb());
            quietCues = 0;
            watchedS = Double.NaN;
            lastCueS = Double.NaN;
        } else if (nowS >= watchedS + rule.watchS()) {
            quietCues = spindleAnswered ? 0 : quietCues + 1;
            if (quietCues >= rule.quietCues()) {
                changeDb = Math.min(rule.mostUpDb(), changeDb + rule.upDb());
                quietCues = 0;
            }
            watchedS = Double.NaN;
        }
    }
}
