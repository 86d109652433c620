package org.upstate.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.agent.device.Peer.ascii;
import static org.upstate.agent.device.Peer.length;
import static org.upstate.agent.device.Peer.little;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.junit.jupiter.api.Test;
import org.upstate.agent.device.Pause;
import org.upstate.agent.source.Source.Mark;

class RdaTest extends DriverContract {
    private static final String GUID = "8E 45 58 43 96 C9 86 4C AF 4A 98 BB F6 C9 14 50";
    /** Two channels, 2000 µs apart, with resolutions of 0.5 and 0.1 µV; the second is called Aµ. */
    private static final String START = "02000000 0000000000409F40 000000000000E03F 9A9999999999B93F 467A00 41B500";

    private int block;

    @Override
    String address() throws IOException {
        return "rda://127.0.0.1:" + peer.port() + "?codepage=windows-1252";
    }

    @Override
    void greet() throws IOException {
        peer.accept();
        message(9, "0102030405");
        message(1, START);
        block = 700;
        sendFrame(0);
    }

    @Override
    void sendFrame(int uv) throws IOException {
        message(4, little(block++, 4) + "01000000 00000000" + little(Float.floatToIntBits(2f * uv), 4) + "00000000");
    }

    @Test
    void floatsAndShortsAreBothScaledAndMarkersKeepTheirPlaces() throws IOException {
        start("");
        message(10_000, "");
        String stimulus = "1E000000 01000000 01000000 FFFFFFFF" + ascii("Stimulus\0S 16\0");
        String padded = "1C000000 00000000 01000000 00000000" + ascii("Comment\0\0") + "AAAAAA";
        message(4, "BD020000 02000000 02000000 0000A041 0000C8C2 00002042 00004843" + padded + stimulus);
        message(2, "BE020000 01000000 00000000 3C00 18FC");
        assertThat(tape.await(30).uv).containsExactly(30, -100);
        assertThat(tape.await(10).uv).containsExactly(10, -10);
        assertThat(tape.story()).isEqualTo("10 20 30");
        assertThat(tape.marks)
                .containsExactly(
                        new Mark(tape.await(10).sample, "Comment", ""),
                        new Mark(tape.await(20).sample, "Stimulus", "S 16"));
        assertThat(tape.source().info().labels()).containsExactly("Fz", "Aµ");
        assertThat(tape.source().info().rateHz()).isEqualTo(500);
    }

    @Test
    void blockNumbersShowOverflowsAndRestarts() throws IOException {
        start("");
        send(1);
        block += 3;
        send(2);
        block = 0;
        send(3);
        block = 2_000_000_000;
        send(4);
        assertThat(tape.story()).isEqualTo("1 | 2 | 3 | 4");
        assertThat(tape.await(2).sample - tape.await(1).sample).isEqualTo(4);
        assertThat(tape.await(4).sample).as("a wild number is not believed").isLessThan(60 * 500);
    }

    @Test
    void afterAStopTheConnectionIsKeptAndOnlyTheSameChannelsAreTaken() throws IOException {
        start("");
        send(1);
        message(3, "");
        message(1, START);
        send(2);
        message(3, "");
        message(1, START.replace("467A", "437A"));
        tape.awaitNotice("channel 1 is Cz, not Fz");
        peer.accept();
        message(1, START.replace("409F40", "408F40"));
        tape.awaitNotice("2 channels at 1000 Hz, not 2 channels at 500 Hz");
        assertThat(tape.source().trouble()).contains("the stream has changed");
        greet();
        send(3);
        assertThat(tape.story()).isEqualTo("1 | 2 | 3");
    }

    @Test
    void keepAlivesDoNotPassForSignal() throws IOException {
        start("");
        try {
            while (tape.notices.isEmpty()) {
                message(10_000, "");
                Pause.millis(50);
            }
        } catch (IOException hungUp) {
            // As it should, and perhaps before its notice was seen.
        }
        tape.awaitNotice("its EEG has stopped");
        assertThat(tape.source().isConnected()).isFalse();
    }

    @Test
    void aMessageThatLiesAboutItsSizeIsDropped() throws IOException {
        start("");
        send(1);
        message(4, "BE020000 FFFFFF7F 00000000 0000A041 0000C8C2");
        greet();
        peer.write(GUID + "FFFFFF7F 04000000");
        greet();
        message(4, "BD020000 01000000 01000000 0000A041 0000C8C2 00000000");
        greet();
        send(2);
        assertThat(tape.story()).isEqualTo("1 | 2");
    }

    @Test
    void aRecorderThatIsOffIsNamedWithAdvice() throws IOException {
        try (Socket held = new Socket()) {
            held.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            tape = new Tape("rda://127.0.0.1:" + held.getLocalPort() + "?wait=1s");
            assertThatThrownBy(tape::source).hasMessageContaining("nothing answers; is Recorder running");
        }
    }

    private void message(int type, String body) throws IOException {
        peer.write(GUID + little(24 + length(body), 4) + little(type, 4) + body);
    }
}
