package org.upstate.core.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChannelNamesTest {
    @Test
    void aNameFindsItsElectrodeHoweverTheLabelIsWritten() {
        List<String> labels = List.of("EEG Fpz-Cz", "FP1", "EEG T3-A2", "P8.", "A1", "C3:M2", "Cz");
        assertThat(Stream.of("Fpz", "fp1", "T7", "T6", "M1", "C3", "Cz")
                        .map(name -> ChannelNames.find(name, labels).orElseThrow()))
                .isEqualTo(labels);
        assertThat(ChannelNames.find("M2", labels)).isEmpty();
    }

    @Test
    void theElectrodeItselfComesBeforeItsStandInAndANumberedInputIsNoEar() {
        assertThat(ChannelNames.find("M1", List.of("A1", "EEG M1"))).hasValue("EEG M1");
        assertThat(ChannelNames.find("M1", List.of("A1", "A2", "A3"))).isEmpty();
    }
}
