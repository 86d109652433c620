package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Numbers;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Correlation;
import org.upstate.core.stats.Tail;

/** Correlates each channel with a score, over the plan's whole window: one chosen by a test would flatter the correlation. */
final class BehaviourLink {
    final List<Figure> figures = new ArrayList<>();
    final List<DataTable> tables = new ArrayList<>();

    BehaviourLink(GroupMaps data, AnalysisPlan.EegQuestion question, Roster roster, AnalysisPlan.Variable behaviour) {
        int plane = Math.max(1, data.hz.length) * Math.max(1, data.timesS.length);
        List<Double> scores = new ArrayList<>();
        List<float[]> maps = new ArrayList<>();
        for (GroupMaps.Own own : data.participants) {
            try {
                scores.add(roster.mean(
                        roster.find(own.member(), behaviour, List.of()),
                        behaviour.label(),
                        remark -> data.notes.add(own.member().code() + ": " + remark + ".")));
                maps.add(data.contrast(own));
            } catch (Roster.Lacking lacking) {
                data.notes.add(own.member().code() + " is not in the correlation: " + lacking.getMessage() + ".");
            }
        }
        double[] y = scores.stream().mapToDouble(score -> score).toArray();
        IntFunction<double[]> x = channel -> maps.stream()
                .mapToDouble(map -> IntStream.range(0, plane)
                        .mapToDouble(i -> map[channel * plane + i])
                        .average()
                        .orElseThrow())
                .toArray();
        List<Correlation> all;
        try {
            all = IntStream.range(0, data.channels.size())
                    .mapToObj(channel -> Correlation.spearman(x.apply(channel), y, Tail.TWO_SIDED))
                    .toList();
        } catch (BadInputException unanswerable) {
            data.notes.add("There is no correlation with " + behaviour.label() + ". " + unanswerable.getMessage());
            return;
        }
        double[] adjusted =
                Correction.FDR.adjust(all.stream().mapToDouble(Correlation::p).toArray());
        String of = question.factor().within()
                ? Words.capital(String.join(" less ", question.factor().levels()))
                : "Each participant's mean, both groups together,";
        figures.add(data.scalp(
                "behaviour",
                "Against " + behaviour.label(),
                of + " over the plan's whole window. Large dots are significant after FDR.",
                Figure.Axis.of("Spearman's rho", ""),
                List.of(Figure.Series.of(
                        "", all.stream().mapToDouble(each -> each.r().value()).toArray())),
                IntStream.range(0, all.size())
                        .filter(i -> adjusted[i] <= GroupEeg.ALPHA)
                        .boxed()
                        .toList()));
        int best = IntStream.range(0, all.size())
                .boxed()
                .min(Comparator.comparingDouble(i -> all.get(i).p()))
                .orElseThrow();
        figures.add(Words.figure(
                "behaviour-points",
                "Each participant at " + data.channels.get(best),
                "The channel with the strongest correlation.",
                Figure.Kind.POINTS,
                Figure.Axis.of("EEG", data.unit, x.apply(best)),
                Figure.Axis.of(Words.capital(behaviour.measure()), ""),
                List.of(Figure.Series.of("", y))));
        tables.add(Words.table(
                "behaviour-channels",
                "Against " + behaviour.label() + ", n = " + y.length,
                List.of("Channel", "rho", "95 % CI", "p", "p after FDR"),
                IntStream.range(0, all.size())
                        .mapToObj(i -> List.of(
                                data.channels.get(i),
                                Numbers.brief(all.get(i).r().value()),
                                Words.interval(all.get(i).r()),
                                Words.cellP(all.get(i).p()),
                                Words.cellP(adjusted[i])))
                        .toList()));
    }
}
