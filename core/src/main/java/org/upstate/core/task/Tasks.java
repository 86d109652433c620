package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;

/** The way in to every kind of task. A mistake in a task's settings is a {@link BadInputException}. */
public final class Tasks {
    /** The questions of the form {@code sensations}. */
    public static final List<String> SENSATIONS = List.of("itching", "heat", "tingling");

    private static final Pattern FACTOR = Pattern.compile("\\{([^{}]+)}");
    private static final int MOST_STEPS = 20_000;

    /**
     * A finished sitting.
     *
     * @param task as it was when the sitting began
     * @param units each imported measure's
     */
    public record Finished(Design.Task task, Design.Sitting sitting, List<Trial> trials, Map<String, String> units) {}

    private Tasks() {}

    public static boolean runsInBrowser(Design.Task task) {
        return task.kind() != null && task.kind() != Design.TaskKind.NAVIGATION;
    }

    public static List<String> defaults(Design.TaskKind kind) {
        return paradigm(kind).defaults();
    }

    /** What a file must bring for this task's scores, by role or name. Null when the task takes no imports. */
    public static @Nullable List<String> importNeeds(Design.Task task) {
        Design.TaskKind kind = task.kind();
        if (kind == null) {
            return List.of();
        }
        return switch (kind) {
            case NAVIGATION -> List.of(Score.ITEM, Trial.TIME);
            case SERIAL_4, SERIAL_8 -> List.of(Score.ITEM, Score.BLOCK, Trial.RT, Trial.CORRECT);
            case TARGET_DETECTION -> List.of("target", "images", Trial.RT, Trial.CORRECT);
            case VIGILANCE -> List.of(Trial.RT);
            default -> null;
        };
    }

    public static boolean namesFactors(Design.Task task) {
        return task.settings().stream()
                .anyMatch(setting -> FACTOR.matcher(setting).find());
    }

    /** The task with each {@code {factor}} replaced by a participant's level. */
    public static Design.Task resolved(Design.Task task, Map<String, String> levels) {
        List<String> settings = task.settings().stream()
                .map(setting -> FACTOR.matcher(setting).replaceAll(factor -> {
                    String level = levels.get(factor.group(1));
                    if (level == null) {
                        throw new BadInputException(
                                "The task " + task.name() + ": " + factor.group() + " is no factor of the design.");
                    }
                    return Matcher.quoteReplacement(level);
                }))
                .toList();
        return new Design.Task(
                task.name(),
                task.description(),
                task.visits(),
                task.kind(),
                settings,
                task.sittings(),
                task.questions());
    }

    /** The round whose items this one uses: itself, or that of the task which its setting {@code of} names. */
    public static Round source(Design design, Round round) {
        Design.TaskKind kind = round.task().kind();
        if (kind == null || !defaults(kind).contains(Settings.OF + "=")) {
            return round;
        }
        Set<Design.TaskKind> fitting = switch (kind) {
            case SOUND_ITEM -> Set.of(Design.TaskKind.ITEM_LOCATION);
            case MOTOR_IMAGERY -> Set.of(Design.TaskKind.SERIAL_4);
            default -> Set.of(Design.TaskKind.SERIAL_4, Design.TaskKind.SERIAL_8);
        };
        Settings settings = settings(round.task());
        String named = settings.text(Settings.OF);
        List<Round> found = design.tasks().stream()
                .filter(task -> task.kind() != null
                        && fitting.contains(task.kind())
                        && (named.isEmpty() || task.name().equals(named)))
                .flatMap(task -> Round.all(design, task).stream())
                .filter(other -> other.nightName().equals(round.nightName()))
                .toList();
        if (found.size() != 1) {
            throw settings.mistake("it takes its items from one task of the kind "
                    + fitting.stream().map(Enum::name).sorted().collect(Collectors.joining(" or "))
                    + " around the same night; add that task, or name it with of=");
        }
        return found.get(0);
    }

    public static List<Item> items(Design.Task task, Stock stock, long seed) {
        return paradigm(task).items(settings(task), stock, new Random(seed));
    }

    /** The conditions into which the test before sleep splits the items; empty when it chooses no cues. */
    public static List<String> splitInto(Design.Task task, Stock stock) {
        return task.kind() == null ? List.of() : paradigm(task).splitInto(settings(task), stock);
    }

