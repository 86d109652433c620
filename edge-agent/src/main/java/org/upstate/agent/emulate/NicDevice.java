package org.upstate.agent.emulate;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.upstate.agent.device.Listener;
import org.upstate.core.signal.StreamInfo;

/** NIC's binary stream in little-endian nanovolts, with markers and time stamps switched on. */
final class NicDevice implements Device {
    private final StreamInfo info;
    private final Listener listener;
    private final long startMs = System.currentTimeMillis();

    NicDevice(StreamInfo info, int port) throws IOException {
        this.info = info;
        listener = Device.listen(port);
        listener.serve(client -> true);
    }

    @Override
    public String address() {
        return "nic://" + Device.at(listener) + "?" + Device.shape(info, 0) + "&marker=yes&stamp=ms";
    }

    @Override
    public int packetFrames() {
        return Device.frames(info, 0.01);
    }

    @Override
    public void send(Packet packet) {
        int channels = packet.channels();
        ByteBuffer bytes = Device.bytes((4 * channels + 12) * packet.frames());
        for (int frame = 0; frame < packet.frames(); frame++) {
            for (int c = 0; c < channels; c++) {
                bytes.putInt((int) Math.rint(packet.uv()[frame * channels + c] * 1e3));
            }
            bytes.putInt(packet.triggers()[frame]);
            bytes.putLong(startMs + Math.round((packet.first() + frame) * 1e3 / info.rateHz()));
        }
        listener.broadcast(bytes);
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
