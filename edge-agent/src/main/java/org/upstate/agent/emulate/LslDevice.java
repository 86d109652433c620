package org.upstate.agent.emulate;

import java.io.IOException;
import org.upstate.agent.lsl.Description;
import org.upstate.agent.lsl.Format;
import org.upstate.agent.lsl.Outlet;
import org.upstate.core.signal.StreamInfo;

/** A Lab Streaming Layer stream of floats in microvolts, stamped with the times at which they were taken. */
final class LslDevice implements Device {
    private static final String NAME = "UpstateEmulator";

    private final StreamInfo info;
    private final Outlet outlet;
    private final boolean usualPort;

    LslDevice(StreamInfo info, int port) throws IOException {
        this.info = info;
        usualPort = port == Outlet.USUAL_PORTS;
        Description stream = new Description(
                NAME,
                "EEG",
                info.channels().size(),
                Format.FLOAT32,
                info.rateHz(),
                "upstate-emulator",
                info.labels().stream()
                        .map(label -> new Description.Channel(label, "EEG", "microvolts"))
                        .toList());
        outlet = new Outlet(stream, "default", LOOPBACK, port);
    }

    @Override
    public String address() {
        return "lsl://" + NAME + (usualPort ? "" : "?port=" + outlet.servicePort());
    }

    @Override
    public int packetFrames() {
        return Device.frames(info, 0.01);
    }

    @Override
    public void send(Packet packet) {
        outlet.push(packet.uv(), packet.lastNanos());
    }

    @Override
    public void close() throws IOException {
        outlet.close();
    }
}
