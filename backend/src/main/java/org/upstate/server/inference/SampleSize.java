package org.upstate.server.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;
import org.upstate.core.stats.Power;
import org.upstate.core.stats.Tail;
import org.upstate.server.web.Refusals;

/**
 * How many participants a planned test needs.
 *
 * @param participants for two groups, in each
 * @param power what they give
 * @param curve power against their number
 */
record SampleSize(int participants, double power, String sentence, Figure curve) {
    /** The tests that can be planned. */
    enum PlannedTest {
        PAIRED,
        TWO_GROUPS,
        REPEATED_MEASURES,
        CORRELATION
    }

    /**
     * What is assumed. Alpha is 0.05 and the power 0.8 unless given; the last three are for repeated measures.
     *
     * @param effect d_z, d, f or r, as the test has it
     */
    record Assumptions(
            @Nullable PlannedTest test,
            @Nullable Double effect,
            @Nullable Double alpha,
            @Nullable Double power,
            @Nullable Boolean oneTailed,
            @Nullable Integer levels,
            @Nullable Double correlation,
            @Nullable Double epsilon) {}

    private static final int STEPS = 60;

    static SampleSize of(Assumptions given) {
        double effect = Refusals.required(given.effect(), "effect size");
        double alpha = Objects.requireNonNullElse(given.alpha(), 0.05);
        Tail tail = Boolean.TRUE.equals(given.oneTailed()) ? Tail.GREATER : Tail.TWO_SIDED;
        Power plan = switch (Refusals.required(given.test(), "test")) {
            case PAIRED -> Power.paired(effect, alpha, tail);
            case TWO_GROUPS -> Power.twoGroups(effect, alpha, tail);
            case CORRELATION -> Power.correlation(effect, alpha, tail);
            case REPEATED_MEASURES ->
                Power.repeatedMeasures(
                        effect,
                        Objects.requireNonNullElse(given.levels(), 3),
                        Objects.requireNonNullElse(given.correlation(), 0.5),
                        Objects.requireNonNullElse(given.epsilon(), 1.0),
                        alpha);
        };
        int needed = plan.participantsFor(Objects.requireNonNullElse(given.power(), 0.8));
        String who = given.test() == PlannedTest.TWO_GROUPS ? "participants in each group" : "participants";
        int[] counts = IntStream.rangeClosed(0, STEPS)
                .map(step -> 4 + step * 2 * Math.max(4, needed) / STEPS)
                .distinct()
                .toArray();
        Figure curve = new Figure(
                "power",
                Section.EFFECTS,
                "Power",
                "",
                Figure.Kind.LINES,
                Figure.Axis.of(
                        "Number of " + who,
                        "",
                        Arrays.stream(counts).asDoubleStream().toArray()),
                Figure.Axis.NONE,
                Figure.Axis.of("Power", ""),
                List.of(Figure.Series.of(
                        "", Arrays.stream(counts).mapToDouble(plan::with).toArray())),
                List.of((double) needed),
                false);
        return new SampleSize(
                needed,
                plan.with(needed),
                needed + " " + who + " give a power of " + Numbers.text(plan.with(needed), 3)
                        + ", before any drop out.",
                curve);
    }
}
