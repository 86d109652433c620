package org.upstate.agent.loop;

import org.jspecify.annotations.Nullable;
import org.upstate.agent.staging.LiveStager;
import org.upstate.core.protocol.Gate;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;

/** The present stage, from whoever has the say: the technician, a hypnogram, the DAG ratio or the live stager. */
final class Staging {
    /** After this long without EEG, the live stager's verdict says nothing about the present. */
    private static final double LONGEST_BLIND_S = 30;

    private final Inputs inputs;
    private final Gate gate;
    private final @Nullable Hypnogram hypnogram;
    private final @Nullable LiveStager live;
    private final double[] eegUv;
    private double seenS;
    private @Nullable Stage scored;
    private double scoredUntilS;
    private @Nullable Stage stage;
    private boolean fromLive;

    Staging(Inputs inputs, Gate gate, @Nullable Hypnogram hypnogram) {
        this.inputs = inputs;
        this.gate = gate;
        this.hypnogram = hypnogram;
        this.eegUv = new double[inputs.staging.length];
        this.live = eegUv.length == 0 ? null : new LiveStager(eegUv.length, inputs.eog != null, inputs.emg != null);
    }

    /** Shows the live stager the present sample. */
    void see(double nowS) {
        if (live == null) {
            return;
        }
        if (nowS - seenS > LONGEST_BLIND_S) {
            live.restart();
        }
        seenS = nowS;
        for (int i = 0; i < eegUv.length; i++) {
            eegUv[i] = inputs.staging[i].splicedUv();
        }
        live.push(
                eegUv,
                inputs.eog == null ? 0 : inputs.eog.splicedUv(),
                inputs.emg == null ? 0 : inputs.emg.splicedUv());
    }

    void update(double nowS) {
        fromLive = false;
        if (scored != null && nowS < scoredUntilS) {
            stage = scored;
        } else if (hypnogram != null) {
            stage = hypnogram.stageAt(nowS);
        } else if (inputs.dag != null) {
            stage = inputs.dag.stage();
        } else {
            stage = live == null || nowS - seenS > LONGEST_BLIND_S ? null : live.stage();
            fromLive = true;
        }
    }

    /** The technician's score; null hands the say back. */
    void score(@Nullable Stage byEye, double nowS) {
        scored = byEye;
        scoredUntilS = nowS + gate.scoreHoldsS();
    }

    @Nullable
    Stage stage() {
        return stage;
    }

    /** Whether a verdict will come by itself. */
    boolean isAutomatic() {
        return live != null || inputs.dag != null;
    }

    double probability(Stage of) {
        if (stage == null) {
            return 0;
        }
        if (fromLive && live != null) {
            return live.probability(of);
        }
        return of == stage ? 1 : 0;
    }
}
