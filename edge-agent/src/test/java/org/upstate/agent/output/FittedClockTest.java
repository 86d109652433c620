package org.upstate.agent.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FittedClockTest {
    @ParameterizedTest
    @ValueSource(doubles = {-200e-6, 0, 200e-6})
    void followsDriftThroughJitterAndStalls(double drift) {
        FittedClock clock = new FittedClock();
        SplittableRandom random = new SplittableRandom(1);
        double worstS = 0;
        for (int block = 0; block < 360_000; block++) {
            double deviceS = block / 100.0;
            double stallS = Math.max(0, 3 - (deviceS + 100) % 200);
            clock.observe(deviceS, nanos(deviceS * (1 + drift) + stallS + 0.005 * random.nextExponential()));
            if (deviceS > 60) {
                worstS = Math.max(
                        worstS, Math.abs(clock.nanosAt(deviceS + 0.1) - nanos((deviceS + 0.1) * (1 + drift))) / 1e9);
            }
        }
        assertThat(worstS).isLessThan(0.0002);
        assertThat(clock.deviceSAt(clock.nanosAt(3600))).isCloseTo(3600, within(1e-8));
    }

    @Test
    void aLongBacklogLooksOldUntilItIsCaughtUpButALastingStepIsAccepted() {
        FittedClock clock = new FittedClock();
        for (int block = 0; block < 20_000; block++) {
            double deviceS = block / 100.0;
            double backlogS = deviceS < 30 ? 0 : Math.max(0, 60 - 0.9 * (deviceS - 30));
            clock.observe(deviceS, nanos(deviceS + backlogS + (deviceS < 150 ? 0 : 2)));
            if (deviceS < 150) {
                assertThat(clock.deviceSAt(nanos(deviceS))).isCloseTo(deviceS, within(0.001));
            }
        }
        assertThat(clock.deviceSAt(nanos(202))).isCloseTo(200, within(0.001));
    }

    private static long nanos(double seconds) {
        return -777_000_000_000L + Math.round(seconds * 1e9);
    }
}
