package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.agent.loop.Eeg.QUIET;
import static org.upstate.agent.loop.Eeg.sine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

/** The parts of the language that no preset uses, and the door itself. */
class LoopTest {
    private static final String EVERY_3_S = "conditions.up={trigger: interval, interval: 3s, items: [pink]}";

    @ParameterizedTest
    @CsvSource({"echt,0", "echt,180", "pll,0", "pll,270", "sine_fit,90"})
    void thePublishedEstimatorsFindThePhaseOfACleanSine(String detector, int phaseDeg) {
        Night night = new Night(
                        "so-up",
                        "slow_waves={detector: " + detector
                                + ", echt: {largest: 100%}, sine_fit: {refit: true, correct_edge: true}}",
                        "conditions.up.phase=" + phaseDeg + "deg")
                .rate(500)
                .run(60, sine(1, 100));
        assertThat(night.onsetsIn(20, 60))
                .hasSizeGreaterThan(10)
                .allSatisfy(s -> assertThat(Math.IEEEremainder(360 * s - phaseDeg, 360))
                        .isCloseTo(0, within(detector.equals("pll") ? 35.0 : 3.0)));
    }

    @Test
    void conditionsCombineWithTheSpindleRules() {
        Eeg eeg = QUIET.plus(sine(13, 1)).plus(sine(13, 15).during(40, 41));
        String calm = "gate.close_on_arousal=false";
        Night avoiding = new Night("so-up", calm, EVERY_3_S, "conditions.up.no_spindle_for=2.5s").run(50, eeg);
        assertThat(avoiding.onsetsIn(40.6, 43.5)).isEmpty();
        assertThat(avoiding.reasons(Event.WITHHELD)).containsOnly("spindle");
        Night seeking = new Night("so-up", calm, EVERY_3_S, "conditions.up.spindle_within=2.5s").run(50, eeg);
        assertThat(seeking.onsetsIn(0, 50)).isNotEmpty().allMatch(s -> s > 40 && s < 44.5);
    }

    @Test
    void aLiveSpindleCueStartsWhileTheSpindleLasts() {
        Night night = new Night("spindle-live")
                .run(50, QUIET.plus(sine(13, 1)).plus(sine(13, 5).during(40, 41)));
        assertThat(night.onsetsIn(0, 50)).singleElement().matches(s -> s > 40.2 && s < 40.7);
    }

    @Test
    void anItemIsPlayedNoMoreThanItsCount() {
        Night night = new Night(
                        "so-up",
                        "sounds.rare={type: tone, frequency: 1kHz, duration: 0.1s, most_cues: 2}",
                        "sounds.pink.most_cues=5",
                        EVERY_3_S,
                        "conditions.up.items=[pink, rare]")
                .run(60, QUIET);
        assertThat(night.items()).hasSize(7).filteredOn("rare"::equals).hasSize(2);
        assertThat(night.reasons(Event.STOP)).containsExactly("finished");
    }

    @Test
    void anItemThatTheOutputDroppedComesUpAgain() {
        Night night = new Night("antony-2018-open-loop")
                .at(31, n -> n.loop.missed(n.stimuli.get(0)))
                .run(45, QUIET);
        assertThat(night.items().get(1))
                .isEqualTo(night.items().get(0))
                .isNotEqualTo(night.items().get(2));
    }

    @Test
    void theSeedDecidesTheOrder() {
        Night other = new Night("antony-2018-open-loop");
        other.seed = 2;
        assertThat(new Night("antony-2018-open-loop").run(90, QUIET).items())
                .isEqualTo(new Night("antony-2018-open-loop").run(90, QUIET).items())
                .isNotEqualTo(other.run(90, QUIET).items());
    }

    @Test
    void aYokedNightRepeatsAnEarlierNightsTimesThroughItsOwnGate(@TempDir Path folder) throws IOException {
        Path times = Files.writeString(
                folder.resolve("events.tsv"), "onset\ttrial_type\n10\tcue\n12\tspindle\n14.25\tcue\n35\tcue\n");
        String yoked = "conditions.up={trigger: yoked, times: '" + times + "', items: [pink]}";
        Night same = new Night("so-up", yoked, "conditions.up.align=recording")
                .from(30, Stage.W)
                .run(40, QUIET);
        assertThat(same.onsets()).containsExactly(10, 14.25);
        assertThat(same.reasons(Event.WITHHELD)).containsExactly("stage");
        Night later =
                new Night("so-up", yoked).from(0, Stage.W).from(100, Stage.N2).run(130, QUIET);
        assertThat(later.onsets()).containsExactly(new double[] {100.05, 104.3, 125.05}, within(1e-6));
    }

