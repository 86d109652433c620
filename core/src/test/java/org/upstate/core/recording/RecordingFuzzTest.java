package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.testing.Fuzz;
import org.upstate.core.testing.Needs;

class RecordingFuzzTest {
    private static final String HEADER = BrainVisionWriter.header("a", List.of("Fz", "Cz"), 100);
    private static final String MARKERS = BrainVisionWriter.markers(
            "a",
            LocalDateTime.of(2020, 1, 1, 23, 0),
            100,
            List.of(
                    new BrainVisionWriter.Marker("Stimulus", "S 1", 0.1, 0),
                    BrainVisionWriter.Marker.of(new Recording.Gap(0.2, 0.1))));

    @TempDir
    Path folder;

    @Test
    void edfAndBdf() throws Exception {
        Fuzz.run(
                "EDF",
                List.of(edf("0", "EDF+C", 2, 30), edf("0", "EDF+D", 2, 90), edf("\u00FFBIOSEMI", "BDF+D", 3, 90)),
                input -> {
                    Path file = Files.write(folder.resolve("a.edf"), input);
                    read(file);
                    HypnogramFile.read(file, null, null);
                });
    }

    @Test
    void brainVision() throws Exception {
        Files.write(folder.resolve("a.eeg"), new byte[800]);
        Path markers = Files.writeString(folder.resolve("a.vmrk"), MARKERS);
        Path header = folder.resolve("a.vhdr");
        Fuzz.run(
                "BrainVision header",
                Fuzz.texts(HEADER, HEADER.replace("IEEE_FLOAT_32", "INT_16").replace("MULTIPLEXED", "VECTORIZED")),
                input -> read(Files.write(header, input)));
        Files.writeString(header, HEADER);
        Fuzz.run("BrainVision markers", Fuzz.texts(MARKERS), input -> read(Files.write(markers, input)));
        Files.writeString(markers, MARKERS);
        Files.writeString(header, HEADER.replace("BINARY", "ASCII") + "[ASCII Infos]\nSkipLines=1\n");
        Fuzz.run(
                "BrainVision text",
                Fuzz.texts("Fz Cz\n1.5 -2\n3e1 4\n"),
                input -> read(Files.write(folder.resolve("a.eeg"), input)));
    }

    @Test
    void checksums() throws Exception {
        Files.writeString(folder.resolve("a.vhdr"), HEADER);
        Files.writeString(folder.resolve("a.vmrk"), MARKERS);
        Files.write(folder.resolve("a.eeg"), new byte[800]);
        Fuzz.run(
                "checksums",
                Fuzz.texts("1 SYNCED 0 400 7 20 9 1700000000000\n1 WRITTEN 400 800 7 20 9 1700000000000\n"),
                input -> {
                    Files.write(folder.resolve("a.sums"), Fuzz.checksummed(input));
                    Integrity.of(folder, "a");
                    read(folder.resolve("a.vhdr"));
                });
    }

    @Test
    void hypnograms() throws Exception {
        List<byte[]> samples = Fuzz.texts(
                "onset\tduration\tstage\n0\t30\tW\n30\t30,5\tN1\n61\t30\tn/a\n",
                "Hypnogram\nW\nN1\n2\nREM\n",
                "epoch;stage\n1;Wake\n2;Stage 2\n3;N3\n",
                "0 W\n30 N2\n90 R\n",
                "Signal ID: profile\nRate: 30 s\n\n24.01.2020 23:59:00,000; Wake\n24.01.2020 23:59:30,000; N1\n25.01.2020 00:00:00,000; N2\n25.01.2020 00:00:30,000; N2\n",
                "Event,Start Time,End Time,Duration\nN2,11:59:30 PM,12:00:00 AM,30\nSnore,11:59:40 PM,11:59:41 PM,1\nREM,12:00:00 AM,12:00:30 AM,30\n",
                "<CMPStudyConfig><EpochLength>30</EpochLength><SleepStages><SleepStage>0</SleepStage><SleepStage>5</SleepStage></SleepStages></CMPStudyConfig>",
                "<?xml version='1.0'?><PSGAnnotation><ScoredEvent><EventConcept>Recording Start Time</EventConcept><ClockTime>00.00.00 22.30.00</ClockTime></ScoredEvent>"
                        + "<ScoredEvent><EventType>Stages|Stages</EventType><EventConcept>Wake|0</EventConcept><Start>0.0</Start><Duration>60.0</Duration></ScoredEvent></PSGAnnotation>");
        Fuzz.run("hypnogram", samples, input -> {
            Hypnogram stages = HypnogramFile.read(Files.write(folder.resolve("stages"), input), "2=N2", null)
                    .alignedTo(LocalDateTime.of(2020, 1, 24, 23, 0), 3600)
                    .hypnogram();
            stages.misfits(3600);
            assertThat(stages.endS() - stages.startS()).isFinite();
        });
        Fuzz.run(
                "stage codes",
                Fuzz.texts(StageNames.EXAMPLE),
                input -> new StageNames(new String(input, UTF_8)).knows("1"));
    }

    @Test
    void eventTables() throws Exception {
        List<byte[]> samples = List.of(
                Files.readAllBytes(Needs.released("journal-1/events.tsv")),
                "Title\nOnset (s);Trial type;Size\n\"1.470,5\";Slow wave;1 000\n2,5;\"a \"\"b\"\"\";3\n"
                        .getBytes(UTF_8),
                "\uFEFFonset trial_type\r\n1 cue\r\n".getBytes(StandardCharsets.UTF_16LE));
        Fuzz.run("event table", samples, input -> EventTable.read(Files.write(folder.resolve("events"), input)));
    }

    private static void read(Path file) throws IOException {
        try (Recording recording = Recording.open(file)) {
            recording.startedAt();
            recording.annotations();
            for (int signal = 0; signal < recording.signals().size(); signal++) {
                recording.read(signal, 0, 100);
                recording.read(
                        signal, Math.max(0, recording.signals().get(signal).samples() - 100), 100);
            }
        }
    }

    /** A signal and its annotations, in two records of 30 s. */
    private static byte[] edf(String version, String kind, int sampleBytes, int secondOnsetS) {
        String header = "%-8s%-80s%-80s24.01.2023.00.00%-8d%-44s%-8d%-8d%-4d"
                        .formatted(version, "X", "Startdate 24-JAN-2020", 768, kind, 2, 30, 2)
                + "%-16s%-176s%-16s".formatted("Fz", "EDF Annotations", "uV")
                + "%-8d%-8d%-8d%-8d%-8d%-8d%-8d%-168d%-8d%-72d"
                        .formatted(-100, -1, 100, 1, -32768, -32768, 32767, 32767, 10, 20);
        StringBuilder file = new StringBuilder(header);
        for (int onsetS : new int[] {0, secondOnsetS}) {
            String notes = "+%1$d\u0014\u0014\0+%1$d\u001530\u0014Sleep stage W\u0014".formatted(onsetS);
            file.append("7".repeat(10 * sampleBytes))
                    .append(notes)
                    .append("\0".repeat(20 * sampleBytes - notes.length()));
        }
        return file.toString().getBytes(ISO_8859_1);
    }
}
