package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.recording.Recording.Annotation;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** What real software writes into EDF and BDF files, beyond the cases of {@link EdfTest}. */
class EdfOdditiesTest {
    private static final String PLAIN = "-100 100 -100 100";

    @TempDir
    Path folder;

    private String version = "0";
    private String identity = "not in the standard's form";
    private String date = "24.01.20";
    private String reserved = "";
    private String records = "1";
    private String recordS = "1";

    /** The range is the physical minimum and maximum, then the digital ones. */
    private record Signal(String label, String unit, String range, int perRecord) {}

    @Test
    void theOffsetCountsAndEqualLimitsCostOnlyTheirOwnSignal() throws IOException {
        try (Recording file = open(
                "\0\0\5\0" + "\3\0",
                new Signal("Fz", "V", "0.001 0.002 -5 5", 2),
                new Signal("Spare", "uV", "0 0 -1 1", 1))) {
            assertThat(file.read(0, 0, 9)).containsExactly(1500, 2000);
            assertThat(file.signals().get(1).voltage()).isFalse();
            assertThat(file.warnings()).singleElement().asString().contains("Spare", "cannot be scaled");
        }
    }

    @ParameterizedTest
    @CsvSource({"0.1,1,10", "9.59375,1228,128", "30,384,12.8", "1,40000,40000"})
    void eachSignalHasItsOwnRateWhateverTheRecordsLength(String seconds, int perRecord, double rateHz)
            throws IOException {
        recordS = seconds;
        try (Recording file = open("\1\0".repeat(perRecord) + "\2\0\3\0", eeg("Fz", perRecord), eeg("Resp", 2))) {
            assertThat(file.signals().get(0).rateHz()).isCloseTo(rateHz, within(1e-9));
            assertThat(file.signals().get(1).rateHz()).isCloseTo(2 * rateHz / perRecord, within(1e-9));
            assertThat(file.read(1, 0, 9)).containsExactly(2, 3);
        }
    }

    @Test
    void moreRecordsThanPromisedAreRead() throws IOException {
        try (Recording file = open("\1\0\2\0\3\0", eeg("Fz", 1))) {
            assertThat(file.read(0, 0, 9)).containsExactly(1, 2, 3);
            assertThat(file.warnings()).hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "24.01.85,X,1985",
        "24.01.84,X,2084",
        "24.01.84,Startdate 24-JAN-1984 X X X,1984",
        "24.01.yy,Startdate 24-JAN-2090 X X X,2090",
        "24.01.20,Startdate X X X X,2020"
    })
    void theYearComesFromTheLongerField(String shortDate, String recording, int year) throws IOException {
        date = shortDate;
        identity = recording;
        try (Recording file = open("\1\0", eeg("Fz", 1))) {
            assertThat(file.startedAt()).isEqualTo(LocalDate.of(year, 1, 24).atTime(23, 0));
        }
    }

    @Test
    void labelsMayRepeatOrCarryPrefixesAndDots() throws IOException {
        try (Recording file =
                open("\1\0\2\0\3\0\4\0", eeg("EEG Fpz-Cz", 1), eeg("Fc5.", 1), eeg("EMG", 1), eeg("EMG", 1))) {
            assertThat(file.labels()).containsExactly("EEG Fpz-Cz", "Fc5.", "EMG", "EMG");
            assertThat(file.read(3, 0, 1)).containsExactly(4);
        }
    }

    @Test
    void aFileMaySayEdfPlusAndHaveNoAnnotationSignal() throws IOException {
        reserved = "EDF+C";
        try (Recording file = open("\1\0", eeg("Fz", 1))) {
            assertThat(file.annotations()).isEmpty();
            assertThat(file.read(0, 0, 1)).containsExactly(1);
        }
    }