    @Test
    void aTechniciansScoreOpensTheGateUntilItGrowsOld() {
        Night night = new Night("so-up", EVERY_3_S, "gate.stager=technician")
                .unscored()
                .at(20, n -> n.loop.score(Stage.N2))
                .run(400, QUIET);
        assertThat(night.onsetsIn(0, 400)).hasSize(100).allMatch(s -> s > 20 && s < 320.1);
        assertThat(night.verdictAt(330).reason()).isEqualTo("unscored");
    }

    @Test
    void arousalsAfterCuesCanEndTheNight() {
        Eeg restless = QUIET.plus(sine(25, 30).during(30, 32)).plus(sine(25, 30).during(60, 62));
        Night night = new Night("so-up", EVERY_3_S, "stop.arousals=2").run(90, restless);
        assertThat(night.reasons(Event.STOP)).containsExactly("arousals");
        assertThat(night.onsetsIn(40, 90)).isNotEmpty().allMatch(s -> s < 61);
    }

    @ParameterizedTest
    @CsvSource({"NaN,missing", "Infinity,missing", "12,flat", "3000,clipped", "-3000,clipped"})
    void aBadSignalClosesTheGateAndSaysWhy(double uv, String reason) {
        Night night = new Night("so-up", EVERY_3_S).run(120, QUIET.except(20, 30, (channel, timeS) -> uv));
        assertThat(night.verdictAt(25).reason()).isEqualTo(reason);
        assertThat(night.onsetsIn(20.3, 32)).isEmpty();
        assertThat(night.onsetsIn(32, 120)).isNotEmpty();
    }

    @Test
    void anAmplifiersOffsetChangesNothing() {
        Eeg waves = QUIET.plus(sine(1, 100));
        Night plain = new Night("nicolas-2024").rate(250).run(40, waves);
        assertThat(new Night("nicolas-2024")
                        .rate(250)
                        .run(40, waves.plus(sine(0, 2500)))
                        .onsets())
                .isNotEmpty()
                .containsExactly(plain.onsets());
    }

    @Test
    void aGapIsLoggedAndClosesTheGate() {
        Night night =
                new Night("so-up", EVERY_3_S).at(20, n -> n.loseSamples(5)).run(40, QUIET);
        assertThat(night.of(Event.GAP)).containsExactly(Event.span(Event.GAP, 20, 5, 25));
        assertThat(night.verdictAt(20).reason()).isEqualTo("missing");
        assertThat(night.onsetsIn(20.1, 40).get(0)).isCloseTo(27.05, within(0.02));
    }

    @Test
    void anUnexpectedErrorShutsTheDoorForGood() {
        Night night = new Night("so-up", EVERY_3_S) {
            @Override
            public void trace(double timeS, double uv) {
                if (timeS == 10) {
                    throw new IllegalStateException("broken");
                }
            }

            @Override
            void checkFault() {
                assertThat(loop.fault()).hasMessage("broken");
            }
        }.run(30, QUIET);
        assertThat(night.onsetsIn(0, 30)).isNotEmpty().allMatch(s -> s < 10);
        assertThat(night.reasons(Event.STOP)).containsExactly("fault");
        assertThat(night.cancelled).contains(Reason.FAULT);
    }

    @Test
    void aProtocolAboveTheBedsCeilingsIsRefusedBeforeTheNight() {
        assertThatThrownBy(() -> new Night("so-up", "volume.level=70dB").run(1, QUIET))
                .isInstanceOf(BadInputException.class)
                .hasMessage("so-up: plays pink at 70dB, above this bed's ceiling of 65dB");
        assertThatThrownBy(() -> new Ceilings(65, 6, 2.1, 1, 1, 1)).hasMessageContaining("up to 2 mA");
    }

    @Test
    void channelsAreFoundByTheirElectrodeAndReferenced() {
        Night night = new Night("nicolas-2024", "signals.eeg.reference=[m1]");
        night.channels = List.of("EEG FPZ-Ref", "EEG M1-Ref");
        night.run(30, (channel, timeS) -> (channel.contains("M1") ? sine(1, 100) : QUIET).uv(channel, timeS));
        assertThat(night.loop.montage().referenceChannels()).containsExactly("EEG M1-Ref");
        assertThat(night.onsetsIn(10, 30)).isNotEmpty().allMatch(s -> s % 1 > 0.45 && s % 1 < 0.7);
    }
}
