package org.upstate.core.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.decoding.BaggedTrees.Example;
import org.upstate.core.decoding.Selection.Span;
import org.upstate.core.decoding.WakeToSleep.Night;
import org.upstate.core.predictor.CausalFeatures;
import org.upstate.core.predictor.Forest;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.Tree;

/** Predicts from what came before a cue whether its trial is classified correctly, leaving one participant out. */
final class Prediction {
    private static final int FEWEST_IN_A_LEAF = 5;

    /** Of a tree that gates cues, so that its size does not grow with the study's. */
    private static final int MOST_LEAVES = 100;

    private final Group group;
    private final WakeToSleep transfer;

    /** What the trees are grown on. */
    private enum Features {
        /** From zero-phase filters, which see past the cue. */
        THESIS,
        /** Those that the loop has. */
        CAUSAL;

        List<String> names() {
            return this == CAUSAL ? CausalFeatures.NAMES : PreCue.FEATURES;
        }

        int fewestInALeaf(int examples) {
            return this == CAUSAL ? Math.max(2 * FEWEST_IN_A_LEAF, examples / MOST_LEAVES) : FEWEST_IN_A_LEAF;
        }
    }

    /** One participant's cues, under trees that were grown on the others. */
    private record LeftOut(double auc, List<Double> chances) {}

    Prediction(Group group, WakeToSleep transfer) {
        this.group = group;
        this.transfer = transfer;
    }

    /** With the thesis's features, which see past the cue. */
    void report() {
        double[] auc = aucs(transfer.experimental);
        group.sheet.measure("predictor_auc", "AUC of predicting success", "", Series.mean(auc));
        group.compare(
                "predictor",
                "AUC of predicting success",
                new Sheet.Title(
                        "predictor",
                        "Predicting success",
                        "From 24 features of the slow oscillation and spindles, by 200 trees grown on the others."),
                auc,
                aucs(transfer.adaptation));
    }

    /** With the features that the loop has. Null, with a notice, when the nights allow none. */
    @Nullable
    Predictor forTheLoop(String source, String software) {
        List<Predictor.Input> inputs = group.each(
                one -> Objects.requireNonNull(one.experimental().origin.followed()));
        Predictor.Input input = inputs.get(0);
        if (!inputs.stream()
                .allMatch(one -> one.isOn(input.channels(), input.reference()) && one.leadS() == input.leadS())) {
            group.sheet.notice("There is no predictor for the live gate, since the nights followed different signals: "
                    + String.join(
                            "; ",
                            inputs.stream()
                                    .map(Predictor.Input::signal)
                                    .distinct()
                                    .toList()) + ".");
            return null;
        }
        List<LeftOut> tested = group.byPlace(i -> leftOut(transfer.experimental, i, Features.CAUSAL));
        double auc = Series.mean(tested.stream()
                .mapToDouble(LeftOut::auc)
                .filter(Double::isFinite)
                .toArray());
        if (Double.isNaN(auc)) {
            group.sheet.notice("There is no predictor for the live gate, since too few cues follow 4 s of signal.");
            return null;
        }
        group.sheet.measure("gate_auc", "AUC of the live gate's predictor (experimental)", "", auc);
        group.tests.paired(
                "gate",
                "AUC of the live gate's predictor, less chance",
                tested.stream().map(one -> new double[] {one.auc, 0.5}).toList());
        List<Example> all = new ArrayList<>();
        for (int i = 0; i < group.size(); i++) {
            all.addAll(examples(transfer.experimental.get(i), transfer.windows.get(i), Features.CAUSAL));
        }
        double[] chances = tested.stream()
                .flatMap(one -> one.chances.stream())
                .mapToDouble(chance -> chance)
                .sorted()
                .toArray();
        return new Predictor(
                input,
                new Predictor.Training(
                        source, software, group.options.classes(), group.size(), all.size(), group.seed, auc),
                CausalFeatures.NAMES,
                IntStream.range(0, Predictor.PERCENTILES)
                        .mapToObj(i -> chances[i * (chances.length - 1) / (Predictor.PERCENTILES - 1)])
                        .toList(),
                grow(all, Features.CAUSAL));
    }

    private double[] aucs(List<Night> nights) {
        return Series.of(nights.size(), i -> leftOut(nights, i, Features.THESIS).auc);
    }

    /** Everyone is judged in the window of the one left out, since the others' windows have seen that one's classes. */
    private LeftOut leftOut(List<Night> nights, int leftOut, Features features) {
        List<Example> training = new ArrayList<>();
        List<Example> test = new ArrayList<>();
        for (int i = 0; i < nights.size(); i++) {
            (i == leftOut ? test : training).addAll(examples(nights.get(i), transfer.windows.get(leftOut), features));
        }
        if (Math.min(training.size(), test.size()) < Trials.FEWEST) {
            return new LeftOut(Double.NaN, List.of());
        }
        Forest forest = new Forest(grow(training, features));
        List<Double> chances =
                test.stream().map(one -> forest.chance(one.features())).toList();
        return new LeftOut(
                Auc.of(
                        Series.floats(test.size(), chances::get),
                        Series.flags(test.size(), i -> test.get(i).success())),
                chances);
    }

    private List<Tree> grow(List<Example> examples, Features features) {
        return BaggedTrees.grow(examples, features.fewestInALeaf(examples.size()), group.seed);
    }

    private static List<Example> examples(Night night, Span window, Features features) {
        boolean[] correct = night.correct(window);
        List<double[]> values =
                features.names().stream().map(night.trials::context).toList();
        return IntStream.range(0, correct.length)
                .mapToObj(trial -> new Example(Series.column(values, trial), correct[trial]))
                .filter(example -> Arrays.stream(example.features()).allMatch(Double::isFinite))
                .toList();
    }
}
