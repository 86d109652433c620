package org.upstate.core.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NightTablesTest {
    @TempDir
    Path folder;

    @Test
    void hypnogramGivesTheStageAtAnyTimeAndNoneWhereUnscored() throws IOException {
        Hypnogram night =
                Hypnogram.read(file("onset,duration,stage\n90,30,rem\n0,30,Wake\n30,30,n/a\n60,30,Sleep stage 4"));
        assertThat(DoubleStream.of(-1, 0, 29.9, 30, 60, 90, 120).mapToObj(night::stageAt))
                .containsExactly(null, Stage.W, Stage.W, null, Stage.N3, Stage.R, null);
    }

    @Test
    void hypnogramRefusesBareCodesAndOverlaps() {
        assertThatThrownBy(() -> Hypnogram.read(file("onset,duration,stage\n0,30,4")))
                .hasMessageContaining("line 2: stage \"4\" is not one of W, N1");
        assertThatThrownBy(() -> Hypnogram.read(file("onset,duration,stage\n0,60,W\n30,30,N1")))
                .hasMessageContaining("line 3: starts at 30.0 s, before");
    }

    @Test
    void eventsKeepTheirFieldsAndFurtherFigures() throws IOException {
        Path file = file("""
                onset\tduration\ttrial_type\tdecided\tcondition\titem\treason\ttarget_deg
                2.5\t0.05\tCue\t2.4\tup\tpink\tn/a\t270
                3\tn/a\trare\tn/a\tn/a\tn/a\tn/a\tn/a
                """);
        assertThat(EventTable.read(file))
                .containsExactly(
                        new Event("cue", 2.5, 0.05, 2.4, 2.5, "up", "pink", null, Map.of("target_deg", 270.0)),
                        Event.at("rare", 3, null, null));
    }

    @Test
    void ourTypesAndTheTargetAreKnownAsPeopleTypeThem() throws IOException {
        assertThat(EventTable.read(file("Onset,Trial type,Target (deg)\n1,Cue.,270\n2,Slow wave,\n3,cue+,")))
                .extracting(event -> event.type() + event.values())
                .containsExactly("cue{target_deg=270.0}", "slow_wave{}", "cue+{}");
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("table.tsv"), text);
    }
}
