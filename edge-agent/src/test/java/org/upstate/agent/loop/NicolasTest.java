package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.agent.loop.Eeg.QUIET;
import static org.upstate.agent.loop.Eeg.sine;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Sound;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

class NicolasTest {
    /** What the 100 ms average and the amplifier's 0.1 Hz high-pass leave of a steady 1 Hz wave. */
    private static final double GAIN = 0.976;

    private static final Eeg WAVES = sine(1, 60);

    private static Night only(String condition, String sex) {
        return new Night(
                "nicolas-2024",
                "participant.sex=" + sex,
                "schedule.balance=",
                "schedule.blocks=[{condition: " + condition + ", for: 1h}]");
    }

    @ParameterizedTest
    @CsvSource({"female,41.4,true", "female,40.4,false", "male,40,true", "male,39,false", "unknown,40.4,false"})
    void aTroughMustPassTheThresholdOfTheSex(String sex, double depthUv, boolean cued) {
        Night night = only("down", sex).run(40, sine(1, depthUv / GAIN));
        assertThat(night.onsetsIn(20, 40).isEmpty()).isEqualTo(!cued);
    }

    @ParameterizedTest
    @CsvSource({"female,78,true", "female,76,false", "male,75,true", "male,73,false"})
    void aPeakMustBeFarEnoughAboveItsTrough(String sex, double peakToPeakUv, boolean cued) {
        // The even harmonic deepens the trough past its threshold, and leaves the distance to the peak alone.
        Eeg lopsided = sine(1, peakToPeakUv / 2 / GAIN).plus(sine(2, -6));
        assertThat(only("up", sex).run(40, lopsided).onsetsIn(20, 40).isEmpty()).isEqualTo(!cued);
    }

    @Test
    void upCuesFollowThePeakAndDownCuesTheThreshold() {
        assertThat(only("up", "female").run(40, WAVES).onsetsIn(20, 40))
                .isNotEmpty()
                .allMatch(s -> s % 1 > 0.05 && s % 1 < 0.12);
        assertThat(only("down", "female").run(40, WAVES).onsetsIn(20, 40))
                .isNotEmpty()
                .allMatch(s -> s % 1 > 0.42 && s % 1 < 0.5);
    }

    @Test
    void theMovingAverageIgnoresASpike() {
        Night night = new Night("nicolas-2024", "gate.close_on_arousal=false", "schedule.blocks=")
                .run(30, QUIET.plus(sine(0, -150).during(20, 20.02)));
        assertThat(night.onsets()).isEmpty();
    }

    @Test
    void detectionIsOnFpz() {
        assertThat(only("up", "male").run(30, QUIET.plus(WAVES.on("Fz Cz CPz"))).onsets())
                .isEmpty();
    }

    @Test
    void blocksOfThreeMinutesAlternateWithMinutesOfSilence() {
        Night night = new Night("nicolas-2024").run(700, WAVES);
        assertThat(night.of(Event.BLOCK))
                .extracting(Event::item)
                .containsExactly("up", "rest", "down", "rest", "up", "rest");
        assertThat(night.of(Event.BLOCK))
                .extracting(Event::onsetS)
                .containsExactly(0.0, 180.0, 240.0, 420.0, 480.0, 660.0);
        assertThat(night.of(Event.CUE)).hasSizeGreaterThan(150).allSatisfy(cue -> {
            double inCycleS = cue.decidedS() % 480;
            assertThat(inCycleS % 240).isLessThan(180);
            assertThat(cue.condition()).isEqualTo(inCycleS < 240 ? "up" : "down");
        });
    }

    @Test
    void blocksStandStillOutsideN2AndN3() {
        Night night =
                new Night("nicolas-2024").from(100, Stage.R).from(200, Stage.N2).run(300, WAVES);
        assertThat(night.onsetsIn(100.1, 200)).isEmpty();
        assertThat(night.of(Event.BLOCK).get(1).onsetS()).isEqualTo(280);
    }

    @Test
    void downCueingPausesWhileItsConfirmedCuesOutnumberTheUpCues() {
        Night night = new Night("nicolas-2024").run(420, WAVES.except(60, 235, QUIET));
        List<String> confirmed =
                night.of(Event.SLOW_WAVE).stream().map(Event::condition).toList();
        int up = Collections.frequency(confirmed, "up");
        assertThat(up).isBetween(15, 20);
        // Confirmation takes a few seconds, in which one more cue may go.
        assertThat(Collections.frequency(confirmed, "down")).isBetween(up + 1, up + 2);
        assertThat(night.reasons(Event.WITHHELD)).contains("balance");
    }

    @Test
    void cuesOnWavesThatLookingBackRejectsDoNotCount() {
        Night night = new Night("nicolas-2024").run(420, QUIET.except(235, 420, sine(2.5, 60)));
        assertThat(night.onsetsIn(400, 420)).isNotEmpty();
    }

    @Test
    void cueingEndsThreeHoursAfterTheFirstCue() {
        Night night = new Night("nicolas-2024")
                .channels("Fpz")
                .from(0, Stage.W)
                .from(100, Stage.N3)
                .run(11_200, WAVES);
        assertThat(night.reasons(Event.STOP)).containsExactly("time");
        assertThat(night.of(Event.STOP).get(0).onsetS()).isCloseTo(night.onsets()[0] + 10_800, within(0.1));
        assertThat(night.onsetsIn(night.onsets()[0] + 10_800, 11_200)).isEmpty();
    }

    @Test
    void eachSoundPlaysTwoDecibelsAboveItsOwnThreshold() {
        Night night =
                new Night("nicolas-2024", "sounds.low.threshold=30dB", "sounds.high.threshold=33dB").run(300, WAVES);
        assertThat(night.of(Event.CUE))
                .allMatch(cue -> cue.values().get("level_db") == (cue.item().equals("low") ? 32 : 35))
                .anyMatch(cue -> cue.item().equals("high"));
    }

    @Test
    void theThreeSoundsAreThePapers() {
        Condition all = new Night("nicolas-2024", "conditions.up.items=[low, noise, high]")
                .protocol
                .conditions()
                .get(0);
        assertThat(all.items())
                .extracting(Sound::source)
                .containsExactly(
                        new Sound.Synthesised(new Sound.Partials(543, 11, 1, 0.1), 0.1, 0.01, 0, 1),
                        new Sound.Synthesised(new Sound.Noise(new Range(100, 1000), false), 0.1, 0.01, 0, 1),
                        new Sound.Synthesised(new Sound.Partials(1480, 11, 0.1, 1), 0.1, 0.01, 0, 1));
    }
}
