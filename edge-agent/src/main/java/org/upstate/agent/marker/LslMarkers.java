package org.upstate.agent.marker;

import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import org.upstate.agent.device.Address;
import org.upstate.agent.lsl.Description;
import org.upstate.agent.lsl.Format;
import org.upstate.agent.lsl.Outlet;

/** A Lab Streaming Layer stream of markers. Its source id comes from its name, so recorders find it after a restart. */
final class LslMarkers implements Sender {
    private final Outlet outlet;
    private final String format;

    private LslMarkers(Outlet outlet, String format) {
        this.outlet = outlet;
        this.format = format;
    }

    static Opener at(Address address) {
        String name = address.target("the stream's name, as in lsl://Upstate");
        String format = address.choice("send", "text", "code", "both");
        String bind = address.text("bind", "127.0.0.1");
        int port = address.whole("port", Outlet.USUAL_PORTS, 1, 65_535);
        String session = address.text("session", "default");
        Description stream = new Description(
                name, "Markers", 1, Format.STRING, 0, address.text("source", "upstate-" + name), List.of());
        return () -> new LslMarkers(new Outlet(stream, session, InetAddress.getByName(bind), port), format);
    }

    @Override
    public void send(int code, String text) {
        outlet.push(Sender.words(format, code, text), System.nanoTime());
    }

    @Override
    public void close() throws IOException {
        outlet.close();
    }
}
