package org.upstate.agent.marker;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Line;

/** Markers into Neuroelectrics' NIC, on the port that also sends every client the EEG. */
final class NicTriggers implements Sender {
    private final Line line;
    private final byte[] unwanted = new byte[1 << 18];

    private NicTriggers(Line line) {
        this.line = line;
    }

    static Opener at(Address address) {
        InetSocketAddress endpoint = address.endpoint(1234);
        return () -> new NicTriggers(Line.tcp(endpoint));
    }

    @Override
    public void send(int code, String text) throws IOException {
        if (code == 0 || code == Integer.MIN_VALUE) {
            throw new IllegalArgumentException("cannot send the code " + code);
        }
        line.write(("<TRIGGER>" + code + "</TRIGGER>").getBytes(US_ASCII));
    }

    @Override
    public void finish() throws IOException {
        check();
    }

    /** Throws the EEG away, so that NIC is never held up by us. */
    @Override
    public void check() throws IOException {
        line.read(unwanted, 0, unwanted.length, 1);
    }

    @Override
    public void close() throws IOException {
        line.close();
    }
}
