package org.upstate.agent.loop;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.detect.DagRatio;
import org.upstate.agent.detect.OffsetFree;
import org.upstate.core.protocol.Gate;
import org.upstate.core.signal.StreamInfo;

/** The loop's front end: every derived signal, and whether they can be trusted. */
final class Inputs {
    /** How long the signal must be good again, and the filters recover, before it is trusted. */
    private static final double RECOVERY_S = 2;
    /** No scalp EEG is this large. */
    private static final double LARGEST_UV = 750;

    final Derivation eeg;
    final Derivation spindles;
    final Derivation[] staging;
    final @Nullable Derivation eog;
    final @Nullable Derivation emg;
    final @Nullable DagRatio dag;

    private final Derivation[] all;
    /** The first so many close the gate when they fail. The rest only advise the stager. */
    private final int vital;

    private final OffsetFree coupling = OffsetFree.acCoupled();
    private double centredUv;
    private Reason fault = Reason.WARMING_UP;
    private double faultS;
    private boolean broken;

    Inputs(Montage montage, StreamInfo stream, Gate.Dag dagSettings) {
        Map<Montage.Mean, Derivation> made = new LinkedHashMap<>();
        eeg = derive(montage.eeg, montage, stream, made);
        spindles = derive(montage.spindles, montage, stream, made);
        if (!montage.staging.isEmpty()) {
            derive(montage.staging.get(0), montage, stream, made);
        }
        vital = made.size();
        staging = montage.staging.stream()
                .map(mean -> derive(mean, montage, stream, made))
                .toArray(Derivation[]::new);
        eog = montage.eog == null ? null : derive(montage.eog, montage, stream, made);
        emg = montage.emg == null ? null : derive(montage.emg, montage, stream, made);
        all = made.values().toArray(Derivation[]::new);
        dag = montage.dag.isEmpty()
                ? null
                : new DagRatio(
                        dagSettings,
                        stream.rateHz(),
                        montage.indices(montage.dag.get(0)),
                        montage.indices(montage.dag.get(1)),
                        montage.indices(montage.dag.get(2)));
    }

    /** Takes a frame. Under current only a missing sample is a fault, since the rest is to be expected. */
    void take(float[] frames, int offset, double nowS, boolean blanked) {
        for (int i = 0; i < all.length; i++) {
            Reason found = all[i].take(frames, offset);
            if (found != null && i < vital && (!blanked || found == Reason.MISSING)) {
                fail(found, nowS);
            }
        }
        if (dag != null && !blanked) {
            dag.push(frames, offset, eeg.referenceUv());
        }
    }

    /** Moves every signal to the next 100 Hz sample. */
    void tick(double samplesAgo, double nowS) {
        for (Derivation derivation : all) {
            derivation.tick(samplesAgo, broken);
        }
        broken = false;
        centredUv = coupling.step(eeg.uv());
        if (Math.abs(centredUv) > LARGEST_UV) {
            Reason cause = fault(nowS);
            fail(cause == null ? Reason.AMPLITUDE : cause, nowS);
        }
    }

    /** The main signal without its offset. */
    double centredUv() {
        return centredUv;
    }

    /** NaN when there is none. */
    double dagRatio() {
        return dag == null ? Double.NaN : dag.ratio();
    }

    /** What is wrong with the signal, or was a moment ago. */
    @Nullable
    Reason fault(double nowS) {
        return nowS - faultS < RECOVERY_S ? fault : null;
    }

    void fail(Reason reason, double nowS) {
        fault = reason;
        faultS = nowS;
    }

    /** Starts the filters afresh, after a gap or a burst. */
    void restart() {
        for (Derivation derivation : all) {
            derivation.restart();
        }
        if (dag != null) {
            dag.restart();
        }
        coupling.restart();
        broken = true;
    }

    private static Derivation derive(
            Montage.Mean mean, Montage montage, StreamInfo stream, Map<Montage.Mean, Derivation> made) {
        return made.computeIfAbsent(mean, key -> new Derivation(key, montage, stream));
    }
}
