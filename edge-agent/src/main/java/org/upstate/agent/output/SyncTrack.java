package org.upstate.agent.output;

import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;

/** A {@link SyncPulse} at each onset, the same in both arms. */
final class SyncTrack implements Track {
    private final double peak;
    private long firstFrame = -Clip.RATE_HZ;

    /** @param levelDb of its peak, below full scale */
    SyncTrack(double levelDb) {
        peak = Math.pow(10, levelDb / 20);
    }

    @Override
    public void add(Stimulus stimulus, long atFrame) {
        firstFrame = atFrame;
    }

    @Override
    public double sample(long frame) {
        return peak * SyncPulse.at((double) (frame - firstFrame) / Clip.RATE_HZ);
    }
}
