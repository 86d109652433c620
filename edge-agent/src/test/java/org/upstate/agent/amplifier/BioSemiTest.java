package org.upstate.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.agent.device.Peer.little;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.upstate.agent.source.Source.Mark;
import org.upstate.core.BadInputException;

class BioSemiTest extends DriverContract {
    /** A Mk2 in speed mode 4 with CMS in range; the upper trigger inputs float high. */
    private static final String GOOD = "00FF98";
    /** At 14,000 and 15,000 µV. */
    private static final String MASTOIDS = "00D606 005307";

    private String reference = "M1,M2";

    @Override
    String address() throws IOException {
        return "biosemi://127.0.0.1:" + peer.port() + "?rate=512&channels=3&labels=Fz,2:M1,M2&reference=" + reference;
    }

    @Override
    void greet() throws IOException {
        peer.accept();
        peer.write(frame(0, GOOD).repeat(32));
    }

    @Override
    void sendFrame(int uv) throws IOException {
        peer.write(frame(uv, GOOD));
    }

    @Test
    void valuesAreSignedLittleEndianThirtySecondsOfAMicrovolt() throws IOException {
        reference = "none";
        start("");
        peer.write("200000 FFFF7F 000080" + GOOD + "C0FFFF 010000 FFFFFF" + GOOD);
        assertThat(tape.await(-2).uv).containsExactly(-2, 0.03125f, -0.03125f);
        assertThat(tape.await(1).uv).containsExactly(1, 8_388_607 / 32f, -262_144);
    }

    @Test
    void theMeanOfTheReferenceIsSubtractedButClippingStaysVisible() throws IOException {
        start("");
        send(7);
        assertThat(tape.await(7).uv).containsExactly(7, -500, 500);
        peer.write("FFFF7F" + MASTOIDS + GOOD);
        assertThat((double) tape.await(262_144).uv[0])
                .isEqualTo(tape.source().info().channels().get(0).highestUv());
        peer.write("000000 000080 000000" + GOOD);
        assertThat(tape.await(131_072).doubt).isEqualTo("a reference channel is clipped");
    }

    @Test
    void aSingleReferenceIsLeftOut() throws IOException {
        reference = "m1";
        start("");
        sendFrame(7);
        assertThat(tape.await(507).uv).containsExactly(507, 1000);
        assertThat(tape.source().info().labels()).containsExactly("Fz", "M2");
    }

    @Test
    void theStatusChannelGivesTriggersCmsAndBattery() throws IOException {
        start("");
        peer.write(frame(1, "05FF98") + frame(2, "05FE99") + frame(3, "C8FF98") + frame(4, GOOD));
        assertThat(tape.await(4).doubt).isNull();
        assertThat(tape.marks)
                .containsExactly(
                        new Mark(tape.await(1).sample, "Stimulus", "S  5"),
                        new Mark(tape.await(3).sample, "Stimulus", "S200"));
        peer.write(frame(5, "00FF88"));
        assertThat(tape.await(5).doubt).isEqualTo("CMS is out of range");
        peer.write(frame(6, "00FFD8"));
        assertThat(tape.await(6).doubt).isNull();
        assertThat(tape.source().trouble()).isEqualTo("the battery is low");
        assertThat(tape.story()).isEqualTo("1 2 3 4 5 6");
    }

    @Test
    void aWrongChannelCountIsRefused() throws IOException {
        open("");
        peer.accept();
        peer.write(("00D606" + frame(0, GOOD)).repeat(32));
        assertThatThrownBy(tape::source)
                .hasCauseInstanceOf(BadInputException.class)
                .hasMessageContaining("is not 3 channels and a status channel");
    }

    private static String frame(int uv, String status) {
        return little((14_500 + uv) * 32L, 3) + MASTOIDS + status;
    }
}
