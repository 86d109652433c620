package org.upstate.core.predictor;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.Electrode;

/**
 * Trees that give the chance that a cue now would be followed by decodable reactivation. It is experimental.
 *
 * @param features names from {@link CausalFeatures#NAMES}, which the trees count from 0
 * @param percentiles the 0th to the 100th, of the chances given to the cues of each participant who was left out
 */
public record Predictor(
        Input input, Training training, List<String> features, List<Double> percentiles, List<Tree> trees) {
    public static final int PERCENTILES = 101;

    // Together these bound the loop's work for one cue.
    private static final int MOST_TREES = 500;
    private static final int MOST_NODES = 1023;

    /**
     * What the features are measured on: the mean of some channels, less the mean of others.
     *
     * @param leadS how long before the onset they end
     */
    public record Input(List<String> channels, List<String> reference, double leadS) {
        public static final double DEFAULT_LEAD_S = 0.2;

        public Input {
            channels = List.copyOf(channels);
            reference = List.copyOf(reference);
            if (!(leadS >= 0.02 && leadS <= CausalFeatures.LONGEST_LEAD_S)) {
                throw new BadInputException(
                        "The predictor's lead is 0.02 to " + CausalFeatures.LONGEST_LEAD_S + " s, not " + leadS + " s");
            }
        }

        /** Whether these are the same electrodes, in any order and however their labels are spelled. */
        public boolean isOn(List<String> otherChannels, List<String> otherReference) {
            return electrodes(channels).equals(electrodes(otherChannels))
                    && electrodes(reference).equals(electrodes(otherReference));
        }

        /** Such as {@code Fz against M1 and M2}. */
        public String signal() {
            return String.join(" and ", channels)
                    + (reference.isEmpty() ? "" : " against " + String.join(" and ", reference));
        }

        private static Set<String> electrodes(List<String> labels) {
            return labels.stream().map(Electrode::nameIn).collect(Collectors.toSet());
        }
    }

    /**
     * Where it came from.
     *
     * @param source the study, in words
     * @param auc the mean over participants, each predicted by trees that were grown on the others
     */
    public record Training(
            String source, String software, List<String> classes, int participants, int cues, long seed, double auc) {
        public Training {
            classes = List.copyOf(classes);
            if (!(auc >= 0 && auc <= 1)) {
                throw new BadInputException("its AUC is " + auc + "; allowed: 0 to 1");
            }
        }
    }

    public Predictor {
        features = List.copyOf(features);
        percentiles = List.copyOf(percentiles);
        trees = List.copyOf(trees);
        if (input.channels().isEmpty()) {
            throw new BadInputException("it names no channel");
        }
        for (String feature : features) {
            if (!CausalFeatures.NAMES.contains(feature)) {
                throw new BadInputException(
                        "it needs the feature %.40s, which this release of Upstate cannot measure".formatted(feature));
            }
        }
        requireRising(percentiles);
        if (trees.isEmpty() || trees.size() > MOST_TREES) {
            throw new BadInputException("it has " + trees.size() + " trees; allowed: 1 to " + MOST_TREES);
        }
        for (int i = 0; i < trees.size(); i++) {
            trees.get(i).requireSound("tree " + i, features.size(), MOST_NODES);
        }
    }

    /** The trees, reading {@link CausalFeatures#values()}. */
    public Forest forest() {
        int[] places = features.stream().mapToInt(CausalFeatures.NAMES::indexOf).toArray();
        return new Forest(trees.stream().map(tree -> tree.reading(places)).toList());
    }

    /** The chance that about this share of the training cues reached. */
    public double thresholdPassing(double share) {
        return share >= 1 ? 0 : percentiles.get((int) Math.round((1 - share) * (PERCENTILES - 1)));
    }

    /** A sentence for whoever is about to use it. */
    public String caution() {
        return String.format(
                Locale.ROOT,
                "Experimental: a predictor of reactivation holds cues back. It was trained on %d cues of %d"
                        + " participants, at %s, and its AUC on those left out is %.2f.",
                training.cues(),
                training.participants(),
                input.signal(),
                training.auc());
    }

    private static void requireRising(List<Double> chances) {
        if (chances.size() != PERCENTILES
                || !IntStream.range(0, PERCENTILES)
                        .allMatch(i -> chances.get(i) >= (i == 0 ? 0 : chances.get(i - 1)) && chances.get(i) <= 1)) {
            throw new BadInputException("its percentiles are not " + PERCENTILES + " chances that rise from 0 to 1");
        }
    }
}
