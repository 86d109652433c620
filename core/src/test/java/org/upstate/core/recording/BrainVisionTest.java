package org.upstate.core.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

class BrainVisionTest {
    private static final LocalDateTime START = LocalDateTime.of(2024, 5, 6, 23, 1, 2, 345_678_000);
    private static final StreamInfo INFO =
            new StreamInfo("test", 300, List.of(StreamInfo.Channel.named("Fz"), StreamInfo.Channel.named("C3, left")));

    @TempDir
    Path folder;

    @Test
    void aMarkerBeforeTheStartIsWrittenAtTheFirstSample() {
        String text = BrainVisionWriter.markers(
                "night",
                LocalDateTime.of(2024, 1, 1, 22, 0),
                100,
                List.of(new BrainVisionWriter.Marker("Comment", "early", -0.5, 0)));

        assertThat(text).endsWith("Mk2=Comment,early,1,1,0\n");
    }

    @Test
    void aRecordingIsReadableBeforeItIsClosedWithGapsInPlace() throws IOException {
        try (BrainVisionWriter writer = new BrainVisionWriter(folder, "night", INFO, START)) {
            writer.write(block(0, 1, 2, 3, 4));
            writer.write(block(4, 5, 6));
            writer.mark("Stimulus", "cat, é", 0.01, 0.1);
            try (Recording recording = Recording.open(folder.resolve("night.eeg"))) {
                assertThat(recording.labels()).containsExactly("Fz", "C3, left");
                assertThat(recording.signals().get(0).rateHz()).isEqualTo(300);
                assertThat(recording.startedAt()).isEqualTo(START);
                assertThat(recording.read(1, 0, 9)).containsExactly(2, 4, Float.NaN, Float.NaN, 6);
                assertThat(recording.annotations())
                        .containsExactly(new Recording.Annotation(0.01, 0.1, "Stimulus/cat, é"));
            }
        }
        assertThatThrownBy(() -> new BrainVisionWriter(folder, "night", INFO, START))
                .isInstanceOf(FileAlreadyExistsException.class);
    }

    @Test
    void tornEndsAndRenamedFilesAreRead() throws IOException {
        try (BrainVisionWriter writer = new BrainVisionWriter(folder, "night", INFO, START)) {
            writer.write(block(0, 1, 2));
        }
        Files.writeString(folder.resolve("night.eeg"), "cut", StandardOpenOption.APPEND);
        Files.writeString(folder.resolve("night.vmrk"), "Mk2=Stim", StandardOpenOption.APPEND);
        for (String extension : List.of(".vhdr", ".vmrk", ".eeg")) {
            Files.move(folder.resolve("night" + extension), folder.resolve("p01" + extension));
        }
        try (Recording recording = Recording.open(folder.resolve("p01.vhdr"))) {
            assertThat(recording.read(0, 0, 9)).containsExactly(1);
            assertThat(recording.warnings()).hasSize(2);
        }
    }

    @Test
    void textSamplesWithDecimalCommasAreReadAndMistakesAreNamed() throws IOException {
        String text = """
                BrainVision Data Exchange Header File Version 1.0
                [Common infos]
                DataFile=$b.dat
                DataFormat=ASCII
                NumberOfChannels=2
                SamplingInterval=4000
                [ASCII Infos]
                DecimalSymbol=,
                SkipLines=1
                [Channel Infos]
                Ch1=Fz,,,
                Ch2=Cz,,0.5,mV
                """;
        Path header = Files.writeString(folder.resolve("a.vhdr"), text);
        assertThatThrownBy(() -> Recording.open(header))
                .hasMessageContaining("line 3: DataFile=$b.dat names a file that is not");
        Files.writeString(folder.resolve("a.dat"), "Fz Cz\r\n1,5 -0,25\r\n2 1\r\n");
        try (Recording recording = Recording.open(header)) {
            assertThat(recording.read(1, 0, 9)).containsExactly(-125, 500);
        }
        Files.writeString(folder.resolve("a.dat"), "Fz Cz\n1\n2 1");
        assertThatThrownBy(() -> Recording.open(header)).hasMessageEndingWith("a.dat, line 2: has 1 values, not 2");
        Files.writeString(header, text.replace("4000", "fast"));
        assertThatThrownBy(() -> Recording.open(header)).hasMessageContaining("line 6: SamplingInterval=fast");
    }

    private static SampleBlock block(long first, float... uv) {
        SampleBlock block = new SampleBlock(2, uv.length / 2);
        System.arraycopy(uv, 0, block.uv(), 0, uv.length);
        block.holds(first, uv.length / 2);
        return block;
    }
}
