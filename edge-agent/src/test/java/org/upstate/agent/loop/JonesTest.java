package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.agent.loop.Eeg.QUIET;
import static org.upstate.agent.loop.Eeg.sine;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.agent.stimulus.Waveform;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

class JonesTest {
    private static final String MONTAGE = "Cz FC1 FC2 CP1 CP2 Fz C4 Pz C3 P3 P4";
    private static final String AT_ONCE = "gate.stable_for=0s";
    private static final String EXACT = "slow_waves.sine_fit.correct_edge=true";
    private static final double HERTZ = 0.83;
    private static final Eeg WAVES = QUIET.plus(sine(HERTZ, 60));

    private static Night night(String... overrides) {
        return new Night("jones-2018", overrides).channels(MONTAGE + " F3 F4");
    }

    private static Waveform.Sine sineOf(Stimulus stimulus) {
        return (Waveform.Sine) ((Stimulus.Burst) stimulus).waveform();
    }

    private static void assertInPhase(Night night, double hertz, double withinDeg) {
        assertThat(night.stimuli).hasSizeGreaterThan(5).allSatisfy(burst -> {
            double phaseDeg = 360 * hertz * burst.event().onsetS();
            double wantedDeg = 270 + Math.toDegrees(sineOf(burst).joinRad());
            assertThat(Math.IEEEremainder(phaseDeg - wantedDeg, 360)).isCloseTo(0, within(withinDeg));
            assertThat(sineOf(burst).frequencyHz()).isCloseTo(hertz, within(withinDeg > 3 ? 0.03 : 0.011));
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.6, 0.73, 0.83, 1.0, 1.1})
    void burstsMatchACleanSineInFrequencyAndPhase(double hertz) {
        assertInPhase(night(AT_ONCE, EXACT).run(200, sine(hertz, 60)), hertz, 3);
        // The published fit ignores that the filter bends the window's end.
        assertInPhase(night(AT_ONCE).run(200, sine(hertz, 60)), hertz, 40);
    }

    @Test
    void theStimulatingElectrodesAreNotRead() {
        assertThat(night(AT_ONCE)
                        .run(60, QUIET.plus(sine(HERTZ, 60).on("F3 F4")))
                        .onsets())
                .isEmpty();
    }

    @Test
    void aChannelThatSpansMoreThan500MicrovoltsIsLeftOut() {
        Eeg weak = QUIET.plus(sine(HERTZ, 8));
        assertInPhase(
                night(AT_ONCE, EXACT)
                        .from(0, Stage.N1)
                        .from(20, Stage.N3)
                        .run(120, weak.plus(sine(0.6, 280).on("Pz"))),
                HERTZ,
                3);
        Night kept = night(AT_ONCE).run(60, weak.plus(sine(0.6, 230).on("Pz")));
        assertThat(sineOf(kept.stimuli.get(1)).frequencyHz()).isLessThan(0.7);
    }

    @Test
    void stimulationWaitsForFourMinutesOfN2OrN3AndAgainAfterWaking() {
        Night night = night().from(100, Stage.N1)
                .from(130, Stage.N2)
                .from(500, Stage.W)
                .from(530, Stage.N3)
                .run(800, WAVES);
        assertThat(night.onsets()[0]).isBetween(370.0, 372.0);
        assertThat(night.onsetsIn(500.1, 800).get(0)).isBetween(770.0, 772.0);
    }

    @ParameterizedTest
    @CsvSource({"0.18,false", "0.22,true"})
    void slowWavesMustHoldAFifthOfThePower(double share, boolean stimulates) {
        Eeg mixed = sine(1, 60 * Math.sqrt(share)).plus(sine(5, 60 * Math.sqrt(1 - share)));
        assertThat(night(AT_ONCE).run(60, mixed).stimuli.isEmpty()).isEqualTo(!stimulates);
    }

    @Test
    void aBurstIsFiveCyclesOrJoinsAnUpStateWith300MsLeftAndFinishesFour() {
        Night night = night(AT_ONCE)
                .run(900, QUIET.plus((channel, s) -> 60 * Math.cos(2 * Math.PI * HERTZ * s + 3 * Math.sin(s / 9))));
        List<Waveform.Sine> bursts =
                night.stimuli.stream().map(JonesTest::sineOf).toList();
        assertThat(bursts).allSatisfy(burst -> {
            double upStateLeftS = (Math.PI - burst.joinRad()) / (2 * Math.PI * burst.frequencyHz());
            assertThat(upStateLeftS).isGreaterThanOrEqualTo(0.3);
            assertThat((burst.durationS() - upStateLeftS) * burst.frequencyHz()).isCloseTo(4.5, within(1e-9));
        });
        assertThat(bursts).anyMatch(burst -> burst.joinRad() == 0).anyMatch(burst -> burst.joinRad() > 0.8);
    }

    @Test
    void theEegIsIgnoredDuringABurstAndForThreeSecondsAfter() {
        Night clean = night(AT_ONCE).run(100, WAVES);
        Eeg swamped = WAVES;
        for (Event burst : clean.of(Event.BURST)) {
            double endS = burst.onsetS() + burst.durationS();
            swamped = swamped.except(burst.onsetS() + 0.01, endS + 2.99, sine(7, Night.RANGE_UV));
        }
        assertThat(night(AT_ONCE).run(100, swamped).events).isEqualTo(clean.events);
        Event first = clean.of(Event.BURST).get(0);
        assertThat(clean.verdictAt(first.onsetS() + first.durationS() + 3.1).reason())
                .isNotEqualTo("blanking");
    }

    @Test
    void currentIsOneAndAHalfMilliamperesFrontalAgainstMastoidsAndNoneInSham() {
        Night night = night(AT_ONCE).run(30, WAVES);
        Stimulus.Burst burst = (Stimulus.Burst) night.stimuli.get(0);
        assertThat(burst.waveform().peakMa()).isEqualTo(1.5);
        assertThat(burst.waveform().milliamperesAt(0.1)).isPositive();
        assertThat(burst.sham().chargeMc()).isZero();
        assertThat(night.protocol.current().anodes()).containsExactly("F3", "F4");
        assertThat(night.protocol.current().cathodes()).containsExactly("M1", "M2");
    }

    @Test
    void noCurrentFlowsUntilAPersonArmsIt() {
        Night night = night(AT_ONCE).at(40, n -> n.loop.arm(true));
        night.armed = false;
        assertThat(night.run(60, WAVES).onsets()[0]).isBetween(40.0, 42.0);
        assertThat(night.reasons(Event.WITHHELD)).isNotEmpty().containsOnly("not_armed");
    }

    @ParameterizedTest
    @CsvSource({"stop.stimuli=3,count", "stop.current_time=20s,dose", "stop.charge=20mC,dose", "stop.after=35s,time"})
    void doseIsCountedInBurstsTimeAndCharge(String rule, String reason) {
        Night night = night(AT_ONCE, rule).run(120, WAVES);
        assertThat(night.stimuli).hasSize(3);
        assertThat(night.reasons(Event.STOP)).containsExactly(reason);
    }

    @Test
    void stimulationStopsOnceBurstsSuppressSlowWaves() {
        Eeg growingThenFading = (channel, s) ->
                sine(HERTZ, 150 * Math.exp(-Math.abs(s - 200) / 100)).uv(channel, s);
        Night night = night(AT_ONCE, "stop.suppression={bursts: 4}").run(400, QUIET.plus(growingThenFading));
        assertThat(night.reasons(Event.STOP)).containsExactly("suppression");
        assertThat(night.of(Event.STOP).get(0).onsetS()).isBetween(220.0, 270.0);
    }

    @Test
    void wakingTdcsRampsToOneMilliampereForThirtyMinutes() {
        Night night = new Night("jones-2018-tdcs").unscored().run(1900, QUIET);
        assertThat(night.stimuli).hasSize(1);
        Stimulus.Burst burst = (Stimulus.Burst) night.stimuli.get(0);
        assertThat(burst.waveform()).isEqualTo(new Waveform.Plateau(1, 1800, 30));
        assertThat(burst.sham()).isEqualTo(new Waveform.Plateau(0.1, 1800, 30));
    }

    @Test
    void aPauseCutsTdcsShort() {
        Night night = new Night("jones-2018-tdcs")
                .unscored()
                .at(100, n -> n.loop.pause(true))
                .run(200, QUIET);
        assertThat(night.cancelled).containsExactly(Reason.PAUSED);
    }
}
