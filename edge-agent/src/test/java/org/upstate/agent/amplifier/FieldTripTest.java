package org.upstate.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.upstate.agent.device.Peer.ascii;
import static org.upstate.agent.device.Peer.length;
import static org.upstate.agent.device.Peer.little;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.upstate.agent.source.Source.Mark;

class FieldTripTest extends DriverContract {
    /** A chunk of an unknown type, the names, and resolutions of 0.5 and 2. */
    private static final String CHUNKS = "63000000 01000000 FF" + "01000000 06000000 467A00 437A00"
            + "03000000 10000000 000000000000E03F 0000000000000040";

    private int samples;

    @Override
    String address() throws IOException {
        return "fieldtrip://127.0.0.1:" + peer.port() + "?unit=uV";
    }

    @Override
    void greet() throws IOException {
        peer.accept();
        peer.expect("0100 0102 00000000");
        samples = 1000;
        reply("0402", "02000000 E8030000 05000000 00007A43 06000000" + little(length(CHUNKS), 4) + CHUNKS);
        sendFrame(0);
    }

    @Override
    void sendFrame(int uv) throws IOException {
        offer(1, 5);
        reply("0402", "02000000 01000000 06000000 04000000" + little(2L * uv, 2) + "0000");
    }

    @Test
    void everyDataTypeIsScaledAndEventsBecomeMarkers() throws IOException {
        start("");
        offer(2, 7);
        reply("0402", "02000000 02000000 09000000 10000000 0000A041 0000C8C2 00002042 00004843");
        peer.expect("0100 0302 08000000 05000000 06000000");
        reply(
                "0402",
                "00000000 03000000 07000000 01000000 EA030000 00000000 00000000 07000000" + ascii("TTL") + "2A000000"
                        + "00000000 04000000 00000000 02000000 E9030000 00000000 00000000 06000000" + ascii("noteup"));
        String[] types = {
            "01 C8 00", "02 40 9C 0000", "05 9C 00", "07 C4FFFFFF 00000000", "0A 0000000000005940" + "00".repeat(8)
        };
        for (String typed : types) {
            offer(1, 7);
            String values = typed.substring(2);
            reply("0402", "02000000 01000000" + typed.substring(0, 2) + "000000" + little(length(values), 4) + values);
        }
        tape.await(50);
        assertThat(tape.story()).isEqualTo("10 20 100 20000 -50 -30 50");
        assertThat(tape.await(10).uv).containsExactly(10, -200);
        assertThat(tape.marks)
                .containsExactly(
                        new Mark(tape.await(20).sample, "TTL", "42"), new Mark(tape.await(10).sample, "note", "up"));
        assertThat(tape.source().info().labels()).containsExactly("Fz", "Cz");
        assertThat(tape.source().info().rateHz()).isEqualTo(250);
    }

    @Test
    void expiredSamplesAreAGapAndAFallingCountIsARestart() throws IOException {
        start("");
        send(1);
        offer(100, 5);
        reply("0502", "");
        send(2);
        expectWait();
        reply("0404", "03000000 00000000");
        peer.accept();
        peer.expect("0100 0102 00000000");
        reply("0502", "");
        greet();
        send(3);
        assertThat(tape.story()).isEqualTo("1 | 2 | 3");
        assertThat(tape.await(2).sample - tape.await(1).sample).isEqualTo(101);
        assertThat(String.join("\n", tape.notices)).contains("has started again", "has no header yet");
    }

    /** Answers the wait with so many new samples, and expects to be asked for exactly those. */
    private void offer(int count, int events) throws IOException {
        expectWait();
        reply("0404", little(samples + count, 4) + little(events, 4));
        peer.expect("0100 0202 08000000" + little(samples, 4) + little(samples + count - 1, 4));
        samples += count;
    }

    private void expectWait() throws IOException {
        peer.expect("0100 0204 0C000000" + little(samples, 4) + "FFFFFFFF 32000000");
    }

    private void reply(String command, String body) throws IOException {
        peer.write("0100" + command + little(length(body), 4) + body);
    }
}
