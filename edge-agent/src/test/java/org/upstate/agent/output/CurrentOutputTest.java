package org.upstate.agent.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.marker.Markers;
import org.upstate.agent.stimulus.Clip;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.agent.stimulus.Waveform;
import org.upstate.core.recording.Event;

class CurrentOutputTest implements Delivery {
    private static final double FULL_SCALE_MA = 4;
    private static final Waveform SINE = new Waveform.Sine(1.5, 1, 0, 3);

    private final List<String> fates = new CopyOnWriteArrayList<>();
    private final List<Double> ma = new ArrayList<>();
    private final List<Float> sync = new ArrayList<>();
    private SoundStream stream = open(false);

    @Test
    void theWaveformStartsAtItsFrameAtTheMeasuredScaleWithASyncPulse() {
        stream.schedule(burst(SINE), 1_000_000_000);
        playUntil(5);
        assertThat(ma.subList(0, 48_001)).containsOnly(0.0);
        assertThat(ma.get(60_000)).isCloseTo(1.5, within(0.001));
        assertThat(ma.get(84_000)).isCloseTo(-1.5, within(0.001));
        assertThat(ma.subList(192_000, ma.size())).containsOnly(0.0);
        assertThat(fates).containsExactly("started");

        float[] sampled = new float[1250];
        for (int i = 0; i < sampled.length; i++) {
            sampled[i] = -sync.get(192 * i + 70 < sync.size() ? 192 * i + 70 : 0);
        }
        assertThat(SyncPulse.find(sampled, 250, 0.8, 1.2).orElseThrow()).isCloseTo(1 - 70.0 / 48_000, within(1e-4));
        assertThat(SyncPulse.find(sampled, 250, 2, 3)).isEmpty();
    }

    @Test
    void aPauseEndsItAtAZeroCrossingWithNoNetCharge() {
        stream.schedule(burst(SINE), 1_000_000_000);
        playUntil(1.3);
        stream.cancel(Reason.PAUSED);
        assertThat(stream.fadeOut()).isFalse();
        playUntil(5);
        assertThat(ma.get(84_000)).isCloseTo(-1.5, within(0.001));
        assertThat(ma.subList(96_000, ma.size())).containsOnly(0.0);
        assertThat(ma.stream().mapToDouble(value -> value).sum() / 48_000).isCloseTo(0, within(1e-4));
        assertThat(stream.fadeOut()).isTrue();
    }

    @Test
    void shamKeepsThePulseAndTheReportButGivesNoCurrent() {
        stream = open(true);
        stream.schedule(burst(SINE), 1_000_000_000);
        playUntil(2);
        assertThat(ma.stream().distinct()).containsExactly(0.0);
        assertThat(sync).anyMatch(value -> value > 0);
        assertThat(fates).containsExactly("started");
    }

    @Test
    void aBurstAboveTheCeilingOrOverAnotherIsDropped() {
        stream.schedule(burst(new Waveform.Sine(2.5, 1, 0, 1)), 500_000_000);
        stream.schedule(burst(SINE), 1_000_000_000);
        stream.schedule(burst(SINE), 2_000_000_000);
        playUntil(3);
        assertThat(fates).containsExactly("ceiling", "started", "ceiling");
    }

    @Test
    void aStartPulseLeavesOnlyInTheRealArmAndNeverDuringABurstOrLate() throws Exception {
        try (DatagramSocket box = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            box.setSoTimeout(60_000);
            String address = "udp://127.0.0.1:" + box.getLocalPort() + "?send=code&late=10s";
            for (boolean sham : List.of(true, false)) {
                fates.clear();
                try (Output output = new TriggeredOutput(
                        sham ? Markers.openMuted(address) : Markers.open(address), 0, event -> sham ? 7 : 1, this)) {
                    Stimulus hour = burst(new Waveform.Plateau(1, 3600, 30));
                    output.schedule(hour, System.nanoTime() - 1);
                    output.schedule(hour, System.nanoTime() + 3_600_000_000_000L);
                    output.cancel(Reason.PAUSED);
                    output.schedule(hour, System.nanoTime() + 1_000_000_000);
                    while (fates.size() < 3) {
                        Thread.sleep(10);
                    }
                    output.schedule(hour, System.nanoTime() + 1_000_000_000);
                    assertThat(fates).containsExactly("late", "paused", "started", "spacing");
                }
            }
            DatagramPacket first = new DatagramPacket(new byte[8], 8);
            box.receive(first);
            assertThat(new String(first.getData(), 0, first.getLength(), UTF_8)).isEqualTo("1");
        }
    }

    private SoundStream open(boolean sham) {
        return new SoundStream(this, new CurrentTrack(FULL_SCALE_MA, 2, sham), new SyncTrack(-20));
    }

    private static Stimulus burst(Waveform waveform) {
        return new Stimulus.Burst(
                Event.span(Event.BURST, 1, waveform.durationS(), 0), waveform, new Waveform.Sine(0, 1, 0, 3));
    }

    /** A perfect card, with 40 ms in its buffer. */
    private void playUntil(double timeS) {
        while (ma.size() < timeS * Clip.RATE_HZ) {
            long played = Math.max(0, ma.size() - 1920);
            ByteBuffer period = ByteBuffer.wrap(stream.next(played, Math.round(played * 1e9 / Clip.RATE_HZ)))
                    .order(ByteOrder.LITTLE_ENDIAN);
            while (period.hasRemaining()) {
                ma.add(period.getShort() * FULL_SCALE_MA / Short.MAX_VALUE);
                sync.add((float) period.getShort());
            }
        }
    }

    @Override
    public Reason objection() {
        return null;
    }

    @Override
    public void started(Stimulus stimulus, double lateS) {
        fates.add("started");
    }

    @Override
    public void dropped(Stimulus stimulus, Reason reason) {
        fates.add(reason.word());
    }
}