    @Test
    void aDiscontinuousFileMayHaveNoGapAndItsTextsAreUtf8() throws IOException {
        reserved = "EDF+D";
        records = "2";
        String data = "\1\0" + zeros(32, "+0\24\24\0") + "\2\0" + zeros(32, "+1\24\24\0-0.5\24caf\303\251\24\0");
        try (Recording file = open(data, eeg("Fz", 1), eeg("EDF Annotations", 16))) {
            assertThat(file.gaps()).isEmpty();
            assertThat(file.annotations()).containsExactly(new Annotation(-0.5, 0, "café"));
        }
    }

    @Test
    void aHypnogramHasOnlyAnnotationsAndRecordsOfNoLength() throws IOException {
        reserved = "EDF+C";
        recordS = "0";
        String lists = "+0\24\24\0+0\02530630\24Sleep stage W\24\0+30630\025120\24Sleep stage 1\24\0";
        try (Recording file = open(zeros(80, lists), eeg("EDF Annotations", 40))) {
            assertThat(file.signals()).isEmpty();
            assertThat(file.annotations())
                    .containsExactly(
                            new Annotation(0, 30_630, "Sleep stage W"), new Annotation(30_630, 120, "Sleep stage 1"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"24BIT", "BDF+C", "BDF+D", "", "EDF+C"})
    void aBdfIsKnownByItsFirstBytesAndItsStatusIsNeverScaled(String says) throws IOException {
        version = "\377BIOSEMI";
        reserved = says;
        String range = "-262144 262143 -8388608 8388607";
        try (Recording file = open(
                "\0\0\0\300\377\377" + "\0\377\230" + zeros(18, "+0\24\24\0+0.5\24on\24\0"),
                new Signal("Fp1", "uV", range, 2),
                new Signal("Status", "uV", range, 1),
                eeg("BDF Annotations", 6))) {
            assertThat(file.read(0, 0, 9)).containsExactly(new float[] {-0.484f, -2.484f}, within(0.001f));
            assertThat(file.read(1, 0, 9)).containsExactly(0x98FF00);
            assertThat(file.signals().get(1).voltage()).isFalse();
            assertThat(file.annotations()).containsExactly(new Annotation(0.5, 0, "on"));
        }
    }

    @Test
    void ourOwnCountIsRightBeforeTheFileIsClosed() throws IOException {
        Path file = folder.resolve("open.edf");
        StreamInfo info = new StreamInfo("test", 2, List.of(StreamInfo.Channel.named("Fz")));
        SampleBlock block = new SampleBlock(1, 7);
        block.holds(0, 7);
        try (EdfWriter writer =
                new EdfWriter(file, info, LocalDate.of(2020, 1, 24).atStartOfDay(), "", 100)) {
            writer.write(block);
            assertThat(Files.readString(file, ISO_8859_1).substring(236, 244)).isEqualTo("3       ");
        }
    }

    private static Signal eeg(String label, int perRecord) {
        return new Signal(label, "uV", PLAIN, perRecord);
    }

    private static String zeros(int bytes, String start) {
        return start + "\0".repeat(bytes - start.length());
    }

    private Recording open(String data, Signal... signals) throws IOException {
        StringBuilder bytes = new StringBuilder("%-8s%-80s%-80s%-8s23.00.00%-8s%-44s%-8s%-8s%-4s"
                .formatted(
                        version,
                        identity,
                        identity,
                        date,
                        256 * (signals.length + 1),
                        reserved,
                        records,
                        recordS,
                        signals.length));
        List<Integer> widths = List.of(16, 80, 8, 8, 8, 8, 8, 80, 8, 32);
        for (int field = 0; field < widths.size(); field++) {
            for (Signal signal : signals) {
                String all = signal.label + ",," + signal.unit + "," + signal.range.replace(' ', ',') + ",,"
                        + signal.perRecord + ",";
                String text = all.split(",", -1)[field];
                bytes.append(text).append(" ".repeat(widths.get(field) - text.length()));
            }
        }
        return Recording.open(Files.writeString(folder.resolve("night.edf"), bytes + data, ISO_8859_1));
    }
}
