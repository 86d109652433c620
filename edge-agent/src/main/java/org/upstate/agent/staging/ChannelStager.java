package org.upstate.agent.staging;

import java.util.Arrays;
import org.upstate.agent.network.RecurrentNetwork;
import org.upstate.core.recording.Stage;

/** Stages one EEG channel each second, by the mean opinion of networks that were trained from different seeds. */
final class ChannelStager {
    private static final int NETWORKS = 6;
    private static final int FIRST_VERDICT_S = 15;

    private final StageFeatures features = new StageFeatures();
    private final RecurrentNetwork[] networks = new RecurrentNetwork[NETWORKS];
    private final double[] odds = new double[Stage.values().length];
    private final double[] probabilities = new double[odds.length];
    private int seconds;

    ChannelStager() {
        Arrays.setAll(
                networks, i -> RecurrentNetwork.load(ChannelStager.class, "stager-" + i + ".bin", StageFeatures.COUNT));
    }

    /** Takes a sample, and tells whether it completed a second. */
    boolean push(double uv) {
        if (!features.push(uv)) {
            return false;
        }
        if (features.isFlat()) {
            restart();
            return true;
        }
        seconds = Math.min(seconds + 1, FIRST_VERDICT_S);
        Arrays.fill(probabilities, 0);
        for (RecurrentNetwork network : networks) {
            float[] logOdds = network.step(features.values());
            double total = 0;
            for (int i = 0; i < odds.length; i++) {
                odds[i] = StrictMath.exp(logOdds[i]);
                total += odds[i];
            }
            for (int i = 0; i < odds.length; i++) {
                probabilities[i] += odds[i] / total / NETWORKS;
            }
        }
        return true;
    }

    void restart() {
        seconds = 0;
        features.restart();
        for (RecurrentNetwork network : networks) {
            network.reset();
        }
    }

    boolean hasVerdict() {
        return seconds == FIRST_VERDICT_S;
    }

    /** In the order of the stages. */
    double probability(int stage) {
        return probabilities[stage];
    }
}
