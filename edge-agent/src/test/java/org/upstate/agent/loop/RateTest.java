package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.Iir;
import org.upstate.core.signal.SampleBlock;

/** One night, as amplifiers of four rates would give it, against its detections at 1000 Hz. */
class RateTest {
    private static final int NIGHT_S = 1500;
    private static final double[] UV = new double[NIGHT_S * 1000];
    private static Night fastest;

    @BeforeAll
    static void record() {
        SampleBlock block = new SampleBlock(1, UV.length);
        new Sleeper(5, 1, 1000, Stage.N1).fill(block, UV.length);
        java.util.Arrays.setAll(UV, i -> block.uv()[i]);
        Iir.lowPass(8, 42, 1000).zeroPhase(UV, UV.length);
        fastest = at(1000);
    }

    private static Night at(int rateHz) {
        return new Night("so-up")
                .channels("Fz")
                .rate(rateHz)
                .unscored()
                .run(NIGHT_S, (channel, s) -> UV[(int) Math.round(s * 1000)]);
    }

    /** The share of both nights' events that have a twin in the other. */
    private static double agreement(List<Event> these, List<Event> those, double withinS) {
        assertThat(those).hasSizeGreaterThan(50);
        long twins = these.stream()
                .filter(one -> those.stream().anyMatch(other -> Math.abs(one.onsetS() - other.onsetS()) <= withinS))
                .count();
        return 2.0 * twins / (these.size() + those.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 250, 500})
    void theSameNightGivesTheSameDetections(int rateHz) {
        Night slower = at(rateHz);
        double cues = agreement(slower.of(Event.CUE), fastest.of(Event.CUE), 0.03);
        double spindles = agreement(slower.of(Event.SPINDLE), fastest.of(Event.SPINDLE), 0.03);
        double waves = agreement(slower.of(Event.SLOW_WAVE), fastest.of(Event.SLOW_WAVE), 0.03);
        double gate = IntStream.range(0, NIGHT_S)
                .map(s -> (slower.verdictAt(s).reason() == null)
                                == (fastest.verdictAt(s).reason() == null)
                        ? 1
                        : 0)
                .average()
                .orElseThrow();
        assertThat(cues).isGreaterThan(rateHz == 100 ? 0.7 : 0.85);
        assertThat(spindles).isGreaterThan(0.95);
        assertThat(waves).isGreaterThan(0.95);
        assertThat(gate).isGreaterThan(0.98);
    }
}
