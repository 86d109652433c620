package org.upstate.agent.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.upstate.agent.device.Daemon;
import org.upstate.agent.device.Peer;
import org.upstate.core.testing.Fuzz;

class LslFuzzTest {
    private static final InetAddress HERE = InetAddress.getLoopbackAddress();
    private static final Description TEXT = new Description(
            "Marks", "Markers", 1, Format.STRING, 0, "one", List.of(new Description.Channel("Fz", "EEG", "uV")));
    private static final String XML = InfoXml.write(new Found(TEXT, "id", HERE, 1, 2), "default", 1.5, true);

    @Test
    void descriptionsAndQueries() throws Exception {
        Fuzz.run("LSL XML", Fuzz.texts(XML), IOException.class::isInstance, input -> new InfoXml(input).found(HERE));
        InfoXml info = new InfoXml(XML.getBytes(UTF_8));
        Fuzz.run(
                "LSL query",
                Fuzz.texts("session_id='default' and (starts-with(name,'M') or count(desc/channels/channel)>1)"),
                input -> info.matches(new String(input, UTF_8)));
    }

    /** An outlet of this test's answers the time probes, and a listener of its own gives the feed. */
    @Test
    void feeds() throws Exception {
        String pattern =
                "02" + Peer.little(Double.doubleToLongBits(Format.PATTERN_STAMP), 8) + "0102" + Peer.ascii("10");
        byte[] sample = HexFormat.of()
                .parseHex(Peer.ascii("LSL/110 200 OK\r\nByte-Order: 1234\r\nData-Protocol-Version: 110\r\n\r\n")
                        + pattern + pattern + "01" + "0403000000" + Peer.ascii("cat") + "01" + "080100000000000000"
                        + Peer.ascii("a"));
        try (Outlet clock = new Outlet(TEXT, "default", HERE, 0);
                ServerSocket listener = new ServerSocket(0, 50, HERE)) {
            Found found = new Found(TEXT, "id", HERE, listener.getLocalPort(), clock.servicePort());
            Fuzz.run("LSL feed", List.of(sample), IOException.class::isInstance, input -> {
                Daemon.start("feed", () -> {
                    try (Socket socket = listener.accept()) {
                        socket.getOutputStream().write(input);
                        socket.shutdownOutput();
                        socket.getInputStream().readAllBytes();
                    }
                });
                try (Inlet inlet = new Inlet(found, 30_000)) {
                    inlet.next(new String[1]);
                    inlet.next(new String[1]);
                }
            });
        }
    }
}
