package org.upstate.agent.loop;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.upstate.core.signal.CausalResampler;
import org.upstate.core.signal.StreamInfo;

/** One derived signal, brought to 100 Hz. Its output is always a number. */
final class Derivation {
    private final ChannelWatch[] channels;
    private final ChannelWatch[] references;
    /** One for each channel, or none when every channel must be good. */
    private final LeaveOut[] leaveOuts;

    private final CausalResampler resampler;
    private double referenceUv;
    private int used;
    private boolean lostChannel;
    private double uv;
    private double spliceUv;
    private double splicedUv;

    Derivation(Montage.Mean mean, Montage montage, StreamInfo stream) {
        channels = watches(montage.indices(mean.channels()), stream);
        references = watches(montage.indices(mean.reference()), stream);
        leaveOuts = new LeaveOut[Double.isFinite(mean.leaveOutAboveUv()) ? channels.length : 0];
        Arrays.setAll(leaveOuts, i -> new LeaveOut(mean.leaveOutAboveUv(), stream.rateHz()));
        resampler = new CausalResampler(stream.rateHz());
    }

    /** Takes the frame that starts at {@code offset}, and says what is wrong with the signal. */
    @Nullable
    Reason take(float[] frames, int offset) {
        Reason fault = null;
        referenceUv = 0;
        for (ChannelWatch reference : references) {
            Reason own = reference.take(frames, offset);
            // A channel that is the amplifier's own reference is flat by nature.
            fault = own == null || own == Reason.FLAT ? fault : own;
            referenceUv += reference.uv() / references.length;
        }
        Reason channelFault = null;
        double sumUv = 0;
        int usedBefore = used;
        used = 0;
        for (int i = 0; i < channels.length; i++) {
            Reason own = channels[i].take(frames, offset);
            channelFault = own == null ? channelFault : own;
            double value = channels[i].uv() - referenceUv;
            if (leaveOuts.length > 0) {
                value = leaveOuts[i].take(value, own != null);
            }
            if (!Double.isNaN(value)) {
                sumUv += value;
                used++;
            }
        }
        resampler.push(used == 0 ? 0 : sumUv / used);
        lostChannel = used < usedBefore;
        if (leaveOuts.length > 0) {
            Reason tooFew = channelFault == null ? Reason.AMPLITUDE : channelFault;
            channelFault = 2 * used > channels.length ? null : tooFew;
        }
        return fault == null ? channelFault : fault;
    }

    /**
     * Moves to the next 100 Hz sample.
     *
     * @param afterBreak whether samples were skipped since the last call
     */
    void tick(double samplesAgo, boolean afterBreak) {
        uv = resampler.valueAt(samplesAgo);
        if (afterBreak) {
            spliceUv = splicedUv - uv;
        }
        splicedUv = uv + spliceUv;
    }

    double uv() {
        return uv;
    }

    /** The signal with its breaks cut out and the ends joined, for what cannot afford to start again after each. */
    double splicedUv() {
        return splicedUv;
    }

    /** Whether the last frame put a channel out of the mean, so that the seconds before it hold its artefact. */
    boolean lostChannel() {
        return lostChannel;
    }

    double referenceUv() {
        return referenceUv;
    }

    double delayS() {
        return resampler.delayS();
    }

    void restart() {
        resampler.restart();
        for (LeaveOut leaveOut : leaveOuts) {
            leaveOut.restart();
        }
    }

    private static ChannelWatch[] watches(int[] indices, StreamInfo stream) {
        return Arrays.stream(indices).mapToObj(i -> new ChannelWatch(i, stream)).toArray(ChannelWatch[]::new);
    }
}
