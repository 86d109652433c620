package org.upstate.agent.output;

import org.jspecify.annotations.Nullable;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.agent.stimulus.Waveform;

/** A burst's waveform, for a stimulator's analog input. It is zero between bursts. */
final class CurrentTrack implements Track {
    private final double fullScaleMa;
    private final double ceilingMa;
    private final boolean sham;
    private @Nullable Waveform waveform;
    private long firstFrame;
    private long endFrame;

    /** @param fullScaleMa the current that flows at the device's full scale */
    CurrentTrack(double fullScaleMa, double ceilingMa, boolean sham) {
        this.fullScaleMa = fullScaleMa;
        this.ceilingMa = Math.min(ceilingMa, fullScaleMa);
        this.sham = sham;
    }

    @Override
    public boolean admits(Stimulus stimulus) {
        return stimulus instanceof Stimulus.Burst burst
                && waveform == null
                && Math.abs(burst.waveform().peakMa()) <= ceilingMa;
    }

    @Override
    public void add(Stimulus stimulus, long atFrame) {
        Stimulus.Burst burst = (Stimulus.Burst) stimulus;
        firstFrame = atFrame;
        play(sham ? burst.sham() : burst.waveform());
    }

    @Override
    public double sample(long frame) {
        if (frame >= endFrame) {
            waveform = null;
        }
        double ma = waveform == null ? 0 : waveform.milliamperesAt(elapsedS(frame));
        return Math.max(-ceilingMa, Math.min(ceilingMa, ma)) / fullScaleMa;
    }

    @Override
    public boolean cut(long frame) {
        if (waveform == null) {
            return false;
        }
        play(waveform.cutShort(elapsedS(frame)));
        return true;
    }

    /** The device gets half a second of zeros last, since some hold their last value. */
    @Override
    public boolean fadeOut(long frame) {
        cut(frame);
        return frame >= endFrame + Clip.RATE_HZ / 2;
    }

    private void play(Waveform next) {
        waveform = next;
        endFrame = firstFrame + (long) Math.ceil(next.durationS() * Clip.RATE_HZ);
    }

    private double elapsedS(long frame) {
        return (double) (frame - firstFrame) / Clip.RATE_HZ;
    }
}
