package org.upstate.core.trials;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.upstate.core.design.Design;
import org.upstate.core.table.Table;
import org.upstate.core.testing.Needs;

class TrialFilesTest {
    private static final Design.Task TASK = new Design.Task("Task", "", List.of("Nap"));
    private static final Mapping.Column WHO = new Mapping.Column("participant", Map.of());

    @Test
    void psychoPysWideFileKeepsItsCodesItsMissesAndItsQuotes() {
        String file = """
                \uFEFFword,trials.thisRepN,trials.thisN,key.keys,key.corr,key.rt,participant,psychopyVersion,
                ,,,,,,007,2024.2.1,
                "say "hi", twice",0,0,left,1,0.345,007,2024.2.1,
                cat,0,1,None,0,,007,2024.2.1,
                dog,0,2,"['left', 'right']",1,"[0.5, 0.75]",007,2024.2.1,
                """;
        Reading reading = read(file, mapping(WHO, "word", "key.rt", "s"));

        assertThat(reading.mistakes()).isEmpty();
        assertThat(trials(reading)).containsExactly("say \"hi\", twice=345.0", "cat=null", "dog=500.0");
        assertThat(reading.notes()).hasSize(3).anyMatch(note -> note.startsWith("file, line 2: left out"));
        assertThat(read(file, mapping(WHO, "word", "key.rt", "ms")).mistakes())
                .containsExactly("file, line 3, line 5: key.rt is in s, but the mapping says ms");
    }

    @Test
    void jsPsychsJsonAndCsvReadAlike() {
        String json = """
                [{"participant": "007", "rt": 512, "stimulus": "a \\"b\\"", "trial_type": "keys", "trial_index": 0, "time_elapsed": 900}]
                [{"participant": "007", "rt": null, "stimulus": "c", "response": {"Q0": 3}, "trial_type": "keys", "trial_index": 1, "time_elapsed": 2900}]""";
        String csv = String.join(
                "\r\n",
                "\"participant\",\"rt\",\"stimulus\",\"trial_type\",\"trial_index\",\"time_elapsed\"",
                "\"007\",\"512\",\"a \"\"b\"\"\",\"keys\",\"0\",\"900\"",
                "\"007\",\"null\",\"c\",\"keys\",\"1\",\"2900\"");

        for (String file : List.of(json, csv)) {
            assertThat(trials(read(file, mapping(WHO, "stimulus", "rt", "ms"))))
                    .containsExactly("a \"b\"=512.0", "c=null");
        }
        assertThat(read(json, mapping(WHO, "stimulus", "rt", "s")).mistakes())
                .containsExactly("file, row 1: rt is in ms, but the mapping says s");
        assertThatThrownBy(() -> read(json.substring(0, 160), mapping(WHO, "stimulus", "rt", "ms")))
                .hasMessageStartingWith("file, line 2: is JSON that is cut off");
    }

    @Test
    void ePrimesLogGivesTheTableOfItsExport() throws IOException {
        List<List<Table.Row>> tables = new ArrayList<>();
        for (String name : List.of("eprime-log.txt", "eprime-export.txt")) {
            TrialFile file = TrialFile.read(name, Files.readAllBytes(Needs.publicData("trials/" + name)), List.of());
            tables.add(file.table().rows());
            Mapping craving = new Mapping(
                    new Mapping.Column("Subject", Map.of("PILOT", "007")),
                    null,
                    null,
                    null,
                    null,
                    "Block",
                    List.of(),
                    List.of(new Mapping.Measurement("rt", "Crave.RT", "ms")),
                    List.of(new Mapping.RowFilter("Procedure[Block]", List.of("CraveCall1"))));
            assertThat(trials(read(file, craving))).hasSize(8).startsWith("=9469.0");
            // Nobody pressed a key to a picture, which E-Prime writes as 0 ms.
            assertThat(trials(read(file, mapping(craving.participant(), "Neutral", "PicNeut1.RT", "ms"))))
                    .hasSize(32)
                    .allMatch(trial -> trial.endsWith(".bmp=null"));
        }
        for (String column : List.of(
                "Block",
                "Trial",
                "Procedure[Block]",
                "Procedure[Trial]",
                "Duration",
                "Crave.RESP",
                "PicSmok1.OnsetTime",
                "Welcome1.RT")) {
            assertThat(tables.get(0).stream().map(row -> row.optional(column)).toList())
                    .hasSize(72)
                    .isEqualTo(tables.get(1).stream()
                            .map(row -> row.optional(column))
                            .toList());
        }
    }

    @Test
    void aWrongUnitColumnOrParticipantIsNamedByRow() {
        String file =
                "Results of May\n\nparticipant;word;latency\n007;cat;0,41\n008;dog;0,52\n007;owl;fast\n007;ant;0,43\n";

        assertThat(read(file, mapping(WHO, "word", "latency", "ms")).mistakes())
                .containsExactly(
                        "file, line 5: \"008\" is no participant of this study at your sites",
                        "file, line 6: latency \"fast\" is not a number",
                        "file, line 7: latency 0.43 ms is this sitting's median, and no plausible response time; is its unit wrong?");
        assertThatThrownBy(() -> read(file, mapping(WHO, "word", "rt", "s")))
                .hasMessage("file, line 3: has no column named rt; it has participant, word, latency");
        assertThatThrownBy(() -> read(file, mapping(WHO, "word", "latency", " ")))
                .hasMessageContaining("The unit of rt is missing");
    }

    @Test
    void aLevelIsOneWhateverItsCaseAndPythonsNanIsMissing() {
        Mapping mapping = new Mapping(
                WHO,
                null,
                null,
                null,
                null,
                null,
                List.of(new Mapping.Grouping("condition", new Mapping.Column("c", Map.of()))),
                List.of(new Mapping.Measurement("steps", "n", "count")),
                List.of());
        Reading reading = read(
                "[{\"participant\": \"007\", \"c\": \"Cued\", \"n\": NaN}, {\"participant\": \"007\", \"c\": \"cued\", \"n\": 2}]",
                mapping);

        assertThat(reading.batches().get(0).trials().stream().map(trial -> trial.levels() + " " + trial.values()))
                .containsExactly("{condition=cued} {}", "{condition=cued} {steps=2.0}");
    }

    private static Mapping mapping(Mapping.Column participant, String item, String rt, String unit) {
        return new Mapping(
                participant,
                null,
                null,
                null,
                item,
                null,
                List.of(),
                List.of(new Mapping.Measurement("rt", rt, unit)),
                List.of());
    }

    private static Reading read(String text, Mapping mapping) {
        return read(TrialFile.read("file", text.getBytes(UTF_8), mapping.columns()), mapping);
    }

    private static Reading read(TrialFile file, Mapping mapping) {
        return Reading.of(file, mapping, TASK, new Reading.Whose(null, null, null), List.of("007"));
    }

    private static List<String> trials(Reading reading) {
        assertThat(reading.mistakes()).isEmpty();
        return reading.batches().get(0).trials().stream()
                .map(trial -> trial.item() + "=" + trial.values().get("rt"))
                .toList();
    }
}
