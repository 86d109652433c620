package org.upstate.agent.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.protocol.Sound;
import org.upstate.core.recording.Event;

/** Steps the stream against a perfect card that holds eight periods. */
class SoundStreamTest implements Delivery {
    private static final Clip TONE = Clip.of(new Sound(
            "tone", new Sound.Synthesised(new Sound.Partials(1000, 0, 1, 1), 0.2, 0, 0, 0), Double.NaN, 1, null));
    private static final Loudness LOUDNESS = new Loudness(80, 60);

    private final List<String> fates = new ArrayList<>();
    private final short[] played = new short[4 * Clip.RATE_HZ];
    private SoundStream stream = new SoundStream(this, new Mixer(LOUDNESS, Double.NaN, false));
    private Reason objection;
    private int written;
    private double stalledS;

    @Test
    void aCueStartsAtItsFrameAndAtItsLevel() {
        schedule(1.00125, 60);
        playUntil(2);
        assertThat(fates).containsExactly("started 0 us late");
        double gain = 0.1 / Math.sqrt(2) * Short.MAX_VALUE;
        for (int frame = 0; frame < written; frame++) {
            int within = frame - 48_060;
            double expected = within < 0 || within >= TONE.frames() ? 0 : gain * TONE.sample(within);
            assertThat((double) played[frame]).isCloseTo(expected, within(0.51));
        }
        assertThat(peak()).isCloseTo(3277, within(30));
    }

    @Test
    void shamHasTheSameFatesAndOnlyTheBackground() {
        stream = new SoundStream(this, new Mixer(LOUDNESS, 40, false));
        playUntil(2);
        short[] background = played.clone();
        written = 0;
        stream = new SoundStream(this, new Mixer(LOUDNESS, 40, true));
        schedule(1, 60);
        playUntil(2);
        assertThat(fates).containsExactly("started 0 us late");
        assertThat(peak()).isPositive();
        assertThat(Arrays.equals(played, background)).isTrue();
    }

    @Test
    void whatIsLateTooLoudCancelledOrObjectedToIsNeverHeard() {
        playUntil(1);
        schedule(0.999, 40);
        schedule(1.1, 60.1);
        playUntil(1.2);
        schedule(1.3, 40);
        stream.cancel(Reason.PAUSED);
        schedule(1.4, 40);
        objection = Reason.STALE;
        playUntil(2);
        schedule(3, 40);
        stream.end(Reason.STOPPED);
        assertThat(fates).containsExactly("late", "ceiling", "paused", "stale", "stopped");
        assertThat(peak()).isZero();
    }

    @Test
    void afterTheCardRunsDryCuesAreDroppedUntilItsClockIsFoundAgain() {
        playUntil(1);
        schedule(1.05, 40);
        schedule(1.2, 40);
        schedule(2, 40);
        stalledS = 0.1;
        playUntil(3);
        assertThat(fates).containsExactly("late", "late", "started 0 us late");
        assertThat(stream.underruns()).isOne();
        assertThat(IntStream.range(0, written)
                        .filter(frame -> played[frame] != 0)
                        .findFirst()
                        .orElseThrow())
                .isCloseTo((int) (1.9 * Clip.RATE_HZ), within(1));
    }

    @Test
    void aSlipShorterThanTheBufferIsFollowedToo() {
        playUntil(1);
        schedule(1.1, 40);
        schedule(2, 40);
        stalledS = 0.01;
        playUntil(3);
        assertThat(fates).as("a cue before the slip is certain").containsExactly("late", "started 0 us late");
        assertThat(IntStream.range(0, written)
                        .filter(frame -> played[frame] != 0)
                        .findFirst()
                        .orElseThrow())
                .isCloseTo((int) (1.99 * Clip.RATE_HZ), within(1));
    }

    private void schedule(double onsetS, double levelDb) {
        stream.schedule(
                new Stimulus.Cue(Event.at(Event.CUE, onsetS, "tone", null), TONE, levelDb), Math.round(onsetS * 1e9));
    }

    private void playUntil(double streamS) {
        while (written < streamS * Clip.RATE_HZ) {
            long position = Math.max(0, written - 8 * SoundStream.PERIOD_FRAMES);
            byte[] period = stream.next(position, Math.round(((double) position / Clip.RATE_HZ + stalledS) * 1e9));
            ByteBuffer.wrap(period)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asShortBuffer()
                    .get(played, written, SoundStream.PERIOD_FRAMES);
            written += SoundStream.PERIOD_FRAMES;
        }
    }

    private int peak() {
        return IntStream.range(0, written)
                .map(frame -> Math.abs(played[frame]))
                .max()
                .orElseThrow();
    }

    @Override
    public Reason objection() {
        return objection;
    }

    @Override
    public void started(Stimulus stimulus, double lateS) {
        fates.add("started " + Math.round(lateS * 1e6) + " us late");
    }

    @Override
    public void dropped(Stimulus stimulus, Reason reason) {
        fates.add(reason.word());
    }
}
