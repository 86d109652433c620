package org.upstate.server.design;

import static org.upstate.core.design.Design.Phase.AFTER_SLEEP;
import static org.upstate.core.design.Design.Phase.BASELINE;
import static org.upstate.core.design.Design.Phase.BEFORE_SLEEP;
import static org.upstate.core.design.Design.Phase.FOLLOW_UP;
import static org.upstate.core.design.Design.Phase.LEARNING;
import static org.upstate.core.design.Design.Phase.ONCE;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;
import org.upstate.core.design.Design.Task;
import org.upstate.core.design.Design.TaskKind;

/** Each template's tasks, in the order in which a visit runs them. Their defaults are the papers'. */
final class TemplateTasks {
    private static final String NIGHT = "Experimental night";

    private TemplateTasks() {}

    static List<Task> shimizu() {
        return List.of(
                task(
                        "Navigation",
                        "24 routes in virtual reality; none is tested twice.",
                        TaskKind.NAVIGATION,
                        List.of(),
                        at("Nap 1", AFTER_SLEEP),
                        at("Nap 2", AFTER_SLEEP),
                        at("Final test", FOLLOW_UP)),
                task(
                        "Awake replay",
                        "The 18 cues, five times in one order.",
                        TaskKind.CUE_REPLAY,
                        List.of(),
                        at("Training 1", LEARNING),
                        at("Training 2", LEARNING)),
                task(
                        "Memory test",
                        "10 recall and 10 multiple-choice questions about your own city. Import them, or make this a questionnaire.",
                        null,
                        List.of(),
                        at("Nap 1", AFTER_SLEEP),
                        at("Nap 2", AFTER_SLEEP)));
    }

    static List<Task> antony() {
        return List.of(
                task(
                        "Sound-item learning",
                        "48 pictures, each until it is named twice in a row.",
                        TaskKind.SOUND_ITEM,
                        List.of(),
                        at("Nap", LEARNING)),
                task(
                        "Item-location memory",
                        "Learned to within 150 px. The test before the nap chooses the early and the late cues.",
                        TaskKind.ITEM_LOCATION,
                        List.of(),
                        at("Nap", LEARNING, BEFORE_SLEEP, AFTER_SLEEP)),
                task(
                        "Sound-item test",
                        "Last, so that its sounds remind nobody of a place.",
                        TaskKind.SOUND_ITEM,
                        List.of(),
                        at("Nap", AFTER_SLEEP)));
    }

    static List<Task> nicolas() {
        String first = "Habituation night";
        return List.of(
                task(
                        "Sleep diary",
                        "Last night's sleep.",
                        TaskKind.QUESTIONNAIRE,
                        List.of("forms=sleep diary"),
                        at(first, AFTER_SLEEP),
                        at(NIGHT, AFTER_SLEEP)),
                task(
                        "Sleepiness",
                        "One rating from 1 to 7.",
                        TaskKind.QUESTIONNAIRE,
                        List.of("forms=sleepiness"),
                        at(first, BEFORE_SLEEP),
                        at(NIGHT, BEFORE_SLEEP, AFTER_SLEEP)),
                task(
                        "Vigilance",
                        "The psychomotor vigilance task, for about 10 minutes.",
                        TaskKind.VIGILANCE,
                        List.of(),
                        at(first, BEFORE_SLEEP),
                        at(NIGHT, BEFORE_SLEEP, AFTER_SLEEP)),
                task(
                        "Serial reaction time",
                        "Eight keys and three sequences, each announced by its sound.",
                        TaskKind.SERIAL_8,
                        List.of("assignment={sequences of low, noise, high}"),
                        at(NIGHT, BASELINE, LEARNING, BEFORE_SLEEP, AFTER_SLEEP)),
                task("Actigraphy", "The three nights before, a row for each.", null, List.of(), at(NIGHT, BASELINE)));
    }

    static List<Task> jones() {
        return List.of(
                task(
                        "Sleep diary and mood",
                        "Last night's sleep, and three ratings.",
                        TaskKind.QUESTIONNAIRE,
                        List.of("forms=sleep diary, mood"),
                        at("Acclimation night", AFTER_SLEEP),
                        at("Night 1", AFTER_SLEEP),
                        at("Night 2", AFTER_SLEEP)),
                task(
                        "Target detection",
                        "Blocks of 60 images; a test has half repeated and half generalised.",
                        TaskKind.TARGET_DETECTION,
                        List.of("set={images}"),
                        at("Training 1", BASELINE, LEARNING),
                        at("Night 1", BEFORE_SLEEP, AFTER_SLEEP),
                        at("Follow-up 1", FOLLOW_UP),
                        at("Training 2", BASELINE, LEARNING),
                        at("Night 2", BEFORE_SLEEP, AFTER_SLEEP),
                        at("Follow-up 2", FOLLOW_UP)),
                task(
                        "Sensations",
                        "Itching, heat and tingling. A rating of 7 or more ends all current.",
                        TaskKind.QUESTIONNAIRE,
                        List.of("forms=sensations"),
                        at("Training 1", ONCE),
                        at("Night 1", AFTER_SLEEP),
                        at("Training 2", ONCE),
                        at("Night 2", AFTER_SLEEP)));
    }

    static List<Task> sequence() {
        String evening = "Evening practice";
        String last = "After 6 to 8 weeks";
        return List.of(
                task(
                        "Serial reaction time",
                        "Four keys, two sequences of 12, then random blocks.",
                        TaskKind.SERIAL_4,
                        List.of("first={first sequence}"),
                        at(evening, BEFORE_SLEEP),
                        at(NIGHT, AFTER_SLEEP),
                        at("After 24 hours", FOLLOW_UP),
                        at("After 10 days", FOLLOW_UP),
                        at(last, FOLLOW_UP)),
                task(
                        "Motor imagery",
                        "30 blocks with no response, whose EEG trains the decoder.",
                        TaskKind.MOTOR_IMAGERY,
                        List.of(),
                        at(evening, ONCE)),
                task(
                        "Explicit recall",
                        "Both sequences, from memory.",
                        TaskKind.EXPLICIT_RECALL,
                        List.of(),
                        at(last, FOLLOW_UP)));
    }

    private record At(String visit, List<Design.Phase> phases) {}

    private static At at(String visit, Design.Phase... phases) {
        return new At(visit, List.of(phases));
    }

    private static Task task(
            String name, String description, @Nullable TaskKind kind, List<String> settings, At... when) {
        List<Design.Sitting> sittings = Stream.of(when)
                .flatMap(at -> at.phases().stream().map(phase -> new Design.Sitting(at.visit(), phase)))
                .toList();
        return new Task(name, description, List.of(), kind, settings, sittings, List.of());
    }
}
