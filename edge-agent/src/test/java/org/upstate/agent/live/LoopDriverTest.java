package org.upstate.agent.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;

class LoopDriverTest {
    private static final long HOUR_NANOS = 3_600_000_000_000L;

    private final Sleeper sleeper = new Sleeper(3, 1, 100, Stage.N3);
    private final SampleBlock block = new SampleBlock(1, 1);
    private Door door;
    private LoopDriver driver;

    @Test
    void oldSamplesCloseTheGate() throws IOException {
        open(true);
        feed(60, System.nanoTime() - HOUR_NANOS);
        assertThat(driver.status().closedBecause()).isEqualTo("stale");
        assertThat(door.events)
                .anyMatch(event -> event.type().equals(Event.WITHHELD) && "stale".equals(event.reason()));
        assertThat(door.stimuli()).isZero();
    }

    @Test
    void theServerCannotLiftTheBedsidesPause() throws IOException {
        open(false);
        door.pauseAtBedside(true);
        door.pauseFromServer(false);
        feed(60, 0);
        assertThat(door.stimuli()).isZero();
        door.pauseFromServer(true);
        door.pauseAtBedside(false);
        feed(60, 0);
        assertThat(door.stimuli()).isPositive();
    }

    @Test
    void aFaultElsewhereEndsStimulationButNotStaging() throws IOException {
        open(false);
        door.shut("the disk is full");
        feed(60, 0);
        assertThat(door.stimuli()).isZero();
        assertThat(driver.status().closedBecause()).isEqualTo("stopped");
        assertThat(driver.status().stage()).isEqualTo(Stage.N3);
        assertThat(door.events)
                .filteredOn(event -> event.type().equals(Event.STOP))
                .extracting(Event::reason)
                .containsExactly("fault");
    }

    @Test
    void anErrorInTheLoopShutsTheDoorAndGoesNoFurther() throws IOException {
        open(false);
        driver.command(loop -> {
            throw new StackOverflowError();
        });
        feed(60, 0);
        assertThat(door.fault()).contains("StackOverflowError");
        assertThat(door.stimuli()).isZero();
        assertThat(driver.status().timeS()).isGreaterThan(59);
    }

    @Test
    void aStepWithoutAnEventAllocatesNothing() throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        open(false);
        feed(120, 0);
        int allocating = 0;
        for (int sample = 0; sample < 6000; sample++) {
            sleeper.fill(block, 1);
            long before = threads.getCurrentThreadAllocatedBytes();
            driver.step(block, block.firstSample() * 10_000_000);
            allocating += threads.getCurrentThreadAllocatedBytes() > before ? 1 : 0;
            if (sample == 0) {
                door.events.clear();
            }
        }
        // A cue allocates when it is decided and when it starts; a wave, when it is seen and when it is confirmed.
        assertThat(allocating).isLessThanOrEqualTo(2 * door.events.size() + 10).isLessThan(300);
    }

    private void open(boolean realTime) throws IOException {
        door = new Door(realTime, false, null);
        LoopSettings settings = new LoopSettings(null, null, 0.05, 1, Ceilings.DEFAULT, Runnable::run);
        driver = new LoopDriver(Protocol.load("so-up", List.of()), sleeper.info(), settings, door, realTime);
    }

    private void feed(int seconds, long startNanos) {
        for (int sample = 0; sample < 100 * seconds; sample++) {
            sleeper.fill(block, 1);
            driver.step(block, startNanos + block.firstSample() * 10_000_000);
        }
    }
}
