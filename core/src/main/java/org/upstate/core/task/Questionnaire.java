package org.upstate.core.task;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;
import org.upstate.core.protocol.Unit;

/** Questions that the design defines, after those of a built-in form. The forms' wording is our own. */
final class Questionnaire implements Paradigm {
    private static final String DIARY = "sleep diary";
    private static final int DAY_MINUTES = 1440;

    private static final Map<String, List<Design.Question>> FORMS = new TreeMap<>(Map.of(
            "sleepiness",
            List.of(scale("sleepiness", "How sleepy are you right now?", 1, 7, "Wide awake", "Can hardly stay awake")),
            "mood",
            List.of(
                    scale("mood", "How is your mood right now?", 0, 10, "Very low", "Very good"),
                    scale("tension", "How tense are you right now?", 0, 10, "Not at all", "Extremely"),
                    scale("energy", "How much energy do you have right now?", 0, 10, "None", "A great deal")),
            "sensations",
            Tasks.SENSATIONS.stream()
                    .map(name -> scale(
                            name,
                            "How much " + name + " did you feel under the electrodes?",
                            0,
                            10,
                            "None",
                            "Unbearable"))
                    .toList(),
            DIARY,
            List.of(
                    clock("lights out", "When did you turn the light out to sleep?"),
                    number("sleep latency", "How long did it take you to fall asleep?", "min", 720),
                    number("awakenings", "How often did you wake before the morning?", "count", 50),
                    number("time awake", "For how long were you awake in all, after first falling asleep?", "min", 720),
                    clock("got up", "When did you get up?"),
                    scale("sleep quality", "How well did you sleep?", 1, 5, "Very badly", "Very well"))));

    @Override
    public List<String> defaults() {
        return List.of("forms=");
    }

    @Override
    public void write(Script script, Settings settings, Occasion occasion) {
        script.instruct("Please answer a few questions.");
        for (Design.Question question : questions(settings, occasion.questions())) {
            Script.Draft step = script.add("question", 1, question.name())
                    .show("text", question.text())
                    .show("reply", question.reply().name())
                    .show("choices", question.choices())
                    .show("least", question.least())
                    .show("most", question.most());
            question.answers().forEach(step::right);
        }
    }

    @Override
    public void score(Sheet sheet, Settings settings, Evidence evidence) {
        Map<String, List<Trial>> answers = Trial.by(evidence.trials(), Trial::item);
        Map<String, Figure> figures = new HashMap<>();
        for (Design.Question question : questions(settings, evidence.questions())) {
            List<Trial> given = answers.getOrDefault(question.name(), List.of());
            if (!question.answers().isEmpty()) {
                sheet.add(
                        "correct",
                        "proportion",
                        Map.of(Score.ITEM, question.name()),
                        Figure.mean(given, Trial.CORRECT, "it was not answered"));
            } else if (question.reply() != Design.Reply.TEXT) {
                Figure figure =
                        figure(question, given.isEmpty() ? null : given.get(0).response());
                figures.put(question.name(), figure);
                sheet.add(question.name(), unit(question), figure);
            }
        }
        if (!Trial.values(evidence.trials(), Trial.CORRECT).isEmpty()) {
            sheet.add("correct", "proportion", Figure.mean(evidence.trials(), Trial.CORRECT, Sheet.NO_TRIALS));
        }
        if (settings.list("forms").contains(DIARY)) {
            Function<String, Figure> get = name -> figures.getOrDefault(name, Figure.none("it was not answered"));
            Figure inBed = get.apply("got up")
                    .with(get.apply("lights out"), (up, out) -> (up - out + DAY_MINUTES) % DAY_MINUTES);
            Figure asleep = inBed.minus(get.apply("sleep latency")).minus(get.apply("time awake"));
            if (asleep.value() != null && asleep.value() < 0) {
                asleep = Figure.none("the diary has more time awake than in bed");
            }
            sheet.add("time in bed", "min", inBed);
            sheet.add("sleep time", "min", asleep);
            sheet.add("sleep efficiency", "%", asleep.percentOf(inBed));
        }
    }

    private static Figure figure(Design.Question question, @Nullable String response) {
        if (response == null || response.isBlank()) {
            return Figure.none("it was not answered");
        }
        if (question.reply() == Design.Reply.CHOICE && question.choices().contains(response)) {
            return Figure.of(question.choices().indexOf(response) + 1, 1);
        }
        if (question.reply() == Design.Reply.TIME && response.matches("\\d\\d:\\d\\d")) {
            return Figure.of(
                    60 * Integer.parseInt(response.substring(0, 2)) + Integer.parseInt(response.substring(3)), 1);
        }
        return Unit.NONE
                .parse(response)
                .map(value -> Figure.of(value, 1))
                .orElse(Figure.none("the answer is not a number"));
    }

    private static String unit(Design.Question question) {
        return switch (question.reply()) {
            case CHOICE -> "place among the choices";
            case TIME -> "min after midnight";
            case NUMBER ->
                question.choices().isEmpty() ? "number" : question.choices().get(0);
            case SCALE, TEXT -> "rating";
        };
    }

    private static List<Design.Question> questions(Settings settings, List<Design.Question> own) {
        List<Design.Question> all = new ArrayList<>();
        for (String name : settings.list("forms")) {
            List<Design.Question> form = FORMS.get(name);
            if (form == null) {
                throw settings.refused("forms", "any of " + String.join(", ", FORMS.keySet()));
            }
            all.addAll(form);
        }
        all.addAll(own);
        Set<String> names = new HashSet<>();
        for (Design.Question question : all) {
            String flaw = names.add(question.name()) ? flaw(question) : "has the name of another";
            if (flaw != null) {
                throw settings.mistake("the question " + question.name() + " " + flaw);
            }
        }
        if (all.isEmpty()) {
            throw settings.mistake("it needs questions, or a setting such as forms=sleepiness");
        }
        return all;
    }

    private static @Nullable String flaw(Design.Question question) {
        Double least = question.least();
        Double most = question.most();
        if (question.text() == null
                || question.text().isBlank()
                || question.reply() == null
                || Stream.concat(question.choices().stream(), question.answers().stream())
                        .anyMatch(text -> text == null || text.isBlank())) {
            return "needs its wording and a kind of reply, and no empty choice";
        }
        if (question.reply() == Design.Reply.CHOICE
                && (question.choices().size() < 2 || !question.choices().containsAll(question.answers()))) {
            return "needs two choices or more, with any right answer among them";
        }
        if (question.reply() == Design.Reply.SCALE
                && (least == null || most == null || least % 1 != 0 || most % 1 != 0 || most - least > 20)) {
            return "needs whole numbers as its least and most, at most 20 apart";
        }
        return least != null && most != null && least >= most ? "needs a least that is below its most" : null;
    }

    private static Design.Question scale(String name, String text, double least, double most, String low, String high) {
        return new Design.Question(name, text, Design.Reply.SCALE, List.of(low, high), least, most, List.of());
    }

    private static Design.Question number(String name, String text, String unit, double most) {
        return new Design.Question(name, text, Design.Reply.NUMBER, List.of(unit), 0.0, most, List.of());
    }

    private static Design.Question clock(String name, String text) {
        return new Design.Question(name, text, Design.Reply.TIME, List.of(), null, null, List.of());
    }
}
