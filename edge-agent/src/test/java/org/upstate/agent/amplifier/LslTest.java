package org.upstate.agent.amplifier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.agent.device.Peer.ascii;
import static org.upstate.agent.device.Peer.little;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.upstate.agent.device.Daemon;

/** The driver is told this sender's own port on loopback, so nothing else is asked. */
class LslTest extends DriverContract {
    private static final String STAMP = "02 C9 76 BE 9F 0C 24 FE 40";
    private static final String PATTERNS = STAMP + "00 00 80 40 00 00 A0 C0" + STAMP + "00 00 00 40 00 00 40 C0";
    private static final String OK =
            "LSL/110 200 OK\r\nUID: u-1\r\nByte-Order: 0\r\nData-Protocol-Version: 110\r\n\r\n";
    private static final double CLOCK_AHEAD_S = 5000;

    private DatagramSocket service;
    private int dataPort;
    private volatile String format = "float32";
    private volatile boolean answersProbes = true;
    private String channels = channel("Fz", "microvolts") + channel("Cz", "mV");

    @BeforeEach
    void answerSearchesAndProbes() throws IOException {
        dataPort = peer.port();
        service = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        Daemon.start("service", () -> {
            while (true) {
                DatagramPacket asked = new DatagramPacket(new byte[1000], 1000);
                service.receive(asked);
                String[] lines = new String(asked.getData(), 0, asked.getLength(), UTF_8).split("\r\n", -1);
                if (lines[0].equals("LSL:shortinfo") && lines[1].equals("session_id='default'")) {
                    String[] portAndId = lines[2].split(" ", -1);
                    reply(portAndId[1] + "\r\n<info><name>", Integer.parseInt(portAndId[0]));
                    reply(portAndId[1] + "\r\n" + xml(""), Integer.parseInt(portAndId[0]));
                } else if (lines[0].equals("LSL:timedata") && answersProbes) {
                    reply(" " + lines[1] + " " + nowS() + " " + nowS(), asked.getPort());
                }
            }
        });
    }

    @AfterEach
    void stopAnswering() {
        service.close();
    }

    @Override
    String address() {
        return "lsl://my amp?port=" + service.getLocalPort();
    }

    @Override
    void greet() throws IOException {
        subscribe(ascii(OK) + PATTERNS);
        sendFrame(0);
    }

    @Override
    void sendFrame(int uv) throws IOException {
        peer.write(stamp(nowS()) + values(uv));
    }

    @Test
    void samplesAreDatedByTheirStampsOnOurClockAndScaledByTheirUnits() throws IOException {
        start("");
        long takenNanos = System.nanoTime() - 700_000_000;
        peer.write(stamp(takenNanos / 1e9 + CLOCK_AHEAD_S) + "00002041 0000003F");
        assertThat(tape.await(10).uv).containsExactly(10, 500);
        assertThat(tape.await(10).arrivalNanos - takenNanos).isBetween(-50_000_000L, 50_000_000L);
        assertThat(tape.source().info().labels()).containsExactly("Fz", "Cz");
    }

    @Test
    void countedStampsShowEvenOneLostSample() throws IOException {
        start("");
        double firstS = nowS();
        peer.write(stamp(firstS) + values(0) + ("01" + values(0)).repeat(200) + "01" + values(1));
        peer.write(stamp(firstS + 2.03) + values(2) + "01" + values(3));
        tape.await(3);
        assertThat(tape.story()).isEqualTo("1 | 2 3");
        assertThat(tape.await(2).sample - tape.await(1).sample).isEqualTo(2);
    }

    @Test
    void aBigEndianSenderOfShortsWithNoClockServiceIsRead() throws IOException {
        format = "int16";
        channels = "";
        answersProbes = false;
        open("&unit=uV");
        String stamp = "02 40 FE 24 0C 9F BE 76 C9";
        subscribe(ascii(OK.replace("Order: 0", "Order: 4321")) + stamp + "0105 FEFA" + stamp + "0103 FEFC"
                + "01 0000 0000");
        tape.source();
        peer.write("01 0102 FFFE");
        assertThat(tape.await(258).uv).containsExactly(258, -2);
        assertThat(tape.notices).singleElement().asString().contains("answers no time probes");
    }

    @Test
    void microvoltsAreNeverAssumed() throws IOException {
        channels = channel("Fz", "") + channel("Cz", "");
        open("");
        describe();
        assertThatThrownBy(tape::source).hasMessageContaining("add unit=uV");
        channels = channel("Fz", "uV") + channel("AccX", "g");
        start("");
        assertThat(tape.source().info().labels()).containsExactly("Fz");
        assertThat(tape.notices).singleElement().asString().endsWith("no voltage: AccX");
    }

    @Test
    void refusalsOldEncodingsAndWrongPatternsAreNamed() throws IOException {
        start("");
        peer.hangUp();
        subscribe(ascii("LSL/110 404 Not found"));
        subscribe(ascii(OK.replace("Version: 110", "Version: 100")));
        subscribe(ascii(OK) + PATTERNS.replace("A0 C0", "A0 40"));
        tape.awaitNotice("test pattern is wrong");
        assertThat(String.join("\n", tape.notices)).contains("has started again", "protocol 1.00");
    }

    @Test
    void aWrongNameListsTheRightOnes() {
        tape = new Tape("lsl://other?wait=2s&port=" + service.getLocalPort());
        assertThatThrownBy(tape::source).hasMessageEndingWith("no such stream answers at 127.0.0.1; there are My Amp");
    }

    private void describe() throws IOException {
        peer.accept();
        peer.expect(ascii("LSL:fullinfo\r\n"));
        peer.write(ascii(xml("<channels>" + channels + "</channels>")));
        peer.hangUp();
    }

    private void subscribe(String answer) throws IOException {
        describe();
        peer.accept();
        assertThat(peer.readThrough("\r\n\r\n"))
                .startsWith("LSL:streamfeed/110 u-1\r\n")
                .contains("Has-IEEE754-Floats: 1\r\n", "Max-Buffer-Length: 36000\r\n")
                .doesNotContain("Value-Size");
        peer.write(answer);
    }

    private String xml(String desc) {
        return "<?xml version=\"1.0\"?><info><uid>u-1</uid><name>My Amp</name><type>EEG</type>"
                + "<channel_count>2</channel_count><nominal_srate>100.0000000000000</nominal_srate><source_id>s</source_id>"
                + "<channel_format>" + format + "</channel_format><v4address/><v4data_port>" + dataPort
                + "</v4data_port><v4service_port>" + service.getLocalPort() + "</v4service_port><desc>" + desc
                + "</desc></info>";
    }

    private void reply(String text, int port) throws IOException {
        service.send(new DatagramPacket(text.getBytes(UTF_8), text.length(), InetAddress.getLoopbackAddress(), port));
    }

    private static String channel(String label, String unit) {
        return "<channel><label>" + label + "</label><unit>" + unit + "</unit></channel>";
    }

    private static String stamp(double seconds) {
        return "02" + little(Double.doubleToLongBits(seconds), 8);
    }

    private static String values(int uv) {
        return little(Float.floatToIntBits((float) uv), 4) + "00000000";
    }

    private static double nowS() {
        return System.nanoTime() / 1e9 + CLOCK_AHEAD_S;
    }
}
