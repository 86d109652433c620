package org.upstate.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.upstate.core.design.Design;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.protocol.Library;
import org.upstate.core.protocol.Presets;
import org.upstate.core.protocol.Prose;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.sound.Samples;
import org.upstate.core.table.Dates;
import org.upstate.core.table.Table;
import org.upstate.core.testing.Fuzz;
import org.upstate.core.testing.Needs;
import org.upstate.core.testing.Xlsx;
import org.upstate.core.trials.Mapping;
import org.upstate.core.trials.Reading;
import org.upstate.core.trials.TrialFile;
import tools.jackson.core.JacksonException;

/** What people upload or type, but for recordings and their tables. */
class InputFuzzTest {
    private static final byte[] SHEET = ("<row r='1'><c r='A1' t='s'><v>0</v></c><c r='B1' t='s'><v>1</v></c></row>"
                    + "<row r='3'><c r='A3' s='2'><v>7</v></c><c r='B3' t='inlineStr'><is><t>W</t></is></c></row>"
                    + "<row r='4'><c r='A4'><f>A3</f><v>1.5E1</v></c><c r='B4' s='1'><v>43854.5</v></c></row>")
            .getBytes(UTF_8);

    private static final Library EVERY_SOUND = new Library() {
        @Override
        public boolean holds(String path) {
            return true;
        }

        @Override
        public List<String> list(String folder) {
            return List.of("cues/cat.wav");
        }
    };

    @Test
    void workbooks() throws Exception {
        Fuzz.run("sheet", List.of(SHEET), input -> Table.decode("a", Xlsx.of(input, 1), "onset", "stage"));
        Fuzz.run("zip", List.of(Xlsx.of(SHEET, 1)), input -> Table.decodeAny("a", input));
    }

    @Test
    void dates() throws Exception {
        Fuzz.run(
                "dates",
                Fuzz.texts("1999-12-31\n13/02/2000\n3rd March 1980\nMar 3, 1980\n19800303"),
                DateTimeException.class::isInstance,
                input -> {
                    List<String> cells = new String(input, UTF_8).lines().toList();
                    cells.forEach(new Dates(cells, null)::parse);
                });
    }

    @Test
    void trialFiles() throws Exception {
        Design.Task task = new Design.Task(
                "Task",
                "",
                List.of(),
                null,
                List.of(),
                List.of(new Design.Sitting("Night", Design.Phase.BASELINE)),
                List.of());
        Mapping mapping = new Mapping(
                new Mapping.Column("Subject", Map.of()),
                "P###",
                null,
                null,
                "word",
                null,
                List.of(),
                List.of(new Mapping.Measurement("rt", "rt", "ms")),
                List.of());
        List<byte[]> samples = Fuzz.texts(
                "word,trials.thisRepN,rt,Subject,psychopyVersion,\n\"say \"hi\", twice\",0,345,7,2024.2.1,\ndog,0,\"[0.5, 0.75]\",7,2024.2.1,\n",
                "[{\"Subject\":\"007\",\"rt\":512,\"word\":\"a\",\"response\":{\"Q0\":[3]},\"trial_type\":\"keys\",\"trial_index\":0,\"time_elapsed\":NaN}]\n{\"trials\":[{\"Subject\":7,\"rt\":null}]}",
                "Study\nExperimentName\tSubject\tword\trt\nA\t7\tcat\t1,5\n",
                """
                *** Header Start ***
                VersionPersist: 1
                LevelName: Session
                LevelName: Block
                Experiment: A
                Subject: 7
                *** Header End ***
                Level: 3
                *** LogFrame Start ***
                word: cat
                rt: 300
                *** LogFrame End ***
                Level: 2
                *** LogFrame Start ***
                Procedure: Main
                *** LogFrame End ***
                """);
        Fuzz.run(
                "trial file",
                samples,
                input -> Reading.of(
                        TrialFile.read("a", input, mapping.columns()),
                        mapping,
                        task,
                        new Reading.Whose(null, null, null),
                        List.of("P007")));
    }

    @Test
    void sounds() throws Exception {
        byte[] plain = Samples.wav(new float[] {1, -1, 2, -2, 3, -3, 4, -4});
        ByteBuffer extensible = ByteBuffer.allocate(68 + 48)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(plain, 0, 16)
                .putInt(4, 108);
        extensible
                .putInt(40)
                .putShort((short) 0xFFFE)
                .putShort((short) 2)
                .putInt(44_100)
                .putInt(44_100 * 6)
                .putShort((short) 6)
                .putShort((short) 24);
        extensible
                .putShort((short) 22)
                .putShort((short) 24)
                .putInt(3)
                .put(HexFormat.of().parseHex("0100000000001000800000aa00389b71"));
        extensible.put("data".getBytes(UTF_8)).putInt(48).put("sleeps".repeat(8).getBytes(UTF_8));
        Fuzz.run("WAV", List.of(plain, extensible.array()), input -> Samples.of(Path.of("a.wav"), input));
    }

    @Test
    void protocols() throws Exception {
        Fuzz.run(
                "protocol",
                Fuzz.texts(Presets.names().stream().map(Presets::text).toArray(String[]::new)),
                input -> Prose.of(Protocol.parse("a", new String(input, UTF_8), EVERY_SOUND, List.of("name=b"))));
        Fuzz.run(
                "override",
                Fuzz.texts(
                        "gate.stages=[N2, N3]", "schedule.blocks.1.for=2min", "sounds.more={type: file, path: a.wav}"),
                input -> Protocol.parse(
                        "a", Presets.text("nicolas-2024"), EVERY_SOUND, List.of(new String(input, UTF_8))));
    }

    @Test
    void designsAndPlans() throws Exception {
        Fuzz.run(
                "design",
                List.of(Files.readAllBytes(Needs.released("design.json"))),
                InputFuzzTest::isRefusal,
                input -> Optional.ofNullable(Link.decode(new String(input, UTF_8), Design.class))
                        .ifPresent(Design::checked));
        Fuzz.run(
                "plan",
                List.of(Files.readAllBytes(Needs.released("plan.json"))),
                InputFuzzTest::isRefusal,
                input -> Optional.ofNullable(Link.decode(new String(input, UTF_8), AnalysisPlan.class))
                        .ifPresent(AnalysisPlan::checked));
    }

    @Test
    void linkMessages() throws Exception {
        Fuzz.run(
                "link",
                Fuzz.texts(Files.readAllLines(Needs.released("link-1.jsonl")).toArray(String[]::new)),
                InputFuzzTest::isRefusal,
                input -> {
                    if (Link.decode(new String(input, UTF_8), Message.class) instanceof Message.Control control) {
                        control.checked();
                    }
                });
    }

    /** The server answers JSON that does not fit its type with a refusal of its own. */
    private static boolean isRefusal(Throwable error) {
        return error instanceof BadInputException || error instanceof JacksonException;
    }
}
