package org.upstate.agent.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.agent.device.Peer.ascii;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.upstate.agent.device.Eventually;
import org.upstate.agent.device.Peer;

/** Our outlet on a free port of loopback, against a client that is worked by hand. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OutletTest {
    private static final InetAddress HERE = InetAddress.getLoopbackAddress();
    private static final String PATTERN = "02 C9 76 BE 9F 0C 24 FE 40 01 02 31 30";

    private final Peer peer = new Peer();
    private Outlet outlet;
    private Found found;

    @BeforeEach
    void open() throws IOException {
        outlet = new Outlet(
                new Description("A & B", "Markers", 1, Format.STRING, 0, "s", List.of()), "default", HERE, 0);
        found = new InfoXml(ask("LSL:shortinfo\r\n\r\n%d q\r\n").substring(3).getBytes(UTF_8)).found(HERE);
    }

    @AfterEach
    void close() throws IOException {
        peer.close();
        outlet.close();
    }

    @Test
    void onlyMatchingQueriesAndProbesAreAnswered() throws IOException {
        assertThat(ask(
                        "nonsense",
                        "LSL:shortinfo\r\ntype='EEG'\r\n%d no\r\n",
                        "LSL:shortinfo\r\n]][[\r\n%d faulty\r\n",
                        "LSL:shortinfo\r\n\r\n99999 port\r\n",
                        "LSL:shortinfo\r\nsession_id='default' and starts-with(name,'A &')\r\n%d yes\r\n"))
                .startsWith("yes\r\n<?xml")
                .contains("<name>A &amp; B</name>", "<v6data_port>0</v6data_port>");
        assertThat(ask("LSL:timedata\r\n7 12.5\r\n")).matches(" 7 12\\.5 [\\d.]+ [\\d.]+");
    }

    @Test
    void aFeedStartsWithItsPatternsAndStampsEveryMarker() throws IOException {
        request("LSL:streamfeed/110 " + found.uid() + "\r\nMax-Buffer-Length: 360\r\n\r\n");
        assertThat(peer.readThrough("\r\n\r\n"))
                .startsWith("LSL/110 200 OK\r\n")
                .contains("Data-Protocol-Version: 110");
        peer.expect(PATTERN + PATTERN);
        Eventually.holds(() -> outlet.inlets() == 1);
        outlet.push("é", 2_000_000_000);
        outlet.push("a".repeat(256), 2_000_000_000);
        peer.expect("02 0000000000000040 01 02 C3A9" + "02 0000000000000040 04 00010000" + "61".repeat(256));
    }

    @Test
    void aStaleIdAndAnOldProtocolAreRefused() throws IOException {
        request("LSL:streamfeed/110 stale\r\n\r\n");
        assertThat(peer.readThrough("\n")).isEqualTo("LSL/110 404 Not found");
        request("LSL:streamfeed/100 " + found.uid() + "\r\n\r\n");
        assertThat(peer.readThrough("\n")).isEqualTo("LSL/110 505 Version not supported");
    }

    @Test
    void aDescriptionGetsNoDtd() {
        assertThatThrownBy(() -> new InfoXml("<!DOCTYPE info [<!ENTITY a 'b'>]><info>&a;</info>".getBytes(UTF_8)))
                .hasMessageContaining("DOCTYPE");
    }

    private void request(String text) throws IOException {
        peer.use(new Socket(HERE, found.dataPort()));
        peer.write(ascii(text));
    }

    /** The first answer to these datagrams, in which %d is the port to answer at. */
    private String ask(String... datagrams) throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, HERE)) {
            for (String text : datagrams) {
                Wire.send(
                        socket,
                        text.formatted(socket.getLocalPort()),
                        new InetSocketAddress(HERE, outlet.servicePort()));
            }
            return Wire.textOf(Wire.receive(socket));
        }
    }
}
