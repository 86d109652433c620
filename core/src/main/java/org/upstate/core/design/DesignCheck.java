package org.upstate.core.design;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;

/** Finds the first mistake in a design. One that came as JSON may have a null anywhere. */
final class DesignCheck {
    private static final int MOST_CELLS = 2000;
    private static final int MOST_IN_ALL_ORDERS = 5;
    private static final int MOST_ENTRIES = 100;
    private static final int LONGEST_NAME = 300;

    private DesignCheck() {}

    static void check(Design design) {
        names("arms", design.arms(), Design.Arm::name);
        names("factors", design.factors(), Design.Factor::name);
        names("visits", design.visits(), Design.Visit::name);
        names("tasks", design.tasks(), Design.Task::name);
        names("screening questions", design.eligibility(), Design.Criterion::question);
        checkArms(design);
        checkFactors(design);
        checkScheme(design.scheme());
        checkVisits(design);
        for (Design.Task task : design.tasks()) {
            present("The description of " + task.name(), task.description());
            list("settings of " + task.name(), task.settings());
            names("questions of " + task.name(), task.questions(), Design.Question::name);
            Set<Design.Sitting> sittings = new HashSet<>();
            for (Design.Sitting sitting : list("sittings of " + task.name(), task.sittings())) {
                present("The visit of a sitting of " + task.name(), sitting.visit());
                present("The phase of a sitting of " + task.name(), sitting.phase());
                require(sittings.add(sitting), "The task " + task.name() + " has the same sitting twice.");
            }
            for (String visit : list("visits of " + task.name(), task.visits())) {
                require(
                        design.visit(visit).isPresent(),
                        "The task " + task.name() + " is done at " + visit + ", which is no visit.");
            }
        }
        for (Design.Criterion criterion : design.eligibility()) {
            present("The eligible answer to \"" + criterion.question() + "\"", criterion.eligible());
            Double least = criterion.least();
            Double most = criterion.most();
            require(
                    least == null || most == null || least <= most,
                    "The limits of \"" + criterion.question() + "\" are the wrong way round.");
        }
        for (Design.InclusionRule rule : list("inclusion rules", design.inclusion())) {
            present("An inclusion rule's measure", rule.measure());
            require(rule.least() >= 0, "An inclusion rule's least value cannot be negative.");
        }
    }

    private static void checkArms(Design design) {
        checkOrder("the arms", design.armOrder(), design.arms().size());
        for (Design.Arm arm : design.arms()) {
            require(
                    arm.protocol() != null && !arm.protocol().isBlank(),
                    "The arm " + arm.name() + " needs a protocol.");
        }
        require(
                !design.blinded()
                        || design.arms().stream()
                                        .map(Design.Arm::protocol)
                                        .distinct()
                                        .count()
                                <= 1,
                "A blinded study's arms must share one protocol and differ only in sham, since a night's pages show what its protocol does.");
    }

    private static void checkFactors(Design design) {
        long cells =
                Orders.of(design.armOrder(), Math.max(1, design.arms().size())).size();
        for (Design.Factor factor : design.factors()) {
            require(!factor.name().equalsIgnoreCase(Cell.ARM), "A factor cannot be named " + Cell.ARM + ".");
            names("levels of " + factor.name(), factor.levels(), Design.Level::name);
            require(factor.levels().size() >= 2, "The factor " + factor.name() + " needs two levels or more.");
            factor.levels().forEach(level -> list("settings of " + level.name(), level.settings()));
            checkOrder(factor.name(), factor.order(), factor.levels().size());
            cells *= Orders.of(factor.order(), factor.levels().size()).size();
            require(
                    cells <= MOST_CELLS,
                    "The arms and factors make more than " + MOST_CELLS
                            + " cells; use a Williams square, or fewer factors.");
        }
    }

    private static void checkOrder(String what, Design.@Nullable Order order, int levels) {
        present("The order of " + what, order);
        require(
                order != Design.Order.ALL_ORDERS || levels <= MOST_IN_ALL_ORDERS,
                "All orders of " + what + " are too many; use a Williams square for more than " + MOST_IN_ALL_ORDERS
                        + ".");
    }

    private static void checkScheme(Design.Scheme scheme) {
        present("The allocation scheme", scheme);
        present("The allocation method", scheme.method());
        names("strata", scheme.strata(), Function.identity());
        List<Integer> multiples = list("block multiples", scheme.blockMultiples());
        require(
                !multiples.isEmpty() && multiples.stream().allMatch(multiple -> multiple >= 1 && multiple <= 10),
                "Block multiples must be one or more whole numbers from 1 to 10.");
        require(
                scheme.preferredChance() >= 0.5 && scheme.preferredChance() <= 1,
                "The chance of the preferred cell must be from 0.5 to 1.");
    }

    private static void checkVisits(Design design) {
        List<String> earlier = new ArrayList<>();
        for (Design.Visit visit : design.visits()) {
            String it = "The visit " + visit.name();
            present(it + "'s start time", visit.start());
            require(visit.minutes() >= 5 && visit.minutes() <= 1440, it + " must last from 5 to 1440 minutes.");
            require(
                    visit.after() == null || earlier.contains(visit.after()),
                    it + " counts from " + visit.after() + ", which is no earlier visit.");
            require(
                    Stream.of(visit.earliestDays(), visit.latestDays(), visit.washoutDays())
                                    .allMatch(days -> days >= 0 && days <= 3650)
                            && visit.earliestDays() <= visit.latestDays(),
                    it + " needs days from 0 to 3650, with the earliest no later than the latest.");
            int periods = design.armOrder() == Design.Order.ONE
                    ? MOST_ENTRIES
                    : design.arms().size();
            require(
                    visit.period() >= 0 && visit.period() <= (design.arms().isEmpty() ? 0 : periods),
                    it + " runs period " + visit.period() + ", which the arms do not have.");
            require(
                    !visit.bed() || visit.period() > 0 || visit.protocol() != null,
                    it + " needs a period or a protocol.");
            for (Design.Factor factor : design.factors()) {
                require(
                        factor.order() == Design.Order.ONE
                                || visit.period() <= factor.levels().size(),
                        it + " runs period " + visit.period() + ", which " + factor.name() + " does not have.");
            }
            earlier.add(visit.name());
        }
    }

    private static <T> void names(String what, @Nullable List<T> entries, Function<T, @Nullable String> name) {
        Set<String> seen = new HashSet<>();
        for (T entry : list(what, entries)) {
            String text = Objects.requireNonNullElse(name.apply(entry), "");
            require(
                    !text.isBlank()
                            && text.length() <= LONGEST_NAME
                            && text.chars().noneMatch(Character::isISOControl),
                    "Each of the " + what + " needs a name of one line.");
            require(seen.add(text.toLowerCase(Locale.ROOT)), "Two of the " + what + " are named " + text + ".");
        }
    }

    private static <T> List<T> list(String what, @Nullable List<T> entries) {
        if (entries == null || entries.size() > MOST_ENTRIES || entries.stream().anyMatch(Objects::isNull)) {
            throw new BadInputException(
                    "The " + what + " must be a list of at most " + MOST_ENTRIES + ", which may be empty.");
        }
        return entries;
    }

    private static void present(String what, @Nullable Object value) {
        require(value != null, what + " is missing.");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInputException(otherwise);
        }
    }
}
