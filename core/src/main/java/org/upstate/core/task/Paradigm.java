package org.upstate.core.task;

import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.upstate.core.design.Design;

/** What one kind of task shows, and how it is scored. */
interface Paradigm {
    /** What a sitting's steps are made from. {@code test} counts the round's earlier tests. */
    record Occasion(Design.Phase phase, int test, List<Item> items, List<Design.Question> questions, Random random) {}

    /** What a sitting's scores are made from. {@code before} is empty when there is no finished test before sleep. */
    record Evidence(
            Design.Phase phase,
            List<Trial> trials,
            List<Trial> before,
            List<Item> items,
            List<Design.Question> questions) {}

    /** Each setting with its default. */
    List<String> defaults();

    /** What is drawn once for a participant and kept for the whole round. */
    default List<Item> items(Settings settings, Stock stock, Random random) {
        return List.of();
    }

    /** The conditions into which the test before sleep splits the items. */
    default List<String> splitInto(Settings settings, Stock stock) {
        return List.of();
    }

    void write(Script script, Settings settings, Occasion occasion);

    void score(Sheet sheet, Settings settings, Evidence evidence);

    /** Gives one participant's further scores, which depend on everyone's. */
    default UnaryOperator<List<Score>> pool(Collection<List<Score>> everyone) {
        return own -> List.of();
    }
}
