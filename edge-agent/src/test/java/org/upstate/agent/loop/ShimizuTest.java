package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.agent.loop.Eeg.QUIET;
import static org.upstate.agent.loop.Eeg.sine;
import static org.upstate.agent.loop.Eeg.wave;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.core.protocol.Range;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

class ShimizuTest {
    private static final String FRONTAL = "Fp1 Fp2 Fz F3 F4 F7 F8";
    private static final String OCCIPITAL = "Oz O1 O2";

    private static Night night(String... overrides) {
        return new Night("shimizu-2018", overrides).channels(FRONTAL + " " + OCCIPITAL);
    }

    /** With alpha and gamma of 1 µV RMS, the ratio is the scale times delta power. Decoys stand on the wrong sites. */
    private static Eeg withDag(double ratio) {
        return sine(1.4, Math.sqrt(2 * ratio / 0.003))
                .on(FRONTAL)
                .plus(sine(10, Math.sqrt(2)).on(OCCIPITAL))
                .plus(sine(1.4, 50).on(OCCIPITAL))
                .plus(sine(9, 6).on(FRONTAL))
                .plus(sine(35, Math.sqrt(2)));
    }

    /** A wave that starts from a positive signal, and passes half its trough a twelfth of the way through. */
    private static Eeg fall(double startS, double durationS, double troughUv) {
        return wave(startS, durationS, troughUv, 60).plus(sine(0, 10).during(startS - 0.1, startS));
    }

    @ParameterizedTest
    @CsvSource({"0.027,W", "0.033,N1", "0.046,N1", "0.055,N2", "0.23,N2", "0.27,N3"})
    void theDagRatioGivesTheStage(double ratio, String stage) {
        Event verdict = night().unscored().rate(250).run(20, withDag(ratio)).verdictAt(19);
        assertThat(verdict.item()).isEqualTo(stage);
        assertThat(verdict.reason()).isEqualTo(ratio < 0.05 ? "stage" : null);
    }

    @Test
    void theStageChangesOnlyAtTheEndOfAFiveSecondEpoch() {
        Night night = night().unscored().run(30, withDag(0.01).except(20, 30, withDag(0.4)));
        assertThat(night.verdictAt(24.9).item()).isEqualTo("W");
        assertThat(night.verdictAt(25).item()).isEqualTo("N3");
    }

    @Test
    void theCueComes238MsAfterTheMeanCrossesMinus80() {
        Eeg step =
                sine(0, 10).during(19.9, 20).plus(sine(0, -700).during(20, 20.5).on("Fp1"));
        Night night = night("gate.close_on_arousal=false").run(30, QUIET.plus(step));
        assertThat(night.onsets()).hasSize(1);
        assertThat(night.onsets()[0]).isCloseTo(20.238, within(0.005));
    }

    @Test
    void aShallowerWaveIsNotCued() {
        Eeg waves = QUIET.plus(fall(20, 1, -82)).plus(fall(40, 1, -100));
        assertThat(night().run(50, waves).onsetsIn(0, 50)).singleElement().matches(onset -> onset > 40);
    }

    @Test
    void aFallThatWasNotPositiveWithin400MsIsNotCued() {
        for (double holdS : new double[] {0.3, 0.5}) {
            Eeg slow = sine(0, 20)
                    .during(19.9, 20)
                    .plus(sine(0, -40).during(20, 20 + holdS))
                    .plus(sine(0, -150).during(20 + holdS, 21));
            assertThat(night("gate.close_on_arousal=false")
                            .run(30, QUIET.plus(slow))
                            .onsets())
                    .hasSize(holdS < 0.4 ? 1 : 0);
        }
    }

    @Test
    void onlyN2AndN3AreCued() {
        for (Stage stage : Stage.values()) {
            assertThat(night().from(0, stage)
                            .run(30, QUIET.plus(fall(20, 1, -150)))
                            .onsets())
                    .hasSize(stage.isN2OrN3() ? 1 : 0);
        }
    }

    @Test
    void eighteenSoundsOf700MsTakeTheirTurns() {
        Night night = night().run(70, QUIET.plus(sine(1, 120)));
        assertThat(night.items().subList(0, 18))
                .doesNotHaveDuplicates()
                .contains(night.items().get(18));
        assertThat(night.of(Event.CUE)).allMatch(cue -> cue.durationS() == 0.7);
    }

    @Test
    void cuesThatDoNothingGetLouderUpToALimit() {
        List<Double> levels = night().run(400, QUIET.plus(sine(1, 120))).values(Event.CUE, "level_db");
        assertThat(levels).isSorted().startsWith(38.0).endsWith(44.0).contains(39.0);
    }

    @Test
    void cuesThatEvokeSpindlesKeepTheirLevel() {
        Eeg sleep = QUIET.plus(sine(13, 1)).plus(sine(9, 4)).plus(sine(25, 4));
        for (int startS = 20; startS < 140; startS += 12) {
            sleep = sleep.plus(fall(startS, 1, -150)).plus(sine(13, 20).during(startS + 1, startS + 2));
        }
        assertThat(night("gate.close_on_arousal=false").run(140, sleep).values(Event.CUE, "level_db"))
                .hasSize(10)
                .containsOnly(38.0);
    }

    @Test
    void aFallInTheDagRatioTurnsCuesDown() {
        // Delta changes size at a zero crossing, so that no click looks like an arousal.
        Night night = night().unscored().run(50, withDag(20).except(21.25 / 1.4, 41.75 / 1.4, withDag(0.1)));
        assertThat(night.reasons(Event.STAGE)).doesNotContain("arousal");
        assertThat(night.values(Event.CUE, "level_db")).startsWith(38.0).endsWith(36.0);
    }

    @Test
    void awakeReplayPlaysFiveRoundsInOneOrderThreeToSixSecondsApart() {
        Night night = new Night("shimizu-2018-awake").unscored().run(600, QUIET);
        List<String> round =
                IntStream.rangeClosed(1, 18).mapToObj(i -> "cue-" + i).toList();
        assertThat(night.items())
                .isEqualTo(Collections.nCopies(5, round).stream()
                        .flatMap(List::stream)
                        .toList());
        assertThat(night.intervals())
                .allMatch(new Range(3, 6)::contains)
                .anyMatch(s -> s < 3.3)
                .anyMatch(s -> s > 5.7);
        assertThat(night.reasons(Event.STOP)).containsExactly("finished");
    }
}
