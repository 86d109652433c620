package org.upstate.agent.loop;

import static org.upstate.core.signal.CausalResampler.RATE_HZ;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.predictor.CausalFeatures;
import org.upstate.core.predictor.Forest;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.protocol.Gate;

/** The experimental gate, which holds a cue back unless the protocol's predictor expects reactivation after it. */
final class PredictorWatch {
    final Predictor predictor;
    final CausalFeatures features;

    private final Forest forest;
    private final double threshold;
    private double faultS = Double.NEGATIVE_INFINITY;

    /** @param blindS the longest time from the EEG that the newest sample shows to an onset that is due */
    PredictorWatch(Gate.Prediction rule, Montage montage, double blindS) {
        try {
            predictor = rule.read();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
        Predictor.Input input = predictor.input();
        if (!input.isOn(montage.signalChannels(), montage.referenceChannels())) {
            Predictor.Input tonight =
                    new Predictor.Input(montage.signalChannels(), montage.referenceChannels(), input.leadS());
            throw new BadInputException(rule.file() + ": was trained on " + input.signal() + ", but the loop follows "
                    + tonight.signal() + "; set signals.eeg to match");
        }
        if (blindS > input.leadS() + 0.005 / RATE_HZ) {
            throw new BadInputException(rule.file() + ": reads the EEG until " + Math.round(1000 * input.leadS())
                    + " ms before a cue, but this bed must decide " + (long) Math.ceil(1000 * blindS)
                    + " ms before; train it with a longer lead");
        }
        features = new CausalFeatures(input.leadS());
        forest = predictor.forest();
        threshold = rule.thresholdOf(predictor);
    }

    void see(double signalS, double uv, boolean good) {
        features.push(signalS, uv);
        faultS = good ? faultS : signalS;
    }

    /** Of reactivation after a cue at this onset; NaN until the signal that it rests on is whole and good. */
    double chance(double onsetS) {
        boolean good = onsetS - predictor.input().leadS() - faultS > CausalFeatures.HISTORY_S;
        return good && features.measure(onsetS) ? forest.chance(features.values()) : Double.NaN;
    }

    @Nullable
    Reason objection(double chance) {
        if (chance >= threshold) {
            return null;
        }
        return Double.isNaN(chance) ? Reason.PREDICTOR_UNREADY : Reason.UNLIKELY;
    }
}
