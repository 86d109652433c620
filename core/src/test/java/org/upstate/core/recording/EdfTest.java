package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Recording.Annotation;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

class EdfTest {
    private static final float NONE = Float.NaN;

    @TempDir
    Path folder;

    @Test
    void gapsOfADiscontinuousFileKeepSamplesAtTheirTimes() throws IOException {
        String file = header("EDF+D", "3", "uV")
                + record(1, "+0.5\24\24\0", "")
                + record(3, "+1.5\24\24\0", "")
                + record(5, "+4.5\24\24\0", "");
        try (Recording recording = open(file)) {
            assertThat(recording.gaps()).containsExactly(new Recording.Gap(2, 2));
            assertThat(recording.read(0, 1, 99)).containsExactly(-2, -3, -4, NONE, NONE, NONE, NONE, -5, -6);
            assertThat(recording.startedAt()).isEqualTo(LocalDateTime.of(1999, 12, 31, 23, 0, 0, 500_000_000));
        }
    }

    @Test
    void annotationsComeFromEverySignalAndCountFromTheFirstSample() throws IOException {
        String file =
                header("EDF+C", "1", "uV") + record(1, "+0.5\24\24on\24+9.5\24late\24\0", "+2.5\0253\24a\24b\24\0");
        try (Recording recording = open(file)) {
            assertThat(recording.labels()).containsExactly("Fz");
            assertThat(recording.annotations())
                    .containsExactly(
                            new Annotation(0, 0, "on"),
                            new Annotation(2, 3, "a"),
                            new Annotation(2, 3, "b"),
                            new Annotation(9, 0, "late"));
        }
    }

    @Test
    void unitsBecomeMicrovolts() throws IOException {
        for (String micro : List.of("uV", "\u00B5V", "\u00C2\u00B5V", "\u00CE\u00BCV", "\u0083\u00CAV", "")) {
            assertThat(firstSignal(micro).voltage()).isTrue();
            assertThat(firstSignal(micro).highest()).isEqualTo(100);
        }
        assertThat(firstSignal("mV").lowest()).isEqualTo(-100_000);
        assertThat(firstSignal("degC").voltage()).isFalse();
    }

    @Test
    void aCutOffFileGivesItsWholeRecordsAndSaysSo() throws IOException {
        String records = record(1, "", "") + record(3, "", "") + "cut";
        try (Recording promised = open(header("", "3", "uV") + records)) {
            assertThat(promised.durationS()).isEqualTo(2);
            assertThat(promised.warnings())
                    .singleElement()
                    .asString()
                    .contains("promises 3 records, but the file holds 2");
        }
        try (Recording unfinished = open(header("", "-1", "uV") + records)) {
            assertThat(unfinished.durationS()).isEqualTo(2);
            assertThat(unfinished.warnings()).isEmpty();
        }
    }

    @Test
    void damageIsNamed() {
        String good = header("EDF+D", "2", "uV");
        assertThatThrownBy(() -> open("")).hasMessageEndingWith("night.edf: is empty");
        assertThatThrownBy(() -> open("onset,duration")).hasMessageContaining("is not an EDF");
        assertThatThrownBy(() -> open(good.substring(0, 300))).hasMessageContaining("inside its header");
        assertThatThrownBy(() -> open(good)).hasMessageContaining("before its first whole record");
        assertThatThrownBy(() -> open(header("", "many", "uV")))
                .hasMessageContaining("at byte 236, the number of records is \"many\"");
        assertThatThrownBy(() -> open(good + record(1, "+1\24\24", "") + record(1, "+0\24\24", "")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("record 2 starts before");
    }

    @Test
    void whatIsWrittenReadsBackClippedAndPadded() throws IOException {
        Path file = folder.resolve("written.edf");
        StreamInfo info =
                new StreamInfo("test", 2.5, List.of(StreamInfo.Channel.named("Fz"), StreamInfo.Channel.named("Cz")));
        SampleBlock block = new SampleBlock(2, 3);
        System.arraycopy(new float[] {1, -80.5f, 2, 999, 3, -999}, 0, block.uv(), 0, 6);
        block.holds(0, 3);
        try (EdfWriter writer = new EdfWriter(file, info, LocalDateTime.of(2020, 1, 2, 3, 4), "note", 200)) {
            writer.write(block);
        }
        try (Recording recording = Recording.open(file)) {
            assertThat(recording.warnings()).isEmpty();
            assertThat(recording.signals().get(1).rateHz()).isEqualTo(2.5);
            assertThat(recording.read(1, 0, 9)).containsExactly(new float[] {-80.5f, 200, -200, 0, 0}, within(0.004f));
        }
    }

    private Recording.Signal firstSignal(String unit) throws IOException {
        try (Recording recording = open(header("", "1", unit) + record(1, "", ""))) {
            return recording.signals().get(0);
        }
    }

    private Recording open(String bytes) throws IOException {
        return Recording.open(Files.writeString(folder.resolve("night.edf"), bytes, ISO_8859_1));
    }

    /** Fz at 2 Hz with an inverted range, between two annotation signals. */
    private static String header(String reserved, String records, String unit) {
        return pad(8, "0")
                + pad(80, "X", "X")
                + pad(8, "31.12.99", "23.00.00", "1024")
                + pad(44, reserved)
                + pad(8, records, "1")
                + pad(4, "3")
                + pad(16, "EDF Annotations", "Fz", "EDF Annotations")
                + pad(80, "", "", "")
                + pad(8, "", unit, "", "0", "100", "0", "1", "-100", "1")
                + pad(8, "0", "-100", "0", "1", "100", "1")
                + pad(80, "", "", "")
                + pad(8, "16", "2", "16")
                + pad(32, "", "", "");
    }

    private static String record(int value, String before, String after) {
        return before + "\0".repeat(32 - before.length()) + (char) value + "\0" + (char) (value + 1) + "\0" + after
                + "\0".repeat(32 - after.length());
    }

    private static String pad(int width, String... fields) {
        StringBuilder padded = new StringBuilder();
        for (String field : fields) {
            padded.append(field).append(" ".repeat(width - field.length()));
        }
        return padded.toString();
    }
}
