package org.upstate.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.upstate.agent.device.Peer.ascii;
import static org.upstate.agent.device.Peer.big;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CytonTest extends DriverContract {
    private static final String BOARD = "OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n";
    private static final String DAISY = BOARD + "On Daisy ADS1299 Device ID: 0x3E\n";

    @TempDir
    Path folder;

    private String banner = BOARD;
    private String commands;
    private int counter;

    @BeforeEach
    void plugIn() throws IOException {
        peer.plugIn(folder.resolve("dongle"));
    }

    @Override
    String address() {
        return "cyton:" + folder.resolve("dongle") + "?labels=Fz";
    }

    @Override
    void greet() throws IOException {
        commands = peer.readThrough("v");
        peer.write(ascii(banner + "Firmware: v3.1.2\n$$$"));
        commands += peer.readThrough("b");
        counter = 0;
        for (int i = 0; i < 3; i++) {
            sendFrame(0);
        }
    }

    @Override
    void sendFrame(int uv) throws IOException {
        peer.write(packet(uv));
    }

    /** A packet that lost its middle, among bytes that look like starts and stops. */
    @Override
    void garble() throws IOException {
        peer.write(packet(999).substring(0, 30) + "A0 C0 A0 07" + "A0".repeat(20) + "C0");
    }

    @Override
    void restart() throws IOException {
        peer.hangUp();
        tape.awaitNotice("");
        plugIn();
        greet();
    }

    @Test
    void valuesAreSignedBigEndianAndScaledByTheGain() throws IOException {
        start("");
        assertThat(commands).isEqualTo("svb");
        peer.write("A0 03 00AEC3 7FFFFF 800000 FFFFFF 000001 A0A0A0 C0C0C0 000000 5801 0000A0C0 C4");
        assertThat(tape.await(1000).uv)
                .startsWith(new float[] {999.995f, 187_500, -187_500.02f, -0.02235f, 0.02235f}, within(0.001f));
        assertThat(tape.source().info().labels()).startsWith("Fz", "Ch2").hasSize(8);
        assertThat(tape.source().info().rateHz()).isEqualTo(250);
        tape.close();
        peer.expect(ascii("s"));
    }

    @Test
    void anotherGainIsSetOnEachChannelAndADaisyCanBeLeftOut() throws IOException {
        banner = DAISY;
        start("&gain=12&daisy=no");
        assertThat(commands).startsWith("svcx1050110Xx2050110X").endsWith("x8050110Xb");
        sendFrame(50);
        assertThat(tape.await(100).uv).hasSize(8);
    }

    @Test
    void theCounterShowsLossesAcrossItsWrap() throws IOException {
        start("");
        send(1);
        counter = 200;
        send(2, 3, 4);
        counter = 254;
        send(5, 6, 7);
        assertThat(tape.story()).isEqualTo("1 | 2 3 4 | 5 6 7");
        assertThat(tape.await(7).sample - tape.await(1).sample).isEqualTo(256 - 3);
    }

    @Test
    void aDaisysPacketsArePairedAndAHalfPairIsDropped() throws IOException {
        banner = DAISY;
        start("");
        peer.write(packet(1) + packet(-1) + packet(99));
        counter++;
        peer.write(packet(2) + packet(-2) + packet(3) + packet(-3));
        counter = 254;
        peer.write(packet(-99) + packet(4) + packet(-4) + packet(5) + packet(-5));
        tape.await(5);
        assertThat(tape.story()).isEqualTo("1 | 2 3 | 4 5");
        assertThat(tape.await(4).uv).hasSize(16);
        assertThat(tape.await(4).uv[8]).isCloseTo(-4, within(0.02f));
        assertThat(tape.await(2).sample - tape.await(1).sample).isEqualTo(2);
        assertThat(tape.await(4).sample - tape.await(1).sample).isEqualTo(126);
        assertThat(tape.source().info().rateHz()).isEqualTo(125);
    }

    @Test
    void aBoardOutOfReachIsTriedAgainAndAMissingDaisyIsRefused() throws IOException {
        open("&daisy=yes");
        peer.readThrough("v");
        peer.write(ascii("Failure: Communications timeout - Device failed to poll Host$$$"));
        peer.readThrough("v");
        peer.write(ascii(BOARD + "$$$"));
        assertThatThrownBy(tape::source).hasMessageEndingWith("the board reports no Daisy");
    }

    private String packet(int uv) {
        return "A0" + big(counter++, 1) + big(Math.round(uv / 0.0223517445), 3) + "00".repeat(27) + "C0";
    }
}
