package org.upstate.agent.staging;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Stage;

/**
 * Stages sleep once a second from past samples at 100 Hz, in microvolts. Trained networks judge each EEG channel;
 * EOG and EMG then shift the odds by fixed rules. It allocates nothing once built.
 */
public final class LiveStager {
    /** The summed probability of a protocol's stages at which its gate should open. */
    public static final double DEFAULT_CONFIDENCE = 0.75;

    /** The networks know central and frontal sites; other channels may be anywhere, so they only tip the balance. */
    private static final double FURTHER_CHANNEL_WEIGHT = 0.2;

    private static final double SURELY = 0.8;
    private static final Stage[] STAGES = Stage.values();

    private final ChannelStager[] channels;
    private final @Nullable EyeMovements eyes;
    private final @Nullable ChinTone chin;
    private final double[] probabilities = new double[STAGES.length];
    private @Nullable Stage stage;

    /** The first EEG channel is the main one. */
    public LiveStager(int eegChannels, boolean hasEog, boolean hasEmg) {
        if (eegChannels < 1) {
            throw new IllegalArgumentException("Staging needs at least 1 EEG channel, not " + eegChannels);
        }
        channels = new ChannelStager[eegChannels];
        Arrays.setAll(channels, i -> new ChannelStager());
        eyes = hasEog ? new EyeMovements() : null;
        chin = hasEmg ? new ChinTone() : null;
    }

    /** Takes the next sample of each signal. The value of an absent EOG or EMG is ignored. */
    public void push(double[] eegUv, double eogUv, double emgUv) {
        boolean secondEnded = false;
        for (int i = 0; i < channels.length; i++) {
            secondEnded = channels[i].push(eegUv[i]);
        }
        if (eyes != null) {
            eyes.push(eogUv, eegUv[0]);
        }
        if (chin != null) {
            chin.push(emgUv);
        }
        if (secondEnded) {
            judge();
        }
    }

    /** Withdraws the verdict after a gap, and starts again. */
    public void restart() {
        for (ChannelStager channel : channels) {
            channel.restart();
        }
        if (eyes != null) {
            eyes.restart();
        }
        if (chin != null) {
            chin.restart();
        }
        stage = null;
    }

    /** The likeliest stage, or null until the main channel has had 15 s of signal that is not flat. */
    public @Nullable Stage stage() {
        return stage;
    }

    /** The probability of a stage, or 0 while there is no verdict. */
    public double probability(Stage of) {
        return stage == null ? 0 : probabilities[indexOf(of)];
    }

    private void judge() {
        if (!channels[0].hasVerdict()) {
            stage = null;
            return;
        }
        Arrays.fill(probabilities, 0);
        for (int c = 0; c < channels.length; c++) {
            if (channels[c].hasVerdict()) {
                for (int i = 0; i < STAGES.length; i++) {
                    probabilities[i] += (c == 0 ? 1 : FURTHER_CHANNEL_WEIGHT) * channels[c].probability(i);
                }
            }
        }
        normalise();
        boolean surelyNrem = probabilities[indexOf(Stage.N2)] + probabilities[indexOf(Stage.N3)] > SURELY;
        if (eyes != null) {
            eyes.endSecond(surelyNrem);
        }
        if (chin != null) {
            chin.endSecond(surelyNrem);
        }
        int likeliest = 0;
        for (int i = 0; i < STAGES.length; i++) {
            probabilities[i] *= eyes == null ? 1 : eyes.evidence(STAGES[i]);
            probabilities[i] *= chin == null ? 1 : chin.evidence(STAGES[i]);
            likeliest = probabilities[i] > probabilities[likeliest] ? i : likeliest;
        }
        normalise();
        stage = STAGES[likeliest];
    }

    private void normalise() {
        double total = 0;
        for (double probability : probabilities) {
            total += probability;
        }
        for (int i = 0; i < probabilities.length; i++) {
            probabilities[i] /= total;
        }
    }

    /** The place of a stage among the networks' outputs. */
    private static int indexOf(Stage stage) {
        return switch (stage) {
            case W -> 0;
            case N1 -> 1;
            case N2 -> 2;
            case N3 -> 3;
            case R -> 4;
        };
    }
}
