package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.recording.Recording.Annotation;
import org.upstate.core.signal.StreamInfo;

/** What real software writes into BrainVision files, beyond the cases of {@link BrainVisionTest}. */
class BrainVisionOdditiesTest {
    private static final String FIRST_LINE = "BrainVision Data Exchange Header File Version 1.0";

    @TempDir
    Path folder;

    private String header = FIRST_LINE + """

            ; NumberOfChannels=9
            [Common Infos]
            DataFile=a.eeg
            DataOrientation=MULTIPLEXED
            NumberOfChannels=2
            DataPoints=77
            SamplingInterval=1953.125
            [Binary Infos]
            BinaryFormat=INT_16
            UseBigEndianOrder=NO
            [Coordinates]
            Ch1=1,-90,-72
            [Channel Infos]
            Ch1=Fz,,0.5,µV
            Ch2=Cz
            [Comment]
            [Common Infos]
            MarkerFile=free text
            """;
    private String data = "0200 0400 FAFF 0800";
    private Charset codePage = UTF_8;

    @ParameterizedTest
    @ValueSource(
            strings = {
                FIRST_LINE,
                "Brain Vision Data Exchange Header File, Version 1.0",
                "\uFEFFBrain Vision Data Exchange Header File Version 2.0"
            })
    void commentsCoordinatesAndAWrongCountMisleadNobody(String firstLine) throws IOException {
        header = header.replace(FIRST_LINE, firstLine);
        try (Recording file = open()) {
            assertThat(file.labels()).containsExactly("Fz", "Cz");
            assertThat(file.signals().get(0).rateHz()).isEqualTo(512);
            assertThat(file.read(0, 0, 99)).containsExactly(1, -3);
            assertThat(file.read(1, 0, 99)).containsExactly(4, 8);
            assertThat(file.warnings()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "MULTIPLEXED,VECTORIZED,0200 FAFF 0400 0800,-3",
        "INT_16,UINT_16,0200 0400 FAFF 0800,32765",
        "INT_16,INT_32,02000000 04000000 FAFFFFFF 08000000,-3",
        "INT_16,IEEE_FLOAT_32,00000040 00008040 0000C0C0 00000041,-3",
        "Order=NO,Order=YES,0002 0004 FFFA 0008,-3"
    })
    void everyBinaryLayoutIsScaledByItsResolution(String usual, String other, String bytes, float second)
            throws IOException {
        header = header.replace(usual, other);
        data = bytes;
        try (Recording file = open()) {
            assertThat(file.read(0, 0, 99)).containsExactly(1, second);
            assertThat(file.read(1, 0, 99)).containsExactly(4, 8);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "µV,windows-1252,1,true",
        "\u03BCV,UTF-8,1,true",
        "uV,UTF-8,1,true",
        "nV,UTF-8,0.001,true",
        "V,UTF-8,1000000,true",
        "°C,ISO-8859-1,1,false"
    })
    void unitsAreReadInEitherCodePage(String unit, String charset, float first, boolean voltage) throws IOException {
        header = header.replace("µV", unit);
        codePage = Charset.forName(charset);
        if (charset.startsWith("windows")) {
            header = header.replace("DataFile", "Codepage=ANSI\nDataFile");
        }
        try (Recording file = open()) {
            assertThat(file.read(0, 0, 1)).containsExactly(first);
            assertThat(file.signals().get(0).unit()).isEqualTo(unit);
            assertThat(file.signals().get(0).voltage()).isEqualTo(voltage);
        }
    }

    @Test
    void vectorizedTextMayStartEachLineWithItsLabel() throws IOException {
        header = header.replace("MULTIPLEXED", "VECTORIZED\nDataFormat=ASCII")
                .replace("[Coordinates]", "[ASCII Infos]\nSkipColumns=1\n[Coordinates]");
        data = HexFormat.of().formatHex("Fz 2 -6\nCz 4 8\n".getBytes(UTF_8));
        try (Recording file = open()) {
            assertThat(file.read(0, 0, 99)).containsExactly(1, -3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ",00000000000000000000"})
    void markersCountFromOneAndKeepTheirCommasAndSpaces(String noDate) throws IOException {
        header = header.replace("DataFile", "MarkerFile=$b.vmrk\nDataFile");
        Files.writeString(folder.resolve("a.vmrk"), """
                Brain Vision Data Exchange Marker File, Version 1.0
                [Marker Infos]
                Mk1=New Segment,,1,1,0%s
                Mk2=Stimulus,S  1,0,1,-1
                Mk3=Comment,a\\1b\1c,2,256,0
                Mk4=New Segment,,2,1,0,20200124230500000000
                """.formatted(noDate));
        try (Recording file = open()) {
            assertThat(file.startedAt()).isNull();
            assertThat(file.annotations())
                    .containsExactly(
                            new Annotation(0, 0, "Stimulus/S  1"),
                            new Annotation(1 / 512.0, 0.5, "Comment/a,b,c"),
                            new Annotation(1 / 512.0, 0, "New Segment"));
            assertThat(file.warnings()).singleElement().asString().contains("was paused");
        }
    }

    @Test
    void weWriteOnlyTheCoreFormat() throws IOException {
        StreamInfo info = new StreamInfo("test", 500, List.of(StreamInfo.Channel.named("a,b")));
        new BrainVisionWriter(folder, "w", info, LocalDateTime.of(2020, 1, 24, 23, 0)).close();
        assertThat(Files.readAllLines(folder.resolve("w.vhdr")))
                .contains(
                        "Codepage=UTF-8",
                        "DataOrientation=MULTIPLEXED",
                        "BinaryFormat=IEEE_FLOAT_32",
                        "Ch1=a\\1b,,1,\u00B5V")
                .noneMatch(line -> line.startsWith("DataPoints"));
    }

    private Recording open() throws IOException {
        Files.write(folder.resolve("a.eeg"), HexFormat.of().parseHex(data.replace(" ", "")));
        return Recording.open(Files.writeString(folder.resolve("a.vhdr"), header, codePage));
    }
}
