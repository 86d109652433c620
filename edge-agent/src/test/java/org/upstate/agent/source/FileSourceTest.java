package org.upstate.agent.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;
import org.upstate.core.testing.Needs;

class FileSourceTest {
    @Test
    void blocksStopAtAGapAndResumeAfterIt(@TempDir Path folder) throws IOException {
        SampleBlock block = new SampleBlock(1, 3);
        StreamInfo info = new StreamInfo("test", 100, List.of(StreamInfo.Channel.named("Fz")));
        try (BrainVisionWriter writer = new BrainVisionWriter(folder, "a", info, LocalDateTime.of(2024, 1, 1, 0, 0))) {
            for (long first : new long[] {0, 2, 5000}) {
                block.uv()[0] = 7;
                block.holds(first, 2);
                writer.write(block);
            }
        }
        List<String> blocks = new ArrayList<>();
        try (FileSource source = FileSource.open(folder.resolve("a.vhdr"), label -> true)) {
            while (source.read(block)) {
                blocks.add(block.firstSample() + "+" + block.frames() + "=" + block.uv()[0]);
            }
        }
        assertThat(blocks).containsExactly("0+3=7.0", "3+1=0.0", "5000+2=7.0");
        assertThatThrownBy(() -> FileSource.open(folder.resolve("a.vhdr"), "Cz"::equals))
                .hasMessageEndingWith("it has Fz");
    }

    @Test
    void aSlowerChannelHoldsItsLatestSample() throws IOException {
        Path file = Needs.publicData("formats/mne-python/test_uneven_samp.edf");
        try (FileSource source = FileSource.open(file, label -> true);
                Recording recording = Recording.open(file)) {
            float[] slow = recording.read(1, 0, 9999);
            SampleBlock block = new SampleBlock(2, 11_000);
            assertThat(source.read(block)).isTrue();
            assertThat(source.info().rateHz()).isEqualTo(100);
            for (int frame = 0; frame < 11_000; frame++) {
                assertThat(block.uv()[2 * frame + 1]).isEqualTo(slow[frame * 128 / 1000]);
            }
        }
    }
}
