package org.upstate.core.recording.simulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.Iir;
import org.upstate.core.signal.SampleBlock;

class SleeperTest {
    private static final int RATE_HZ = 100;

    @Test
    void aSeedGivesTheSameNightAtAnyRateAndChannelCount() {
        double[] few = channel(new Sleeper(3, 2, 100, Stage.N3), 1, 20);
        double[] many = channel(new Sleeper(3, 64, 1000, Stage.N3), 1, 20);
        assertThat(IntStream.range(0, few.length).mapToDouble(i -> many[10 * i]).toArray())
                .containsExactly(few, within(1e-3));
        assertThat(channel(new Sleeper(4, 2, 100, Stage.N3), 1, 20)).isNotEqualTo(few);
    }

    @Test
    void theMontageHoldsWhatThePresetsNeed() {
        assertThat(new Sleeper(1, 64, RATE_HZ, Stage.W).info().labels())
                .contains(
                        "Fp1 Fp2 Fpz Fz F3 F4 F7 F8 FC1 FC2 Cz C3 C4 CP1 CP2 CPz Pz P3 P4 Oz O1 O2 C5 C6 CP3 CP4 M1 M2 EOG1 EMG"
                                .split(" ", -1));
        assertThat(new Sleeper(1, 256, RATE_HZ, Stage.W).info().labels()).doesNotHaveDuplicates();
    }

    @Test
    void anHourHoldsEveryStage() {
        for (int seed = 0; seed < 50; seed++) {
            Cycles cycles = new Cycles(Stage.W, new SplittableRandom(seed));
            assertThat(IntStream.range(0, 3600).mapToObj(cycles::at).distinct()).containsExactly(Stage.values());
        }
    }

    @Test
    void stagesHaveTheirSignatures() {
        assertThat(rms(Stage.N3, 0, 0.5, 2)).isGreaterThan(2 * rms(Stage.N2, 0, 0.5, 2));
        assertThat(rms(Stage.N2, 1, 12, 15)).isGreaterThan(1.5 * rms(Stage.R, 1, 12, 15));
        assertThat(rms(Stage.W, 3, 8, 12)).isGreaterThan(3 * rms(Stage.N2, 3, 8, 12));
        assertThat(rms(Stage.R, 6, 0.5, 5)).isGreaterThan(1.5 * rms(Stage.N2, 6, 0.5, 5));
        assertThat(rms(Stage.R, 7, 20, 45)).isLessThan(0.2 * rms(Stage.W, 7, 20, 45));
    }

    @Test
    void ordinaryCuesEvokeATroughAndLoudOnesWake() {
        List<Event> truth = new ArrayList<>();
        Sleeper quiet = new Sleeper(1, 1, RATE_HZ, Stage.N2, truth::add);
        Sleeper loud = new Sleeper(1, 1, RATE_HZ, Stage.N2);
        for (int cue = 1; cue < 60; cue++) {
            quiet.hear(8 * cue, 45);
            loud.hear(8 * cue, 66);
        }
        double[] uv = channel(quiet, 0, 480);
        channel(loud, 0, 60);
        assertThat(IntStream.range(1, 60)
                        .mapToDouble(cue -> uv[800 * cue + 55])
                        .average()
                        .orElseThrow())
                .isLessThan(-30);
        assertThat(truth).anyMatch(event -> event.type().equals(Event.SPINDLE) && "evoked".equals(event.condition()));
        assertThat(quiet.hypnogram().spans()).extracting(Hypnogram.Span::stage).containsExactly(Stage.N2);
        assertThat(loud.hypnogram().stageAt(59)).isEqualTo(Stage.W);
    }

    @Test
    void currentSwampsTheEegAndThenFades() {
        Sleeper sleeper = new Sleeper(1, 1, RATE_HZ, Stage.N3);
        sleeper.current(2, sinceS -> sinceS < 5 ? 1.5 * Math.sin(2 * Math.PI * sinceS) : 0);
        double[] uv = channel(sleeper, 0, 15);
        assertThat(uv[225]).isGreaterThan(1500);
        assertThat(Arrays.stream(uv, 1000, 1500).map(Math::abs).max().orElseThrow())
                .isLessThan(300);
    }

    private static double rms(Stage stage, int channel, double lowHz, double highHz) {
        Iir band = Iir.bandPass(2, lowHz, highHz, RATE_HZ);
        return Math.sqrt(Arrays.stream(channel(new Sleeper(1, 8, RATE_HZ, stage), channel, 150))
                .map(uv -> Math.pow(band.step(uv), 2))
                .average()
                .orElseThrow());
    }

    private static double[] channel(Sleeper sleeper, int channel, int seconds) {
        SampleBlock block = new SampleBlock(sleeper.info().channels().size(), (int)
                (seconds * sleeper.info().rateHz()));
        sleeper.fill(block, block.capacityFrames());
        return IntStream.range(0, block.frames())
                .mapToDouble(frame -> block.uv()[frame * block.channels() + channel])
                .toArray();
    }
}
