package org.upstate.server.decoding;

import static org.upstate.server.decoding.DecodingChoices.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.upstate.core.design.Design;
import org.upstate.core.inference.Observation;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.task.Score;
import org.upstate.core.task.Tasks;

/** What a study's run can be made of, with the choices that suit its design. */
record DecodingMenu(DecodingChoices defaults, List<String> visits, List<String> tasks, List<String> scores) {
    private static final String TONES = "tones=";

    /** The nights before and after the imagery task's visit are the adaptation and the experimental one. */
    static DecodingMenu of(Design design, List<Observation> observations, boolean cuesInRem) {
        List<String> visits = design.visits().stream()
                .filter(Design.Visit::bed)
                .map(Design.Visit::name)
                .toList();
        List<String> nights = design.visits().stream()
                .filter(Design.Visit::runsArm)
                .map(Design.Visit::name)
                .toList();
        Optional<Design.Task> imagery = task(design, Design.TaskKind.MOTOR_IMAGERY);
        String wake = Stream.concat(imagery.stream().flatMap(task -> task.visits().stream()), visits.stream())
                .filter(visits::contains)
                .findFirst()
                .orElse("");
        int learned = visits.indexOf(wake);
        String experimental = nights.stream()
                .filter(night -> visits.indexOf(night) >= learned)
                .findFirst()
                .orElse(wake);
        String adaptation = nights.stream()
                .filter(night -> visits.indexOf(night) < learned)
                .reduce(NONE, (earlier, later) -> later);
        List<Observation> scores =
                observations.stream().filter(DecodingMenu::isScore).toList();
        String improvement = scores.stream()
                .filter(score -> score.measure().equals("improvement")
                        && score.levels().equals(Map.of(Score.CONDITION, "cued"))
                        && experimental.equals(score.level("visit")))
                .map(DecodingMenu::label)
                .findFirst()
                .orElse(NONE);
        return new DecodingMenu(
                new DecodingChoices(
                        hand(design, "left", 0),
                        hand(design, "right", 2),
                        imagery.map(Design.Task::name).orElse(NONE),
                        wake,
                        experimental,
                        adaptation,
                        improvement,
                        cuesInRem,
                        cuesInRem,
                        "",
                        200,
                        1.1,
                        1.5,
                        0.7,
                        300,
                        10_000,
                        1000 * Predictor.Input.DEFAULT_LEAD_S),
                visits,
                design.tasks().stream()
                        .filter(Tasks::runsInBrowser)
                        .map(Design.Task::name)
                        .toList(),
                scores.stream().map(DecodingMenu::label).distinct().sorted().toList());
    }

    /** The same for every participant's value of one score. */
    static String label(Observation score) {
        List<String> parts = new ArrayList<>();
        new TreeMap<>(score.levels()).forEach((factor, level) -> parts.add(factor + "=" + level));
        Stream.of("visit", "phase")
                .flatMap(key -> Stream.ofNullable(score.context().get(key)))
                .forEach(parts::add);
        return score.source() + ": " + score.measure() + (parts.isEmpty() ? "" : " (" + String.join(", ", parts) + ")");
    }

    private static boolean isScore(Observation one) {
        return !one.source().equals(Observation.NIGHT) && !one.levels().containsKey(Score.BLOCK);
    }

    /** The hand's markers, and the tones of its two keys in each group of four. */
    private static String hand(Design design, String side, int firstKey) {
        String groups = task(design, Design.TaskKind.SERIAL_4).stream()
                .flatMap(task ->
                        Stream.concat(Tasks.defaults(Design.TaskKind.SERIAL_4).stream(), task.settings().stream()))
                .map(setting -> setting.strip().replaceFirst("\\s*=", "="))
                .filter(setting -> setting.startsWith(TONES))
                .reduce(TONES, (earlier, later) -> later)
                .substring(TONES.length());
        Stream<String> tones = Stream.of(groups.split(",", -1))
                .flatMap(group -> Stream.of(group.strip().split("\\s+", -1))
                        .skip(firstKey)
                        .limit(2))
                .filter(tone -> !tone.isEmpty());
        return String.join("+", Stream.concat(Stream.of("hand=" + side), tones).toList());
    }

    private static Optional<Design.Task> task(Design design, Design.TaskKind kind) {
        return design.tasks().stream().filter(task -> task.kind() == kind).findFirst();
    }
}
