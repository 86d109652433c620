package org.upstate.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.upstate.agent.device.Eventually;
import org.upstate.agent.device.Peer;

/** What every driver must do. Each test class writes its amplifier's bytes itself, and never uses the emulator. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class DriverContract {
    final Peer peer = new Peer();
    Tape tape;

    /** With at least one setting. */
    abstract String address() throws IOException;

    /** Takes the driver's next connection, and sends zeros until the driver must believe them. */
    abstract void greet() throws IOException;

    /** Sends the next frame, with this many microvolts in its first channel. */
    abstract void sendFrame(int uv) throws IOException;

    /** Sends nonsense where a frame belongs, and does what the driver needs to go on. */
    void garble() throws IOException {
        peer.write("DEADBEEF 13579BDF 0BADF00D 7F41E255".repeat(4));
        greet();
    }

    void restart() throws IOException {
        peer.hangUp();
        Eventually.holds(() -> !tape.source().isConnected());
        greet();
    }

    /** Frames sent by hand keep no pace, so lateness must not count as a loss. */
    final void open(String settings) throws IOException {
        tape = new Tape(address() + settings + "&slack=5s&wait=40s");
    }

    final void start(String settings) throws IOException {
        open(settings);
        greet();
        tape.source();
    }

    final void send(int... values) throws IOException {
        for (int uv : values) {
            sendFrame(uv);
        }
        tape.await(values[values.length - 1]);
    }

    @AfterEach
    void closeBothEnds() throws IOException {
        try (peer) {
            tape.close();
        }
    }

    @Test
    void packetsMayBeSplitAnywhere() throws IOException {
        peer.split();
        start("");
        send(1, -2, 3, -400);
        assertThat(tape.story()).isEqualTo("1 -2 3 -400");
        assertThat(tape.source().pacesItself()).isTrue();
    }

    @Test
    void garbageBecomesAGapAndNeverSignal() throws IOException {
        start("");
        send(1, 2, 3);
        garble();
        send(4, 5, 6);
        assertThat(tape.story()).isEqualTo("1 2 3 | 4 5 6");
    }

    @Test
    void aStallBecomesAGapAsLongAsTheSilence() throws IOException {
        start("");
        send(1, 2, 3);
        tape.awaitNotice("nothing came");
        assertThat(tape.source().isConnected()).isFalse();
        greet();
        send(4, 5, 6);
        assertThat(tape.story()).isEqualTo("1 2 3 | 4 5 6");
        double numberedS = (tape.await(4).sample - tape.await(3).sample)
                / tape.source().info().rateHz();
        assertThat(numberedS).isGreaterThan(1.8);
        assertThat(tape.source().isConnected()).isTrue();
        assertThat(tape.notices).last().asString().endsWith("samples are coming again");
    }

    @Test
    void aRestartBecomesAGap() throws IOException {
        start("");
        send(1, 2, 3);
        restart();
        send(4, 5, 6);
        assertThat(tape.story()).isEqualTo("1 2 3 | 4 5 6");
    }
}