    public static List<Step> steps(Design.Task task, Round round, Design.Sitting sitting, List<Item> items, long seed) {
        Settings settings = settings(task);
        int test = (int) round.sittings().subList(0, round.sittings().indexOf(sitting)).stream()
                .filter(earlier -> earlier.phase() == Design.Phase.BEFORE_SLEEP
                        || earlier.phase().followsSleep())
                .count();
        Script script = new Script(settings);
        triggerKey(task, sitting.phase()).ifPresent(script::awaitTrigger);
        paradigm(task)
                .write(
                        script,
                        settings,
                        new Paradigm.Occasion(sitting.phase(), test, items, task.questions(), new Random(seed)));
        if (script.steps().isEmpty() || script.steps().size() > MOST_STEPS) {
            throw settings.mistake(
                    "its sitting at " + sitting.visit() + " (" + sitting.phase().words() + ") would have "
                            + script.steps().size() + " trials; allowed: 1 to " + MOST_STEPS);
        }
        return script.steps();
    }

    /** The key that a scanner sends, if the task's sittings in this phase wait for one. */
    public static Optional<String> triggerKey(Design.Task task, Design.Phase phase) {
        return runsInBrowser(task) ? ScannerBlocks.key(settings(task), phase) : Optional.empty();
    }

    /** The scores of a round's finished sittings. */
    public static List<Score> score(Round round, List<Item> items, List<Finished> finished) {
        List<Trial> before = finished.stream()
                .filter(each -> round.before().equals(Optional.of(each.sitting())))
                .flatMap(each -> each.trials().stream())
                .toList();
        List<Score> scores = new ArrayList<>();
        for (Finished each : finished) {
            Map<String, String> conditions = new HashMap<>();
            for (Trial trial : each.trials()) {
                if (trial.levels().containsKey(Score.CONDITION) && !Sequences.isRandom(trial)) {
                    conditions.put(trial.item(), trial.levels().get(Score.CONDITION));
                }
            }
            for (Item item : items) {
                if (item.condition() != null) {
                    conditions.putIfAbsent(item.name(), item.condition());
                }
            }
            Sheet sheet = new Sheet(round.nightName(), each.sitting(), conditions);
            Paradigm.Evidence evidence = new Paradigm.Evidence(
                    each.sitting().phase(),
                    each.trials(),
                    before,
                    items,
                    each.task().questions());
            if (each.task().kind() == null) {
                Summaries.score(sheet, each.units(), evidence);
            } else {
                paradigm(each.task()).score(sheet, settings(each.task()), evidence);
            }
            scores.addAll(sheet.scores());
        }
        return scores;
    }

    /** Whether some of its scores depend on the other participants. */
    public static boolean isPooled(Design.Task task) {
        return task.kind() == Design.TaskKind.ITEM_LOCATION || task.kind() == Design.TaskKind.NAVIGATION;
    }

    /** Gives a participant's further scores, which depend on those of everyone who counts. */
    public static UnaryOperator<List<Score>> pool(Design.Task task, Collection<List<Score>> everyone) {
        return task.kind() == null ? own -> List.of() : paradigm(task).pool(everyone);
    }

    private static Settings settings(Design.Task task) {
        return new Settings(task.name(), paradigm(task).defaults(), task.settings());
    }

    private static Paradigm paradigm(Design.Task task) {
        return paradigm(Objects.requireNonNull(task.kind()));
    }

    private static Paradigm paradigm(Design.TaskKind kind) {
        return switch (kind) {
            case SOUND_ITEM -> new SoundItem();
            case ITEM_LOCATION -> new ItemLocation();
            case WORD_PAIRS -> new WordPairs();
            case SERIAL_8 -> new SerialEight();
            case SERIAL_4 -> new SerialFour();
            case MOTOR_IMAGERY -> new MotorImagery();
            case EXPLICIT_RECALL -> new ExplicitRecall();
            case TARGET_DETECTION -> new TargetDetection();
            case VIGILANCE -> new Vigilance();
            case CUE_REPLAY -> new CueReplay();
            case QUESTIONNAIRE -> new Questionnaire();
            case NAVIGATION -> new Navigation();
        };
    }
}
