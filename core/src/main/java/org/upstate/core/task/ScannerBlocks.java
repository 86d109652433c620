package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;

/**
 * A sitting's blocks on a scanner's clock.
 *
 * @param problem why there are none, or why some are left out
 */
public record ScannerBlocks(List<Block> blocks, @Nullable String problem) {
    private static final String ANY = "task";

    /**
     * A trial with its times, on any one clock.
     *
     * @param shownS how long its stimulus stayed; 0 when that was until the response, or is not known
     */
    public record Timed(
            Trial trial, @Nullable Double onsetS, @Nullable Double triggerS, double shownS) {}

    /**
     * Trials that follow each other under one block number, and with one sequence or imported condition.
     *
     * @param name its condition, or else its sequence, or else {@code task}
     * @param onsetS from the trigger to its first stimulus
     * @param durationS from there to its last response, or to the end of its last stimulus if that is later
     */
    public record Block(
            int number,
            String name,
            @Nullable String sequence,
            double onsetS,
            double durationS,
            int trials,
            @Nullable Double medianRtMs,
            @Nullable Double accuracy) {}

    public static ScannerBlocks of(Design.Task task, boolean imported, List<Timed> trials) {
        List<Double> triggersS = trials.stream()
                .map(Timed::triggerS)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (triggersS.isEmpty()) {
            return none(
                    imported
                            ? "No trigger was imported. Map the measures trigger and onset, and import the file again."
                            : "No trigger was recorded. The task needs a setting such as trigger=5 before the sitting begins.");
        }
        if (triggersS.size() > 1) {
            return none("It has " + triggersS.size()
                    + " different trigger times. Import each run as a sitting of its own.");
        }
        double triggerS = triggersS.get(0);
        for (Timed each : trials) {
            if (each.onsetS == null || (each.triggerS != null && each.onsetS < triggerS)) {
                return none((imported ? "The trial in line " : "Trial ")
                        + each.trial.number()
                        + (each.onsetS == null
                                ? " has no onset."
                                : " starts before the trigger. Are both on one clock?"));
            }
        }
        List<Block> blocks = new ArrayList<>();
        String problem = null;
        for (List<Timed> run : runs(task, imported, trials)) {
            if (run.stream().allMatch(each -> each.triggerS != null)) {
                blocks.add(block(task, run, triggerS));
            } else {
                problem = imported
                        ? "Blocks with trials above the trigger's row are left out."
                        : "The page was reloaded in mid-sitting, so the blocks from then on are left out.";
            }
        }
        return new ScannerBlocks(blocks, problem);
    }

    static Optional<String> key(Settings settings, Design.Phase phase) {
        String key = settings.text(Settings.TRIGGER).toLowerCase(Locale.ROOT);
        // Many scanners send their key with every volume, which must not count as a response.
        if (!key.matches("[!-~&&[^asdfjkl;]]?")) {
            throw settings.refused(Settings.TRIGGER, "one character that is no response key, such as 5 or t");
        }
        List<String> all =
                Stream.of(Design.Phase.values()).map(ScannerBlocks::words).toList();
        List<String> named = settings.list(Settings.TRIGGER_IN).stream()
                .map(each -> each.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]+", " "))
                .toList();
        if (!all.containsAll(named)) {
            throw settings.refused(Settings.TRIGGER_IN, "any of " + String.join(", ", all));
        }
        return Optional.of(key).filter(given -> !given.isEmpty() && (named.isEmpty() || named.contains(words(phase))));
    }

    private static String words(Design.Phase phase) {
        return phase.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static ScannerBlocks none(String why) {
        return new ScannerBlocks(List.of(), why);
    }

    private static List<List<Timed>> runs(Design.Task task, boolean imported, List<Timed> trials) {
        List<List<Timed>> runs = new ArrayList<>();
        List<?> last = null;
        for (Timed each : imported
                ? trials.stream()
                        .sorted(Comparator.comparingDouble(ScannerBlocks::onsetS))
                        .toList()
                : trials) {
            List<?> key = List.of(
                    each.trial.block(),
                    hasSequences(task) ? each.trial.item() : "",
                    imported ? condition(each.trial) : "");
            if (!key.equals(last)) {
                runs.add(new ArrayList<>());
            }
            runs.get(runs.size() - 1).add(each);
            last = key;
        }
        return runs;
    }

    private static Block block(Design.Task task, List<Timed> run, double triggerS) {
        List<Trial> trials = run.stream().map(Timed::trial).toList();
        Trial first = trials.get(0);
        String sequence = hasSequences(task) ? first.item() : null;
        String name = Objects.requireNonNullElse(sequence, ANY);
        if (sequence != null && Sequences.isRandom(first)) {
            name = Sequences.RANDOM;
        } else if (!condition(first).isEmpty()
                && trials.stream().allMatch(each -> condition(each).equals(condition(first)))) {
            name = condition(first);
        }
        double startS = onsetS(run.get(0));
        double endS = run.stream()
                .mapToDouble(each ->
                        onsetS(each) + Math.max(each.shownS, each.trial.values().getOrDefault(Trial.RT, 0.0) / 1000))
                .max()
                .orElseThrow();
        Figure rt = sequence != null
                ? Sequences.medianRt(trials)
                : Figure.median(
                        Trial.values(
                                Trial.where(
                                        trials,
                                        each -> each.right() || !each.values().containsKey(Trial.CORRECT)),
                                Trial.RT),
                        Sheet.NO_TRIALS);
        return new Block(
                first.block(),
                name,
                sequence,
                rounded(startS - triggerS),
                rounded(endS - startS),
                trials.size(),
                rt.value(),
                Figure.mean(trials, Trial.CORRECT, Sheet.NO_TRIALS).value());
    }

    private static boolean hasSequences(Design.Task task) {
        return task.kind() == Design.TaskKind.SERIAL_4
                || task.kind() == Design.TaskKind.SERIAL_8
                || task.kind() == Design.TaskKind.MOTOR_IMAGERY;
    }

    private static String condition(Trial trial) {
        return trial.levels().getOrDefault(Score.CONDITION, "");
    }

    private static double onsetS(Timed trial) {
        return Objects.requireNonNull(trial.onsetS);
    }

    /** To 0.1 ms, as browsers stamp their events. */
    private static double rounded(double seconds) {
        return Math.rint(seconds * 1e4) / 1e4;
    }
}
