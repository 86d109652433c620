package org.upstate.agent.staging;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.upstate.agent.network.TestSignals;

class ArousalDetectorTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private final ArousalDetector detector = new ArousalDetector();
    private double backgroundUv;

    @Test
    void muscleIsSeenWithinASecondAndReleased() {
        play(60, timeS -> 0);

        assertThat(play(1, timeS -> random.nextGaussian(0, 15))).isPositive();
        play(4, timeS -> 0);
        assertThat(detector.active()).isFalse();
    }

    @Test
    void aBurstOfAlphaIsSeenWithinASecond() {
        play(60, timeS -> 0);

        assertThat(play(1, timeS -> 30 * Math.sin(2 * Math.PI * 9.5 * timeS))).isPositive();
    }

    @Test
    void aSlowSwingOfMovementIsSeenWithinASecond() {
        play(60, timeS -> 0);

        assertThat(play(1, timeS -> 1500 * hump(timeS))).isPositive();
    }

    @Test
    void spindlesAndKComplexesAreNotArousals() {
        play(60, timeS -> 0);
        for (double frequencyHz : new double[] {11.5, 13, 15}) {
            assertThat(play(1, timeS -> 50 * hump(timeS) * Math.sin(2 * Math.PI * frequencyHz * timeS)))
                    .isZero();
            assertThat(play(1, timeS -> -300 * hump(timeS) * Math.sin(2 * Math.PI * timeS)))
                    .isZero();
            assertThat(play(5, timeS -> 0)).isZero();
        }
    }

    @Test
    void neitherANewOffsetAfterAGapNorADeadElectrodeIsFollowedByAnArousal() {
        play(60, timeS -> 0);
        detector.restart();
        for (int i = 0; i < 30_000; i++) {
            detector.push(-5000);
        }
        detector.restart();

        assertThat(play(30, timeS -> 20_000)).isZero();
    }

    @Test
    void takesLittleOfRealSleep() throws Exception {
        double[] uv = TestSignals.recorded("nrem-hour");
        int active = 0;
        for (double value : uv) {
            detector.push(value);
            active += detector.active() ? 1 : 0;
        }

        assertThat(active / (double) uv.length).isBetween(0.001, 0.05);
    }

    private static double hump(double timeS) {
        return Math.pow(Math.sin(Math.PI * timeS), 2);
    }

    /** Plays a wave on a background that falls with frequency, and counts the samples with an arousal. */
    private int play(int seconds, DoubleUnaryOperator waveUv) {
        int active = 0;
        for (int i = 0; i < 100 * seconds; i++) {
            backgroundUv = 0.97 * backgroundUv + random.nextGaussian(0, 4);
            detector.push(backgroundUv + waveUv.applyAsDouble(i / 100.0));
            active += detector.active() ? 1 : 0;
        }
        return active;
    }
}
