package org.upstate.server.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.core.design.Design.Phase.AFTER_SLEEP;
import static org.upstate.core.design.Design.Phase.BASELINE;
import static org.upstate.core.design.Design.Phase.BEFORE_SLEEP;
import static org.upstate.core.design.Design.Phase.LEARNING;
import static org.upstate.core.design.Design.Phase.ONCE;
import static org.upstate.server.task.TaskStudy.task;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.upstate.core.design.Design;
import org.upstate.core.design.Design.TaskKind;
import org.upstate.core.protocol.Presets;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.Lab;

/** Chromium plays each kind of task to its end, with responses whose scores can be worked out on paper. */
class EveryTaskTest {
    private static final String QUICK = "ready=0s; study=0s; feedback=0s; pause=0s; ";

    private TaskResults results;

    @Test
    void pairedItems() throws IOException {
        play(
                new TaskStudy(TaskStudy.PROTOCOL)
                        .with(
                                task("Sounds", TaskKind.SOUND_ITEM, QUICK, LEARNING, AFTER_SLEEP),
                                task(
                                        "Places",
                                        TaskKind.ITEM_LOCATION,
                                        QUICK + "items=4",
                                        LEARNING,
                                        BEFORE_SLEEP,
                                        AFTER_SLEEP),
                                task(
                                        "Words",
                                        TaskKind.WORD_PAIRS,
                                        QUICK + "items=4; conditions=none",
                                        LEARNING,
                                        BEFORE_SLEEP,
                                        AFTER_SLEEP),
                                task("Replay", TaskKind.CUE_REPLAY, "ready=0s; rounds=2; interval=10-20ms", ONCE)),
                Map.of(
                        "Sounds", "{text: n === 0 ? 'no idea' : ` ${known.toUpperCase()}!`}",
                        "Places", "{error: [[200, 50, 50, 100, 25], [10, 20, 30, 40], [55, 55, 55, 55]][sitting][n]}",
                        "Words", "{text: n < [1, 1, 3][sitting] ? '' : known}"));

        // One miss in the first round: 4 + 4 trials, and a third round for that item alone.
        expect(9, "Sounds", LEARNING, "learning trials");
        expect(0.75, "Sounds", LEARNING, "recall", "block", "1");
        expect(0.75, "Sounds", AFTER_SLEEP, "recall");
        expect(100, "Places", LEARNING, "placement error", "block", "1");
        expect(25, "Places", LEARNING, "placement error", "block", "2");
        expect(25, "Places", BEFORE_SLEEP, "placement error");
        expect(30, "Places", AFTER_SLEEP, "forgetting");
        // Forgetting is 55 less the error before, so nothing but its mean is left once that is regressed out.
        expect(30, "Places", AFTER_SLEEP, "adjusted forgetting", "condition", "cued");
        expect(0, "Places", AFTER_SLEEP, "adjusted forgetting", "contrast", "cued - uncued");
        expect(5, "Words", LEARNING, "learning trials");
        expect(0.75, "Words", BEFORE_SLEEP, "recall");
        expect(-0.5, "Words", AFTER_SLEEP, "recall change");
        expect(12, "Replay", ONCE, "cues heard");
    }

    @Test
    void eightKeys() throws IOException {
        play(
                new TaskStudy(Presets.text("nicolas-2024"))
                        .with(
                                task(
                                        "Keys",
                                        TaskKind.SERIAL_8,
                                        "ready=0s; rest=0s; sound_lead=0s; sequences=1256, 3478, 8765; assignment=ABC; "
                                                + "blocks=1; test_blocks=1; repetitions=1; random_blocks=1; random_presses=8",
                                        BASELINE,
                                        BEFORE_SLEEP,
                                        AFTER_SLEEP),
                                task("Recall", TaskKind.EXPLICIT_RECALL, "ready=0s", AFTER_SLEEP)),
                Map.of(
                        "Keys", """
                        window.first = s.leadSound ? s.key : window.first,
                        sitting === 0 ? {keys: [n < 2 ? s.key % 8 + 1 : s.key], rt: [1, 1, 500, 510, 520, 530, 540, 2000][n]}
                                : {keys: [s.key], rt: sitting === 1 ? 400 : {1: 300, 3: 360, 8: 380}[window.first]}""",
                        "Recall", "{keys: [1, 2, 5, 5]}"));

        // Two presses are wrong, and 2000 ms lies beyond the upper fence of 575 ms.
        expect(0.75, "Keys", BASELINE, "accuracy");
        expect(520, "Keys", BASELINE, "random RT");
        // A has the low sound, cued in up-states; B the noise, not cued; C the high one, cued in down-states.
        expect(25, "Keys", AFTER_SLEEP, "offline change", "condition", "up");
        expect(15, "Keys", AFTER_SLEEP, "TMR index", "contrast", "up - uncued");
        expect(-5, "Keys", AFTER_SLEEP, "TMR index", "contrast", "down - uncued");
        expect(0.75, "Recall", AFTER_SLEEP, "recalled positions", "condition", "up");
        expect(0.25, "Recall", AFTER_SLEEP, "recalled positions", "condition", "down");
    }

