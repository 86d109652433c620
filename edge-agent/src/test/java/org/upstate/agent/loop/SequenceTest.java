package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.agent.loop.Eeg.QUIET;
import static org.upstate.agent.loop.Eeg.sine;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.core.protocol.Range;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

class SequenceTest {
    private static final List<String> SEQUENCE_A = IntStream.of(1, 2, 1, 4, 2, 3, 4, 1, 3, 2, 4, 3)
            .mapToObj(key -> List.of("c4", "d4", "e4", "f4").get(key - 1))
            .toList();

    @Test
    void twelveShortTonesPlayInOrderWithTwentySecondsOfSilenceBetweenRepetitions() {
        Night night = new Night("sequence-tmr").run(160, QUIET);
        assertThat(night.items().subList(0, 12))
                .isEqualTo(SEQUENCE_A)
                .isEqualTo(night.items().subList(12, 24));
        assertThat(night.intervals().subList(0, 11)).containsOnly(1.5);
        assertThat(night.intervals().get(11)).isEqualTo(20.2);
        assertThat(night.of(Event.CUE)).allMatch(cue -> cue.durationS() == 0.2);
    }

    @Test
    void theJitteredTonesAreTwoAndAHalfToThreeAndAHalfSecondsApart() {
        List<Double> intervals =
                new Night("sequence-tmr-jittered").run(600, QUIET).intervals();
        assertThat(intervals)
                .filteredOn(s -> s < 20)
                .allMatch(new Range(2.5, 3.5)::contains)
                .anyMatch(s -> s < 2.6)
                .anyMatch(s -> s > 3.4);
    }

    @ParameterizedTest
    @CsvSource({"sequence-tmr,N3", "sequence-tmr-jittered,N2 N3", "sequence-tmr-rem,R"})
    void eachPresetKeepsToItsStages(String preset, String stages) {
        assertThat(Arrays.stream(Stage.values())
                        .filter(stage -> !new Night(preset)
                                .from(0, stage)
                                .run(120, QUIET)
                                .stimuli
                                .isEmpty())
                        .map(Stage::name))
                .containsExactly(stages.split(" "));
    }

    @Test
    void afterAnArousalTheSequenceStartsOverOnceThreeEpochsAreStable() {
        Night night = new Night("sequence-tmr").run(220, QUIET.plus(sine(25, 30).during(97, 100)));
        int before = night.onsetsIn(0, 98).size();
        assertThat(before).isBetween(1, 11);
        assertThat(night.onsets()[before]).isBetween(190.0, 195.0);
        assertThat(night.items().subList(before, before + 12)).isEqualTo(SEQUENCE_A);
    }
}
