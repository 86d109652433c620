package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.agent.loop.Eeg.sine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.agent.stimulus.Waveform;
import org.upstate.core.protocol.Range;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;

/** Throws random protocols, signals, gaps and commands at the loop, and judges each stimulus from the inputs alone. */
class SafetyPropertyTest {
    private static final double NIGHT_S = 400;
    private static final double EPSILON = 1e-6;

    /** One seeded night, with the stretches in which nothing may be decided. */
    private static final class Trial {
        final Random random;
        final Night night;
        final List<Range> forbiddenS = new ArrayList<>();
        final List<Range> disarmedS = new ArrayList<>();

        Trial(int seed) {
            random = new Random(seed * 0x9E3779B97F4A7C15L);
            night = new Night("so-up", protocol()).channels("Fz").rate(oneOf(50.0, 100.0, 128.0, 250.0, 512.0));
            night.seed = seed;
            night.latencyS = oneOf(0.0, 0.05, 0.15, 0.35);
            night.ceilings = new Ceilings(
                    oneOf(50, 53, 65), oneOf(0, 1, 6), 2, oneOf(10, 1000), oneOf(30, 7200), oneOf(20, 7200));
            for (double timeS = 30; timeS < NIGHT_S; timeS += 5 + random.nextInt(50)) {
                night.from(timeS, oneOf(Stage.W, Stage.N1, Stage.R, Stage.N2, Stage.N2, Stage.N3, Stage.N3, Stage.N3));
            }
            night.run(NIGHT_S, disturbed(sleep()));
        }

        private String[] protocol() {
            List<String> settings = new ArrayList<>(List.of(
                    "gate.stages=" + oneOf("[N2, N3]", "[N3]", "[R, N2]"),
                    "gate.resume_after=" + oneOf("0s", "3s"),
                    "gate.close_on_arousal=" + random.nextBoolean(),
                    "slow_waves.detector=" + oneOf("forecast", "threshold", "trough_peak", "sine_fit", "echt", "pll"),
                    "spindles.detector=" + oneOf("adaptive", "antony"),
                    "schedule.spacing=" + oneOf("0.25s", "1s", "2.5s"),
                    "schedule.take_turns=" + (random.nextInt(5) == 0),
                    "sounds.long={type: tone, frequency: 500Hz, duration: 1.5s, threshold: " + oneOf("20dB", "50dB")
                            + "}",
                    "volume={level: " + oneOf("30dB", "50dB")
                            + ", adapt: {up: 20dB, most_up: 40dB, watch: 1s, quiet_cues: 1}}",
                    "current={anodes: F3, cathodes: M1, peak: 2mA, "
                            + oneOf(
                                    "type: tacs, frequency: 0.9Hz, late_join: 50ms}",
                                    "type: tdcs, duration: 12s, ramp: 5s}"),
                    "conditions="));
            for (int i = random.nextInt(3); i >= 0; i--) {
                settings.add("conditions.c" + i + "={trigger: "
                        + oneOf(
                                "slow_wave, phase: 0deg",
                                "slow_wave, phase: 180deg",
                                "spindle",
                                "after_spindle_end, delay: 0s",
                                "after_spindle_start, delay: 2s, within: 5s",
                                "interval, interval: 2.5-4s",
                                "once")
                        + oneOf(", items: [pink]}", ", items: [pink, long]}", ", stimulus: current}"));
            }
            return settings.toArray(String[]::new);
        }

        private Eeg sleep() {
            double hertz = 0.6 + random.nextDouble() * 0.6;
            return (channel, s) -> (70 + 60 * Math.sin(s / 3)) * Math.cos(2 * Math.PI * hertz * s + Math.sin(s))
                    + (s % 7 < 1 ? 25 * Math.sin(2 * Math.PI * 13 * s) : 0)
                    + 3 * random.nextGaussian();
        }

