package org.upstate.core.signal;

/** A reusable run of consecutive frames. A frame holds one sample of each channel, in microvolts. */
public final class SampleBlock {
    private final int channels;
    private final float[] uv;
    private long firstSample;
    private int frames;

    public SampleBlock(int channels, int capacityFrames) {
        if (channels < 1 || capacityFrames < 1) {
            throw new IllegalArgumentException(
                    "A block needs a channel and a frame, not " + channels + " and " + capacityFrames);
        }
        this.channels = channels;
        this.uv = new float[channels * capacityFrames];
    }

    /** Says which samples the array now holds. A first sample beyond the last block's end marks a gap. */
    public void holds(long firstSample, int frames) {
        if (frames < 0 || frames > capacityFrames()) {
            throw new IllegalArgumentException(frames + " frames do not fit a block of " + capacityFrames());
        }
        this.firstSample = firstSample;
        this.frames = frames;
    }

    /** The samples, frame after frame: channel {@code c} of frame {@code f} is at {@code f * channels() + c}. */
    public float[] uv() {
        return uv;
    }

    public int channels() {
        return channels;
    }

    public int capacityFrames() {
        return uv.length / channels;
    }

    /** The index of the first frame, counted from the night's start with missing samples included. */
    public long firstSample() {
        return firstSample;
    }

    public int frames() {
        return frames;
    }
}
