package org.upstate.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.agent.output.FittedClock;

/** An amplifier at 250 Hz with packets of 5 frames, on a clock that the test turns. */
class TimelineTest {
    private static final int FRAMES = 5;

    private final Random random = new Random(1);
    private final List<Long> gaps = new ArrayList<>();
    private final FittedClock clock = new FittedClock();
    private Timeline timeline;
    private double driftPpm;
    private long taken;
    private long delivered;
    private long next;
    private double lastArrivalS;

    @ParameterizedTest
    @CsvSource({"0,200", "0,-200", "1,200", "1,-200", "256,200", "256,-200", "1,5000", "1,-5000"})
    void aNightOfDriftAndJitterHasNoGap(int blindFrames, double ppm) {
        open(blindFrames);
        driftPpm = ppm;
        run(8 * 3600);
        assertThat(gaps).isEmpty();
        assertThat(delivered).isEqualTo(taken);
    }

    @Test
    void aStallWhoseBacklogArrivesLosesNothing() {
        open(Feed.UNCOUNTED);
        run(10);
        lastArrivalS += 1.5;
        run(10);
        assertThat(gaps).isEmpty();
        assertThat(delivered).isEqualTo(taken);
    }

    @Test
    void aBacklogThatCatchesUpSlowlyLosesNothing() {
        open(Feed.UNCOUNTED);
        run(10);
        lastArrivalS += 1.5;
        for (int packet = 0; packet < 400; packet++) {
            lastArrivalS += 0.015;
            run(0.02);
        }
        assertThat(gaps).isEmpty();
        assertThat(delivered).isEqualTo(taken);
    }

    @Test
    void burstsEverySecondLoseNothing() {
        open(256);
        for (int burst = 1; burst <= 60; burst++) {
            lastArrivalS = burst;
            run(1);
        }
        assertThat(gaps).isEmpty();
        assertThat(delivered).isEqualTo(taken);
    }

    @Test
    void samplesThatNeverComeAreAGapInTheRightPlace() {
        open(Feed.UNCOUNTED);
        run(10);
        long before = delivered;
        taken += 75;
        run(0.5);
        assertThat(delivered).as("held while in doubt").isEqualTo(before);
        run(2);
        assertThat(gaps).singleElement().satisfies(gap -> assertThat(gap).isCloseTo(75, within(1L)));
    }

    @Test
    void theClockShowsWhatAWrappedCounterCannot() {
        open(256);
        run(10);
        taken += 256 + 20;
        timeline.lost(20);
        run(3);
        assertThat(gaps).containsExactly(276L);
    }

    @Test
    void afterAnOutageSamplesKeepTheirTimes() {
        open(Feed.COUNTED);
        run(10);
        timeline.interrupt();
        taken += 250 * 600;
        run(1);
        assertThat(gaps).hasSize(1);
        assertThat(next).isCloseTo(taken, within(6L));
    }

    @ParameterizedTest
    @ValueSource(doubles = {200, -200, 5000, -5000})
    void theLoopsClockFollowsDriftAndIsRightAgainSoonAfterAnOutage(double ppm) {
        open(Feed.COUNTED);
        driftPpm = ppm;
        run(300);
        assertThat(clockErrorS()).isLessThan(0.001);
        timeline.interrupt();
        taken += 250 * 600;
        // The gate stays closed for two seconds after a gap.
        run(2);
        for (int second = 0; second < 200; second++) {
            assertThat(clockErrorS()).as("%d s later", second).isLessThan(0.002);
            run(1);
        }
    }

    @Test
    void aLossTooShortToSeeIsNotTakenForASteepDrift() {
        open(Feed.UNCOUNTED);
        run(12);
        taken += 20;
        run(12);
        for (int second = 0; second < 30; second++) {
            assertThat(clockErrorS()).as("%d s later", second).isLessThan(0.002);
            run(1);
        }
    }

    @Test
    void aWrongRateIsNoticedButAStallIsNot() {
        RateWatch watch = new RateWatch(512);
        long nanos = 0;
        for (int packet = 0; packet < 1280; packet++) {
            nanos += 1_000_000_000 / 128;
            watch.saw(4, packet > 250 && packet < 500 ? 500L * 1_000_000_000 / 128 : nanos);
            assertThat(watch.complaint()).isNull();
        }
        for (int packet = 0; packet < 1280; packet++) {
            nanos += 1_000_000_000 / 128;
            watch.saw(16, nanos);
        }
        assertThat(watch.complaint()).startsWith("about 2048 samples come each second, not 512");
    }

    private void open(int blindFrames) {
        timeline = new Timeline(250, blindFrames, 0.1, packet -> {
            if (packet.firstSample != next) {
                gaps.add(packet.firstSample - next);
            }
            clock.observe(packet.firstSample / 250.0, (packet.firstSample + FRAMES) / 250.0, packet.arrivalNanos);
            next = packet.firstSample + packet.frames;
            delivered += packet.frames;
        });
    }

    /** How far off the loop's clock is about when the newest sample was taken. */
    private double clockErrorS() {
        return Math.abs(clock.nanosAt(next / 250.0) / 1e9 - taken / 250.0 / (1 + driftPpm / 1e6));
    }

    /** Each packet is 0 to 20 ms late, and none overtakes. */
    private void run(double seconds) {
        for (long packet = 0; packet < Math.round(seconds * 250 / FRAMES); packet++) {
            taken += FRAMES;
            lastArrivalS = Math.max(lastArrivalS, taken / 250.0 / (1 + driftPpm / 1e6) + 0.02 * random.nextDouble());
            timeline.add(new Packet(new float[0], FRAMES, Math.round(lastArrivalS * 1e9), List.of(), null));
        }
    }
}
