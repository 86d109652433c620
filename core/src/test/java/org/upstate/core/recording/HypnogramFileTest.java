package org.upstate.core.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.BadInputException;
import org.upstate.core.testing.Needs;

class HypnogramFileTest {
    private static final String FOUR = "0+30 W, 30+30 N2, 60+30 N3, 90+30 R";
    private static final String DOMINO = """
            Signal ID: SchlafProfil\\profil
            Start Time: 3/4/2024 11:59:00 PM
            Events list: N4,N3,N2,N1,REM,Wake,Movement
            Rate: 30 s

            04.03.2024 23:59:00,000; Wake
            04.03.2024 23:59:30,000; N2
            05.03.2024 00:00:00,000; N4
            05.03.2024 00:00:30,000; REM
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                DOMINO,
                "W\nN2\nN3\nR",
                "Night of the 4th\n\nWake\r\nS2\r\nS4\r\nREM\r\n",
                "stage\nW\nN2\nN3\nR",
                "1\tW\n2\tN2\n3\tN3\n4\tR",
                "Hypnogram\n0,W\n1,N2\n2,N3\n3,R",
                "Epoch;Stage;Note\n1;W;\n2;N2;noisy\n3;N3;\n4;R;",
                "+0.0\tSleep stage W\n+30.0\tSleep stage 2\n+60.0\tSleep stage 3\n+90.0\tSleep stage R",
                "0 30 Sleep stage W\n30 30 Sleep stage 2\n60 30 Sleep stage 4\n90 30 Sleep stage R",
                "start,end,stage\n0,30,W\n30,60,N2\n60,90,N3\n90,120,R",
                "11:59:00 PM,W\n11:59:30 PM,N2\n12:00:00 AM,N3\n12:00:30 AM,R",
                "Sleep Stage\tTime [hh:mm:ss]\tDuration[s]\nSLEEP-S0\t23:59:00\t30\nSLEEP-S2\t23:59:30\t30\nSLEEP-S3\t00:00:00\t30\nSLEEP-REM\t00:00:30\t30",
                """
Start Time,End Time,Event,Duration,
[],[],[],[s],
1/2/2016 11:59:00 PM,1/2/2016 11:59:30 PM,Wake,30,
1/2/2016 11:59:10 PM,1/2/2016 11:59:14 PM,Arousal,4,
1/2/2016 11:59:30 PM,1/3/2016 12:00:00 AM,N2,30,
1/3/2016 12:00:00 AM,1/3/2016 12:00:30 AM,N3,30,
1/3/2016 12:00:30 AM,1/3/2016 12:01:00 AM,REM,30,""",
                "W\t0\nN2\t30\nN3\t60\nR\t90",
                "0,W,C3\n30,N2,C3\n60,N3,C3\n90,R,C3",
                "<?xml version=\"1.0\"?><CMPStudyConfig><EpochLength>30</EpochLength><SleepStages><SleepStage>0</SleepStage>"
                        + "<SleepStage>2</SleepStage><SleepStage>4</SleepStage><SleepStage>5</SleepStage></SleepStages></CMPStudyConfig>"
            })
    void everyFormGivesTheSameNight(String text) throws IOException {
        assertThat(shown(read(text).hypnogram())).isEqualTo(FOUR);
    }

    @ParameterizedTest
    @CsvSource({
        "compumedics.xml,443.5",
        "domino.txt,203",
        "noxturnal.csv,572.5",
        "onsets.txt,444",
        "sleep-edf.edf,326.5"
    })
    void realProgramsFilesAreRead(String name, double sleepMinutes) throws IOException {
        assertThat(Hypnogram.read(Needs.publicData("hypnograms/" + name)).spans().stream()
                        .filter(span -> span.stage() != Stage.W)
                        .mapToDouble(Hypnogram.Span::durationS)
                        .sum())
                .isEqualTo(60 * sleepMinutes);
    }

    @Test
    void nsrrGivesStagesAmongItsEventsAndItsClock() throws IOException {
        String event =
                "<ScoredEvent><EventType>%s</EventType><EventConcept>%s</EventConcept><Start>%s</Start><Duration>%s</Duration>%s</ScoredEvent>";
        HypnogramFile file = read("<PSGAnnotation><ScoredEvents>"
                + String.format(event, "", "Recording Start Time", 0, 150, "<ClockTime>00.00.00 21.58.17</ClockTime>")
                + String.format(event, "Respiratory|Respiratory", "Hypopnea|Hypopnea", 40.5, 12, "")
                + String.format(event, "Stages|Stages", "Wake|0", 0.0, 30, "")
                + String.format(event, "Stages|Stages", "Stage 2 sleep|2", 30, 60.0, "")
                + String.format(event, "Stages|Stages", "REM sleep|5", 90, 30, "")
                + String.format(event, "Stages|Stages", "Unscored|9", 120, 30, "") + "</ScoredEvents></PSGAnnotation>");
        assertThat(shown(file.hypnogram())).isEqualTo("0+30 W, 30+60 N2, 90+30 R");
        assertThat(file.hypnogram().endS()).isEqualTo(150);
        assertThat(file.startTime()).isEqualTo(LocalTime.of(21, 58, 17));
    }

    @Test
    void codesAreRefusedUntilTheyAreNamed() throws IOException {
        Path file = write("6\n2\n3\n5\n");
        assertThatThrownBy(() -> HypnogramFile.read(file, null, null))
                .hasMessageContainingAll("line 1", "2, 3, 5, 6", "--codes");
        assertThatThrownBy(() -> HypnogramFile.read(file, "6=W,2=N2,3=N3", null))
                .hasMessageContainingAll("line 4", "what 5 means");
        assertThatThrownBy(() -> HypnogramFile.read(file, "6=deep", null))
                .hasMessageContaining("\"6=deep\" is not a code and its stage");
        assertThat(shown(
                        HypnogramFile.read(file, "6=W, 2=N2 3 = n3;5:REM", null).hypnogram()))
                .isEqualTo(FOUR);
        assertThat(HypnogramFile.read(file, "6=W,2=N2,3=N3,5=n/a", 20.0)
                        .hypnogram()
                        .endS())
                .isEqualTo(80);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "hello there, world",
                "X\nW\nN2",
                "W\nN2\ndeep\nR",
                "W 30\nN2 30",
                "0 0\n0 1\n2 0\n2 0",
                "onset (ms),stage\n0,W",
                "<CMPStudyConfig><SleepStage>7</SleepStage></CMPStudyConfig>",
                "<CMPStudyConfig><SleepSt",
                "<html></html>",
                "<!DOCTYPE a [<!ENTITY b \"0\">]><CMPStudyConfig><SleepStage>&b;</SleepStage></CMPStudyConfig>"
            })
    void whatIsUnclearIsRefusedByName(String text) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("stages.txt");
    }

    @Test
    void clocksAlignItAndAHiddenDateIsNoticed() throws IOException {
        HypnogramFile file = read(DOMINO);
        HypnogramFile.Aligned same = file.alignedTo(LocalDateTime.of(2024, 3, 4, 23, 58, 43), 140);
        assertThat(same.hypnogram().startS()).isEqualTo(17);
        assertThat(same.notices()).isEmpty();
        HypnogramFile.Aligned hidden = file.alignedTo(LocalDateTime.of(1985, 1, 1, 0, 0, 0), 60);
        assertThat(hidden.hypnogram().stageAt(0)).isEqualTo(Stage.N3);
        assertThat(hidden.notices()).singleElement().asString().contains("time of day alone");
        assertThat(file.alignedTo(LocalDateTime.of(2024, 3, 4, 12, 0), 600)
                        .hypnogram()
                        .misfits(600))
                .singleElement()
                .asString()
                .contains("does not fit this recording");
    }

    @Test
    void theEndOfSummerTimeIsUndone() throws IOException {
        HypnogramFile file =
                read("27.10.2024 02:58:30;W\n27.10.2024 02:59:00;N2\n27.10.2024 02:59:30;N3\n27.10.2024 02:00:00;R");
        assertThat(shown(file.hypnogram())).isEqualTo(FOUR);
        assertThat(file.warnings()).singleElement().asString().contains("summer time");
    }

    @Test
    void aWrongEpochLengthIsPointedOut() throws IOException {
        Hypnogram hypnogram = read("N2\n".repeat(90)).hypnogram();
        assertThat(hypnogram.misfits(2700)).isEmpty();
        assertThat(hypnogram.misfits(1800))
                .singleElement()
                .asString()
                .contains("15.0 min past the end", "epochs lasted 20 s");
    }

    private HypnogramFile read(String text) throws IOException {
        return HypnogramFile.read(write(text), null, null);
    }

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("stages.txt"), text, StandardCharsets.UTF_8);
    }

    private static String shown(Hypnogram hypnogram) {
        return hypnogram.spans().stream()
                .map(span -> (long) span.onsetS() + "+" + (long) span.durationS() + " " + span.stage())
                .collect(Collectors.joining(", "));
    }
}