        private Eeg disturbed(Eeg sleep) {
            Eeg eeg = sleep;
            for (double fromS = 20; fromS < NIGHT_S; fromS += 12 + random.nextInt(30)) {
                double durationS = oneOf(0.04, 1.0, 10.0);
                double untilS = fromS + durationS;
                Range stretch = new Range(fromS + 0.02, untilS - EPSILON);
                int kind = random.nextInt(7);
                switch (kind) {
                    case 0 -> night.at(fromS, n -> n.loop.pause(true)).at(untilS, n -> n.loop.pause(false));
                    case 1 -> night.at(fromS, n -> n.loop.stale(true)).at(untilS, n -> n.loop.stale(false));
                    case 2 -> night.at(fromS, n -> n.loop.arm(false)).at(untilS, n -> n.loop.arm(true));
                    case 3 -> night.at(fromS, n -> n.loseSamples(durationS));
                    case 4 -> eeg = eeg.except(fromS, untilS, sine(0, oneOf(Double.NaN, Double.NEGATIVE_INFINITY)));
                    case 5 -> eeg = eeg.except(fromS, untilS, sine(0, oneOf(Night.RANGE_UV, -1e30)));
                    default -> {
                        eeg = eeg.except(fromS, untilS, sine(0, 7));
                        // A flat line takes a moment to tell from a smooth wave.
                        stretch = new Range(fromS + 0.25, untilS - EPSILON);
                    }
                }
                (kind == 2 ? disarmedS : forbiddenS).add(stretch);
            }
            return eeg;
        }

        @SafeVarargs
        private <T> T oneOf(T... choices) {
            return choices[random.nextInt(choices.length)];
        }
    }

    @Test
    void noStimulusBreaksAGateASpacingOrACeiling() {
        int cues = 0;
        int bursts = 0;
        for (int seed = 0; seed < 200; seed++) {
            try {
                Trial trial = new Trial(seed);
                checkGates(trial);
                checkSpacing(trial.night);
                checkCeilings(trial.night);
                cues += trial.night.of(Event.CUE).size();
                bursts += trial.night.of(Event.BURST).size();
            } catch (AssertionError error) {
                throw new AssertionError("Seed " + seed + ": " + error.getMessage(), error);
            }
        }
        assertThat(cues).as("cues judged").isGreaterThan(2000);
        assertThat(bursts).as("bursts judged").isGreaterThan(200);
    }

    private static void checkGates(Trial trial) {
        Hypnogram scored = new Hypnogram(trial.night.spans);
        for (Stimulus stimulus : trial.night.stimuli) {
            double decidedS = stimulus.event().decidedS();
            assertThat(scored.stageAt(decidedS))
                    .isIn(trial.night.protocol.gate().stages());
            assertThat(trial.forbiddenS).as("at %s s", decidedS).noneMatch(range -> range.contains(decidedS));
            assertThat(stimulus.event().onsetS() - decidedS - trial.night.latencyS)
                    .isBetween(-EPSILON, 0.031);
            if (stimulus instanceof Stimulus.Burst) {
                assertThat(trial.disarmedS).noneMatch(range -> range.contains(decidedS));
            }
        }
    }

    private static void checkSpacing(Night night) {
        for (int i = 1; i < night.stimuli.size(); i++) {
            Event before = night.stimuli.get(i - 1).event();
            double intervalS = night.stimuli.get(i).event().onsetS() - before.onsetS() + EPSILON;
            assertThat(intervalS).isGreaterThan(night.protocol.schedule().spacingS());
            if (!night.cutShort.contains(before)) {
                assertThat(intervalS)
                        .isGreaterThan(before.durationS() + (before.type().equals(Event.BURST) ? 3 : 0));
            }
        }
    }

    private static void checkCeilings(Night night) {
        double levelDb = Double.POSITIVE_INFINITY;
        double currentS = 0;
        double chargeMc = 0;
        for (Stimulus stimulus : night.stimuli) {
            if (stimulus instanceof Stimulus.Cue cue) {
                assertThat(cue.levelDb())
                        .isLessThanOrEqualTo(Math.min(night.ceilings.levelDb(), levelDb + night.ceilings.stepDb()));
                levelDb = cue.levelDb();
                continue;
            }
            Waveform waveform = ((Stimulus.Burst) stimulus).waveform();
            double[] milliamperes = IntStream.range(0, 20_000)
                    .mapToDouble(ms -> waveform.milliamperesAt((ms + 0.5) / 1000))
                    .toArray();
            assertThat(Arrays.stream(milliamperes).map(Math::abs).max().orElseThrow())
                    .isLessThanOrEqualTo(2);
            if (waveform instanceof Waveform.Sine) {
                assertThat(Arrays.stream(milliamperes).sum() / 1000).isCloseTo(0, within(1e-4));
            }
            currentS += Arrays.stream(milliamperes).filter(value -> value != 0).count() / 1000.0;
            chargeMc += Arrays.stream(milliamperes).map(Math::abs).sum() / 1000;
        }
        assertThat(night.stimuli.size()).isLessThanOrEqualTo(night.ceilings.stimuli());
        assertThat(currentS).isLessThan(night.ceilings.currentS() + 0.05);
        assertThat(chargeMc).isLessThan(night.ceilings.chargeMc() + 0.01);
    }
}
