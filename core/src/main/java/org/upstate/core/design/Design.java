package org.upstate.core.design;

import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a study does with its participants. It is stored and sent as JSON, so a field is never renamed.
 *
 * @param blinded whether the arms are hidden until the study is locked. They must then share one protocol and differ
 *     only in sham, since a night's live page shows what its protocol does. Factors are never hidden
 * @param armOrder how a participant goes through the arms
 * @param eligibility what screening asks
 * @param inclusion what a night must reach to count
 */
public record Design(
        boolean blinded,
        List<Arm> arms,
        Order armOrder,
        List<Factor> factors,
        Scheme scheme,
        List<Visit> visits,
        List<Task> tasks,
        List<Criterion> eligibility,
        List<InclusionRule> inclusion) {

    /** A study with no arms, whose nights are assigned by hand. */
    public static final Design EMPTY = new Design(
            false, List.of(), Order.ONE, List.of(), Scheme.DEFAULT, List.of(), List.of(), List.of(), List.of());

    /** Which of some levels a participant gets. */
    public enum Order {
        /** One of them: between subjects. */
        ONE,
        /** All of them, in any of their orders: a crossover. */
        ALL_ORDERS,
        /** All of them, in a row of a Williams square, in which each follows each other equally often. */
        WILLIAMS
    }

    /** An arm runs the newest published version of the study's protocol of this name. */
    public record Arm(String name, String protocol, boolean sham) {}

    /** Something counterbalanced, fully crossed with the arms and the other factors. */
    public record Factor(String name, Order order, List<Level> levels) {}

    /** A level's settings are protocol overrides, such as {@code conditions.up.items=[low]}. */
    public record Level(String name, List<String> settings) {}

    /**
     * How participants are allocated.
     *
     * @param blockMultiples each block holds every cell this many times, drawn afresh for each block
     * @param strata {@code site}, or names of participants' attributes such as {@code sex}
     * @param preferredChance how often minimisation takes a cell that balances best
     * @param replacesDropOuts whether a drop-out's cell may be given to the next participant of the stratum
     */
    public record Scheme(
            Method method,
            List<Integer> blockMultiples,
            List<String> strata,
            double preferredChance,
            boolean replacesDropOuts) {
        public static final String SITE = "site";
        public static final Scheme DEFAULT = new Scheme(Method.BLOCKS, List.of(1, 2, 3), List.of(SITE), 0.8, false);
    }

    /** The ways to allocate. */
    public enum Method {
        BLOCKS,
        MINIMISATION,
        LIST
    }

    /**
     * A visit that every participant makes. Days are calendar days in the site's zone, from start to start.
     *
     * @param bed whether it needs a bed and a technician
     * @param period from 1: which place of the participant's orders it runs. 0 when it runs no arm
     * @param protocol for a bed visit that runs no arm, such as a habituation night. With a period, it runs in place of
     *     the arm's own and is sham when that arm is
     * @param after the earlier visit that its window counts from; null for a visit with no window
     * @param washoutDays the least time since the previous visit that ran an arm
     */
    public record Visit(
            String name,
            boolean bed,
            int period,
            @Nullable String protocol,
            @Nullable String after,
            int earliestDays,
            int latestDays,
            int washoutDays,
            LocalTime start,
            int minutes) {

        /** Whether it runs an arm's own protocol, as a night or a nap does. */
        public boolean runsArm() {
            return bed && period > 0 && protocol == null;
        }
    }

    /**
     * A behavioural task, and when it is done.
     *
     * @param visits those of its sittings, when it has any
     * @param kind null for a task that other software runs, whose results are imported
     * @param settings such as {@code blocks=21}; {@code {name}} stands for the participant's level of that factor
     */
    public record Task(
            String name,
            String description,
            List<String> visits,
            @Nullable TaskKind kind,
            List<String> settings,
            List<Sitting> sittings,
            List<Question> questions) {

        /** A design that was stored before tasks were run has none of the last four. */
        public Task {
            settings = Objects.requireNonNullElse(settings, List.of());
            sittings = Objects.requireNonNullElse(sittings, List.of());
            questions = Objects.requireNonNullElse(questions, List.of());
            if (!sittings.isEmpty()) {
                visits = sittings.stream()
                        .filter(Objects::nonNull)
                        .map(Sitting::visit)
                        .distinct()
                        .toList();
            }
        }

        public Task(String name, String description, List<String> visits) {
            this(name, description, visits, null, List.of(), List.of(), List.of());
        }

        /** Its sittings, or else one at each of its visits. */
        public List<Sitting> planned() {
            return sittings.isEmpty()
                    ? visits.stream()
                            .distinct()
                            .map(visit -> new Sitting(visit, Phase.ONCE))
                            .toList()
                    : sittings;
        }
    }

    /** The tasks that Upstate knows how to score. All but navigation run in the browser. */
    public enum TaskKind {
        SOUND_ITEM,
        ITEM_LOCATION,
        WORD_PAIRS,
        SERIAL_8,
        SERIAL_4,
        MOTOR_IMAGERY,
        EXPLICIT_RECALL,
        TARGET_DETECTION,
        VIGILANCE,
        CUE_REPLAY,
        QUESTIONNAIRE,
        NAVIGATION
    }

    /** One go at a task. */
    public record Sitting(String visit, Phase phase) {}

    /** What a sitting is for, in the order in which those of one visit are done. */
    public enum Phase {
        BASELINE,
        LEARNING,
        ONCE,
        BEFORE_SLEEP,
        AFTER_SLEEP,
        FOLLOW_UP;

        public boolean followsSleep() {
            return this == AFTER_SLEEP || this == FOLLOW_UP;
        }

        public String words() {
            return this == FOLLOW_UP
                    ? "follow-up"
                    : name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /**
     * A questionnaire's question.
     *
     * @param name the name of its score
     * @param choices those of a choice; the labels of a scale's two ends; the unit of a number
     * @param answers those that count as right; empty when none is
     */
    public record Question(
            String name,
            String text,
            Reply reply,
            List<String> choices,
            @Nullable Double least,
            @Nullable Double most,
            List<String> answers) {

        public Question {
            choices = Objects.requireNonNullElse(choices, List.of());
            answers = Objects.requireNonNullElse(answers, List.of());
        }
    }

    /** How a question is answered. */
    public enum Reply {
        CHOICE,
        TEXT,
        SCALE,
        NUMBER,
        TIME
    }

    /** A screening question. The limits, where given, belong to a number and are included. */
    public record Criterion(
            String question,
            Answer eligible,
            @Nullable Double least,
            @Nullable Double most) {}

    /** The answer that makes a participant eligible. */
    public enum Answer {
        YES,
        NO,
        NUMBER
    }

    /** A night counts when the measure is at least this. */
    public record InclusionRule(Measure measure, double least) {}

    /** What an inclusion rule can ask of a night. */
    public enum Measure {
        SLEEP_MINUTES,
        N2_N3_MINUTES,
        STIMULI,
        /** Whole rounds of the cue list, and the share of the next. */
        CUE_ROUNDS
    }

    /** Throws a {@code BadInputException} that names the first mistake. */
    public Design checked() {
        DesignCheck.check(this);
        return this;
    }

    public Optional<Visit> visit(String name) {
        return visits.stream().filter(visit -> visit.name().equals(name)).findFirst();
    }

    public Optional<Task> task(String name) {
        return tasks.stream().filter(task -> task.name().equals(name)).findFirst();
    }

    /** The attributes that this study asks of a participant, in lower case: sex, and whatever it stratifies by. */
    public List<String> attributes() {
        return Stream.concat(Stream.of("sex"), scheme.strata().stream())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .filter(name -> !name.equals(Scheme.SITE))
                .distinct()
                .toList();
    }

    /** Whether both allocate alike, which they must once anyone is randomised. */
    public boolean allocatesLike(Design other) {
        return blinded == other.blinded
                && arms.equals(other.arms)
                && armOrder == other.armOrder
                && factors.equals(other.factors)
                && scheme.equals(other.scheme);
    }
}
