package org.upstate.agent.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.upstate.agent.device.Pause;
import org.upstate.agent.source.Source;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AcquisitionTest {
    private static final long HOUR_NANOS = 3_600_000_000_000L;

    private final long later = System.nanoTime() + HOUR_NANOS;
    private final Queue<Step> steps = new ArrayDeque<>();
    private final List<String> seen = new ArrayList<>();

    private record Step(long sample, long arrivalNanos, String doubt) {}

    @Test
    void anAmplifiersBlocksKeepTheirArrivalsAndGapsAndWhatPiledUpIsDropped() {
        steps.add(new Step(40, later - 2 * HOUR_NANOS, null));
        steps.add(new Step(50, later, null));
        steps.add(new Step(100_050, later + 5, null));
        steps.add(new Step(360_050, later + 9, null));
        run(3600);
        assertThat(seen).containsExactly("0 at 0 is 1.0", "mark 0", "100000 at 5 is 1.0", "mark 100000");
    }

    @Test
    void theLoopSeesDoubtedSamplesAsMissingAndANightEndsThoughItsAmplifierHasGone() {
        steps.add(new Step(0, later, "CMS is out of range"));
        steps.add(new Step(1, later, null));
        run(0.1);
        assertThat(seen).containsExactly("0 at 0 is NaN", "mark 0", "1 at 0 is 1.0", "mark 1");
    }

    private void run(double durationS) {
        Acquisition acquisition = new Acquisition(new Scripted(), new SampleBlock(1, 1), 1, durationS);
        acquisition.onMark(mark -> seen.add("mark " + mark.sample()));
        acquisition.run(
                (block, nanos) -> {
                    assertThat(block.uv()).as("as it is recorded").containsExactly(1);
                    seen.add(block.firstSample() + " at " + (nanos - later) + " is "
                            + acquisition.trusted(block).uv()[0]);
                },
                seen::add);
    }

    /** Marks every sample, and falls silent after its last step. */
    private final class Scripted implements Source {
        private Step step;
        private Mark mark;

        @Override
        public StreamInfo info() {
            return new StreamInfo("scripted", 100, List.of(StreamInfo.Channel.named("Fz")));
        }

        @Override
        public boolean read(SampleBlock block) {
            step = steps.poll();
            if (step == null) {
                Pause.millis(10);
                block.holds(0, 0);
            } else {
                block.uv()[0] = 1;
                block.holds(step.sample, 1);
                mark = new Mark(step.sample, "Stimulus", "S  1");
            }
            return true;
        }

        @Override
        public boolean pacesItself() {
            return true;
        }

        @Override
        public long arrivalNanos() {
            return step.arrivalNanos;
        }

        @Override
        public String doubt() {
            return step.doubt;
        }

        @Override
        public Mark pollMark() {
            Mark taken = mark;
            mark = null;
            return taken;
        }

        @Override
        public void close() {}
    }
}
