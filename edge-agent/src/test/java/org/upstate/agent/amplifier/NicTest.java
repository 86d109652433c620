package org.upstate.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.agent.device.Peer.big;
import static org.upstate.agent.device.Peer.little;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.upstate.agent.source.Source.Mark;

class NicTest extends DriverContract {
    private long stampMs = 1_700_000_000_000L;

    @Override
    String address() throws IOException {
        return "nic://127.0.0.1:" + peer.port() + "?channels=2&marker=yes&stamp=ms";
    }

    @Override
    void greet() throws IOException {
        peer.accept();
        zeros(50);
    }

    @Override
    void sendFrame(int uv) throws IOException {
        peer.write(little(uv * 1000L, 4) + "00000000 00000000" + stamp());
    }

    @Test
    void nanovoltsMarkersAndRegularStampsAreRead() throws IOException {
        start("");
        zeros(1000);
        peer.write("10270000 0CFEFFFF 2C010000" + stamp());
        stampMs += 6;
        send(11);
        assertThat(tape.await(10).uv).containsExactly(10, -0.5f);
        assertThat(tape.marks).containsExactly(new Mark(tape.await(10).sample, "Stimulus", "S300"));
        assertThat(tape.await(11).sample - tape.await(10).sample).isEqualTo(4);
    }

    @Test
    void theWrongByteOrderIsRefusedAndTheRightOneIsASetting() throws IOException {
        String address = "nic://127.0.0.1:" + peer.port() + "?channels=1&slack=5s";
        StringBuilder wave = new StringBuilder();
        for (int i = 0; i < 50; i++) {
            wave.append(big(Math.round(40_000 * Math.sin(i / 9.0)), 4));
        }
        tape = new Tape(address);
        peer.accept();
        peer.write(wave.toString());
        assertThatThrownBy(tape::source).hasMessageEndingWith("or try order=big");

        tape = new Tape(address + "&order=big&unit=uV");
        peer.accept();
        peer.write(wave.toString());
        tape.source();
        peer.write("00000102");
        assertThat(tape.await(258).uv).containsExactly(258);
    }

    private void zeros(int frames) throws IOException {
        StringBuilder hex = new StringBuilder();
        for (int i = 0; i < frames; i++) {
            hex.append("00".repeat(12)).append(stamp());
        }
        peer.write(hex.toString());
    }

    private String stamp() {
        stampMs += 2;
        return little(stampMs, 8);
    }
}