    @Test
    void fourKeys() throws IOException {
        String yaml = Presets.text("sequence-tmr").replaceFirst("items: \\[.*]", "items: [c4, e4, d4, f4]");
        play(
                new TaskStudy(yaml)
                        .with(
                                task(
                                        "Keys",
                                        TaskKind.SERIAL_4,
                                        "ready=0s; rest=0s; pause=0s; sequences=1324, 4132; blocks=1; repetitions=1; "
                                                + "random_blocks=2; skill_blocks=1",
                                        BEFORE_SLEEP,
                                        AFTER_SLEEP),
                                task(
                                        "Imagery",
                                        TaskKind.MOTOR_IMAGERY,
                                        "ready=0s; rest=0s; pause=0s; show=20ms; blocks=2; repetitions=1",
                                        ONCE)),
                Map.of(
                        "Keys",
                                "{keys: [s.key], rt: {R: [500, 480], A: [400, s.key < 3 ? 300 : 340], B: [420, 390]}[s.text][sitting]}",
                        "Imagery", "{rt: 5, keys: n === 3 ? [1] : []}"));

        expect(100, "Keys", BEFORE_SLEEP, "skill", "condition", "cued");
        // A: (480 − 320) − (500 − 400) = 60. B: (480 − 390) − (500 − 420) = 10.
        expect(50, "Keys", AFTER_SLEEP, "improvement", "contrast", "cued - uncued");
        expect(80, "Keys", AFTER_SLEEP, "early improvement", "condition", "cued", "hand", "left");
        expect(40, "Keys", AFTER_SLEEP, "early improvement", "condition", "cued", "hand", "right");
        expect(8, "Imagery", ONCE, "trials");
        expect(1, "Imagery", ONCE, "presses");
    }

    @Test
    void scenesVigilanceAndQuestions() throws IOException {
        List<Design.Question> quiz = List.of(
                new Design.Question(
                        "colour",
                        "Which colour was the bank?",
                        Design.Reply.CHOICE,
                        List.of("Red", "Grey"),
                        null,
                        null,
                        List.of("Grey")),
                new Design.Question(
                        "shop",
                        "What stood beside it?",
                        Design.Reply.TEXT,
                        List.of(),
                        null,
                        null,
                        List.of("café", "coffee shop")),
                new Design.Question(
                        "river",
                        "Was there a river?",
                        Design.Reply.CHOICE,
                        List.of("Yes", "No"),
                        null,
                        null,
                        List.of("No")));
        Design.Task diary = task("Diary", TaskKind.QUESTIONNAIRE, "ready=0s; forms=sleep diary", AFTER_SLEEP);
        play(
                new TaskStudy(TaskStudy.PROTOCOL)
                        .with(
                                task(
                                        "Scenes",
                                        TaskKind.TARGET_DETECTION,
                                        "ready=0s; rest=0s; pause=0s; feedback=0s; show=40ms; block_size=4; "
                                                + "baseline_blocks=1; training_blocks=2; test_blocks=2",
                                        BASELINE,
                                        LEARNING,
                                        BEFORE_SLEEP,
                                        AFTER_SLEEP),
                                task(
                                        "Vigilance",
                                        TaskKind.VIGILANCE,
                                        "ready=0s; trials=5; pause=10-20ms; feedback=0s; timeout=700ms",
                                        ONCE),
                                new Design.Task(
                                        diary.name(),
                                        "",
                                        List.of(),
                                        diary.kind(),
                                        diary.settings(),
                                        diary.sittings(),
                                        quiz)),
                Map.of(
                        "Scenes", """
                        {rt: 30, keys: sitting === 0 && n === 0 ? []
                                : [s.picture.includes('present') || (sitting === 2 && s.picture.includes(':1:')) ? 'KeyJ' : 'KeyF']}""",
                        "Vigilance", "{rt: [250, 50, 600, 300, 0][n], keys: n < 4 ? ['Space'] : []}",
                        "Diary", "{text: ['23:30', '20', '2', '28', '07:30', '', 'Grey', 'Cafe', 'Yes'][n]}"));

        expect(0.75, "Scenes", BASELINE, "correct rate");
        expect(1, "Scenes", BASELINE, "unanswered");
        // Before sleep every generalised scene is called a target: 4 hits of 4, and 2 false alarms of 4.
        expect(0.75, "Scenes", BEFORE_SLEEP, "correct rate");
        expect(0.8, "Scenes", BEFORE_SLEEP, "F1");
        expect(1.281552, "Scenes", BEFORE_SLEEP, "d-prime");
        expect(0.5, "Scenes", AFTER_SLEEP, "correct rate change", "contrast", "generalised - repeated");
        // 250, 300, 600 and a time-out at 700; 50 ms is a false start.
        expect(450, "Vigilance", ONCE, "median RT");
        expect(2, "Vigilance", ONCE, "lapses");
        expect(1, "Vigilance", ONCE, "false starts");
        expect(90, "Diary", AFTER_SLEEP, "sleep efficiency");
        expect(2.0 / 3, "Diary", AFTER_SLEEP, "correct");
        assertThat(TaskStudy.score(results, "Diary", AFTER_SLEEP, "sleep quality"))
                .isNull();
    }

    private void play(TaskStudy study, Map<String, String> policies) throws IOException {
        UUID person = study.enrol("P001");
        UUID visit = study.book(person, 0);
        try (Chromium browser = new Chromium(Lab.anonymous().address())) {
            Page page = browser.page;
            TaskStudy.automate(page, policies);
            page.navigate(study.link(visit));
            page.getByText("That is all for now").waitFor();
            study.wake(visit);
            page.evaluate("dispatchEvent(new Event('focus'))");
            page.getByText("All complete").waitFor();
        }
        results = study.results();
        assertThat(results.sittings()).allMatch(sitting -> sitting.state() == TaskResults.SittingState.FINISHED);
        assertThat(results.sittings().get(0).browsers().get(0)).contains("Chrome");
    }

    private void expect(double value, String task, Design.Phase phase, String measure, String... levels) {
        assertThat(TaskStudy.score(results, task, phase, measure, levels))
                .as("%s, %s, %s", task, phase, measure)
                .isCloseTo(value, within(1e-6));
    }
}
