package org.upstate.agent.loop;

import org.upstate.core.protocol.Sound;
import org.upstate.core.protocol.Volume;

/** The level of each cue. With adaptation, any cue can turn it down; one cue at a time is watched for turning it up. */
final class VolumeControl {
    private final Volume volume;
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
        return Math.max(0, Math.min(volume.highestDb(), volume.startDb(sound) + changeDb));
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
