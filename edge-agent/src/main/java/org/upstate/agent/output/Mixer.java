package org.upstate.agent.output;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;

/** Sums background noise and cues, each from its exact frame, under the bed's ceiling. */
final class Mixer implements Track {
    private static final double FADE_IN_FRAMES = 2.0 * Clip.RATE_HZ;
    private static final double FADE_OUT_FRAMES = 0.25 * Clip.RATE_HZ;

    private record Voice(Clip clip, double gain, long firstFrame) {}

    private final Loudness loudness;
    private final double cueGain;
    private final double highestPeak;
    private final @Nullable Clip background;
    private final double backgroundGain;
    private final List<Voice> voices = new ArrayList<>();
    private long fadesFrom = Long.MAX_VALUE;

    /**
     * @param backgroundDb NaN for none
     * @param sham cues are mixed like any others, at no gain; the background is the same in both arms
     */
    Mixer(Loudness loudness, double backgroundDb, boolean sham) {
        this.loudness = loudness;
        cueGain = sham ? 0 : 1;
        highestPeak = loudness.highestPeak();
        background = Double.isNaN(backgroundDb) ? null : Clip.background();
        backgroundGain = loudness.rms(backgroundDb);
    }

    @Override
    public boolean admits(Stimulus stimulus) {
        return stimulus instanceof Stimulus.Cue cue && cue.levelDb() <= loudness.ceilingDb();
    }

    @Override
    public void add(Stimulus stimulus, long firstFrame) {
        Stimulus.Cue cue = (Stimulus.Cue) stimulus;
        voices.add(new Voice(cue.clip(), cueGain * loudness.rms(cue.levelDb()), firstFrame));
    }

    /** A sudden stop can wake. */
    @Override
    public boolean fadeOut(long frame) {
        fadesFrom = Math.min(fadesFrom, frame);
        return frame - fadesFrom >= FADE_OUT_FRAMES;
    }

    @Override
    public double sample(long frame) {
        double sum = 0;
        if (background != null) {
            sum = backgroundGain
                    * Math.min(1, frame / FADE_IN_FRAMES)
                    * background.sample((int) (frame % background.frames()));
        }
        for (int index = voices.size() - 1; index >= 0; index--) {
            Voice voice = voices.get(index);
            long within = frame - voice.firstFrame();
            if (within >= voice.clip().frames()) {
                voices.remove(index);
            } else if (within >= 0) {
                sum += voice.gain() * voice.clip().sample((int) within);
            }
        }
        if (frame > fadesFrom) {
            sum *= Math.max(0, 1 - (frame - fadesFrom) / FADE_OUT_FRAMES);
        }
        return Math.max(-highestPeak, Math.min(highestPeak, sum));
    }
}
