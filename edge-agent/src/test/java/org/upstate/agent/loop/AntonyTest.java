package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.agent.loop.Eeg.QUIET;
import static org.upstate.agent.loop.Eeg.sine;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Sound;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

class AntonyTest {
    private static final String CALM = "gate.close_on_arousal=false";
    /** A baseline of 2 µV peak in the middle of 16 to 21 Hz. */
    private static final Eeg BASELINE = QUIET.plus(sine(18.5, 2));

    private static Eeg sigma(double startS, double durationS, double multiple) {
        return sine(13, 2 * multiple).during(startS, startS + durationS);
    }

    private static Night only(String condition) {
        return new Night(
                "antony-2018",
                CALM,
                "schedule.take_turns=false",
                "schedule.blocks=[{condition: " + condition + ", for: 1h}]");
    }

    @ParameterizedTest
    @CsvSource({"1,4.2,0", "1,4.9,1", "0.05,16,0", "0.4,6,1", "2.5,6,1", "3.2,6,0"})
    void aSpindlePassesTheUpperThresholdAndLastsHalfASecondToThree(double durationS, double multiple, int spindles) {
        Night night = only("early").run(40, BASELINE.plus(sigma(30, durationS, multiple)));
        assertThat(night.of(Event.SPINDLE)).hasSize(spindles);
    }

    @ParameterizedTest
    @CsvSource({"1.7,1.3", "2.3,2.1"})
    void itLastsWhileAboveTwiceTheBaseline(double tailMultiple, double durationS) {
        Night night = only("early").run(40, BASELINE.plus(sigma(30, 1, 6)).plus(sigma(31, 1, tailMultiple)));
        assertThat(night.of(Event.SPINDLE).get(0).durationS()).isCloseTo(durationS, within(0.15));
        assertThat(night.of(Event.SPINDLE).get(0).onsetS()).isCloseTo(30, within(0.2));
    }

    @Test
    void theBaselineIsTheLast600Seconds() {
        Eeg eeg = BASELINE.plus(sine(18.5, 20).during(0, 60))
                .plus(sigma(580, 1, 6))
                .plus(sigma(670, 1, 6));
        assertThat(only("early").run(680, eeg).of(Event.SPINDLE))
                .singleElement()
                .matches(s -> s.onsetS() > 660);
    }

    @Test
    void detectionIsOnCpzOrElsePz() {
        Eeg onPz = BASELINE.plus(sigma(30, 1, 6).on("Pz"));
        assertThat(only("early").channels("Pz CPz").run(40, onPz).onsets()).isEmpty();
        assertThat(only("early").channels("Fz Pz").run(40, onPz).onsets()).hasSize(1);
    }

    @Test
    void anEarlyCueComesAQuarterSecondAfterTheEnd() {
        Night night = only("early").run(40, BASELINE.plus(sigma(30, 1, 6)));
        assertThat(night.onsets())
                .containsExactly(new double[] {night.of(Event.SPINDLE).get(0).decidedS() + 0.25}, within(1e-6));
    }

    @Test
    void aLateCueComesThreeAndAHalfSecondsAfterTheLatestStart() {
        Night night = only("late").run(45, BASELINE.plus(sigma(30, 1, 6)).plus(sigma(32.5, 1.5, 6)));
        Event second = night.of(Event.SPINDLE).get(1);
        assertThat(night.onsets())
                .containsExactly(new double[] {second.decidedS() - second.durationS() + 3.5}, within(1e-6));
    }

    @Test
    void noCueIsPlayedWhileACandidateIsUnderWay() {
        Night night = only("late").run(45, BASELINE.plus(sigma(30, 1, 6)).plus(sigma(33, 2, 3)));
        assertThat(night.of(Event.SPINDLE)).hasSize(1);
        assertThat(night.onsets()).isEmpty();
    }

    @Test
    void cuesAreAtLeastFourAndAHalfSecondsApart() {
        Night night = only("early")
                .run(50, BASELINE.plus(sigma(30, 1, 6)).plus(sigma(34, 1, 6)).plus(sigma(39, 1, 6)));
        assertThat(night.onsets()).hasSize(2);
        assertThat(night.reasons(Event.WITHHELD)).containsExactly("spacing");
    }

    @Test
    void earlyAndLateItemsShareOneShuffledRound() {
        Eeg spindles =
                (channel, timeS) -> timeS > 20 && timeS % 10 < 1 ? sine(13, 12).uv(channel, timeS) : 0;
        Night night = new Night("antony-2018", CALM).run(520, BASELINE.plus(spindles));
        assertThat(night.items().subList(0, 48)).doesNotHaveDuplicates();
        assertThat(night.items().subList(0, 12))
                .anyMatch(item -> item.startsWith("early"))
                .anyMatch(item -> item.startsWith("late"));
        assertThat(night.of(Event.CUE)).allMatch(cue -> cue.item().startsWith(cue.condition()));
    }

    @Test
    void theOpenLoopPlaysShuffledRoundsOfHalfSecondCuesEveryFourAndAHalfSeconds() {
        Night night = new Night("antony-2018-open-loop").run(260, QUIET);
        assertThat(night.intervals()).containsOnly(4.5);
        assertThat(night.of(Event.CUE)).allMatch(cue -> cue.durationS() == 0.5);
        assertThat(night.items().subList(24, 48))
                .doesNotHaveDuplicates()
                .containsExactlyInAnyOrderElementsOf(night.items().subList(0, 24))
                .isNotEqualTo(night.items().subList(0, 24));
    }

    @Test
    void n2IsAllowedAfterAnHourOnlyIfTooFewCuesWerePlayed() {
        assertThat(new Night("antony-2018-open-loop")
                        .from(0, Stage.N2)
                        .run(3700, QUIET)
                        .onsets()[0])
                .isBetween(3600.0, 3640.0);
        assertThat(new Night("antony-2018-open-loop")
                        .from(200, Stage.N2)
                        .run(3700, QUIET)
                        .onsetsIn(201, 3700))
                .isEmpty();
    }

    @Test
    void anArousalStopsTheOpenLoopWithinASecond() {
        Night night = new Night("antony-2018-open-loop")
                .run(160, QUIET.plus(sine(25, 30).during(100, 110)));
        assertThat(night.verdictAt(101).reason()).isEqualTo("arousal");
        assertThat(night.onsetsIn(101, 140)).isEmpty();
        assertThat(night.onsetsIn(140, 160)).isNotEmpty();
    }

    @Test
    void noCueIsMoreThanFourDecibelsAboveTheBackground() {
        Night night = new Night("antony-2018-open-loop", "volume.adapt={up: 3dB}").run(300, QUIET);
        assertThat(night.protocol.volume().backgroundDb()).isEqualTo(40);
        assertThat(Collections.max(night.values(Event.CUE, "level_db"))).isEqualTo(44);
    }

    @Test
    void theVariantFollowsHalfTheCuesWithTwoSecondsOfModulatedNoise() {
        Night night = new Night("antony-2018-open-loop", "sounds.second.followed_by=modulated").run(140, QUIET);
        assertThat(night.of(Event.CUE).subList(0, 24))
                .filteredOn(cue -> cue.durationS() == 2.5)
                .hasSize(12);
        assertThat(night.protocol
                        .conditions()
                        .get(0)
                        .items()
                        .get(23)
                        .followedBy()
                        .source())
                .isEqualTo(new Sound.Synthesised(new Sound.Noise(new Range(20, 1000), false), 2, 0.005, 15, 0.8));
    }
}
