package org.upstate.core.sleep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.CircularMean;
import org.upstate.core.signal.Hilbert;
import org.upstate.core.signal.Iir;
import org.upstate.core.sleep.NightOutcome.Cue;
import org.upstate.core.sleep.NightOutcome.CueGroup;
import org.upstate.core.sleep.NightOutcome.StageSpan;

class NightAnalysisTest {
    /** Peaks on the whole second, over an amplifier's offset. */
    private static double wave(double s) {
        return 9000 + 80 * Math.cos(2 * Math.PI * s);
    }

    private static Event cue(double onsetS, String condition, double targetDeg) {
        return new Event(
                Event.CUE, onsetS, 0.05, onsetS - 0.05, onsetS, condition, null, null, Map.of("target_deg", targetDeg));
    }

    private static NightOutcome analyse(double rateHz, double durationS, DoubleUnaryOperator uv, List<Event> events) {
        NightAnalysis analysis = new NightAnalysis(rateHz, durationS, events);
        for (int i = 0; i < durationS * rateHz; i++) {
            analysis.push(uv.applyAsDouble(i / rateHz));
        }
        return analysis.finish();
    }

    @ParameterizedTest
    @ValueSource(doubles = {100, 125, 256, 1000})
    void measuresEachConditionAgainstItsOwnTarget(double rateHz) {
        List<Event> events = new ArrayList<>();
        for (int s = 10; s < 590; s += 10) {
            events.add(cue(s + 0.05, "up", 0));
            events.add(cue(s + 4.75, "rising", 270));
        }

        NightOutcome night = analyse(rateHz, 600, NightAnalysisTest::wave, events);

        CueGroup up = night.groups().get(0);
        CueGroup rising = night.groups().get(1);
        assertThat(up.phase().biasDeg()).isCloseTo(18, within(0.2));
        assertThat(rising.phase().meanDeg()).isCloseTo(270, within(0.2));
        assertThat(rising.average().meanUv().get(225)).as("the peak, 0.25 s on").isCloseTo(80, within(1.0));
        assertThat(night.accuracy().measured()).isEqualTo(116);
        assertThat(night.accuracy().biasDeg()).isCloseTo(9, within(0.2));
        assertThat(night.accuracy().sdDeg()).isCloseTo(9, within(0.2));
        assertThat(night.spectrogram().db()).hasSize(60);
        List<Double> epoch = night.spectrogram().db().get(30);
        assertThat(epoch.indexOf(Collections.max(epoch))).as("1 Hz").isEqualTo(2);
    }

    @Test
    void stretchesGiveThePhaseOfTheWholeNightFilteredAtOnce() {
        double[] noise = new Random(1).doubles(90_000, -100, 100).toArray();
        // Quiet ends, or the reference itself would ring with the step where its transform wraps round.
        Arrays.fill(noise, 0, 1000, 0);
        Arrays.fill(noise, 89_000, 90_000, 0);
        List<Event> events = new ArrayList<>();
        for (int s = 20; s < 880; s++) {
            events.add(cue(s, "any", 0));
        }
        double[] slow = noise.clone();
        Iir.bandPass(2, 0.5, 2, 100).zeroPhase(slow, slow.length);
        double[] quadrature = new Hilbert(slow.length).quadrature(slow);

        NightOutcome night = analyse(100, 900, s -> noise[(int) Math.round(s * 100)], events);

        assertThat(night.cues()).hasSize(860).allSatisfy(cue -> {
            int at = (int) (cue.onsetS() * 100);
            double wholeDeg = Math.toDegrees(Math.atan2(quadrature[at], slow[at]));
            assertThat(CircularMean.wrapDeg(cue.phaseDeg() - wholeDeg)).isCloseTo(0, within(1.0));
        });
    }

    @Test
    void countsButDoesNotMeasureCuesNearAGapOrAnEnd() {
        List<Event> events = List.of(2.0, 50.0, 98.0, 140.0, 198.0, 900.0).stream()
                .map(s -> cue(s, "up", 0))
                .toList();

        NightOutcome night = analyse(100, 200, s -> s >= 100 && s < 120 ? Double.NaN : wave(s), events);

        assertThat(night.cues())
                .filteredOn(cue -> cue.phaseDeg() != null)
                .extracting(Cue::onsetS)
                .containsExactly(50.0, 140.0);
        assertThat(night.groups().get(0).cues()).isEqualTo(6);
        assertThat(night.accuracy().biasDeg()).isCloseTo(0, within(0.5));
        assertThat(night.spectrogram().db().get(10)).isEmpty();
    }

    @Test
    void summarisesStagesTimingAndWithheldCues() {
        List<Event> events = List.of(
                Event.at(Event.STAGE, 0, null, "warming_up"),
                Event.at(Event.STAGE, 10, "N2", null),
                Event.at(Event.STAGE, 45, "W", "stage"),
                cue(20, "up", 0),
                cue(25, "up", 0).startedAt(25.004),
                cue(26, "up", 0).withheld("spacing"),
                cue(27, "up", 0).withheld("spacing"),
                cue(30, "up", 0).withheld("late"));

        NightOutcome night = analyse(100, 60, NightAnalysisTest::wave, events);

        assertThat(night.stages())
                .containsExactly(
                        new StageSpan(0, 10, null, false),
                        new StageSpan(10, 35, Stage.N2, true),
                        new StageSpan(45, 15, Stage.W, false));
        assertThat(night.gateOpenS()).isEqualTo(35);
        assertThat(night.withheld()).containsExactly(entry("spacing", 2), entry("late", 1));
        assertThat(night.timing().leadMs().counts()).containsExactly(1, 0, 0, 0, 1);
        assertThat(night.timing().errorMs().max()).isEqualTo(4);
    }

    @Test
    void aNightWithNothingInItHasAnEmptyOutcome() {
        NightOutcome night = analyse(100, 0, NightAnalysisTest::wave, List.of());

        assertThat(night.groups()).isEmpty();
        assertThat(night.timing()).isNull();
        assertThat(night.accuracy()).isNull();
    }
}
