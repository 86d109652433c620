package org.upstate.agent.emulate;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.upstate.agent.device.Listener;
import org.upstate.core.signal.StreamInfo;

/** ActiView with its status channel. As on the real thing, every channel sits on an offset that a reference removes. */
final class BioSemiDevice implements Device {
    private static final String REFERENCE = "Common";
    private static final double STEP_UV = 1.0 / 32;
    private static final int OFFSET_STEPS = 14_650 * 32;
    /** A Mk2 in speed mode 4 with CMS in range, and nothing plugged into the upper trigger inputs. */
    private static final int STATUS = 0x98_FF00;

    private final StreamInfo info;
    private final Listener listener;

    BioSemiDevice(StreamInfo info, int port) throws IOException {
        this.info = info;
        listener = Device.listen(port);
        listener.serve(client -> true);
    }

    @Override
    public String address() {
        return "biosemi://" + Device.at(listener) + "?" + Device.shape(info, 1) + "," + REFERENCE + "&reference="
                + REFERENCE;
    }

    @Override
    public int packetFrames() {
        return Device.frames(info, 1.0 / 128);
    }

    @Override
    public void send(Packet packet) {
        int channels = packet.channels();
        ByteBuffer bytes = Device.bytes(3 * (channels + 2) * packet.frames());
        for (int frame = 0; frame < packet.frames(); frame++) {
            for (int c = 0; c < channels; c++) {
                put(bytes, Device.int24(packet.uv()[frame * channels + c] + OFFSET_STEPS * STEP_UV, STEP_UV));
            }
            put(bytes, OFFSET_STEPS);
            put(bytes, STATUS | (packet.triggers()[frame] & 0xFF));
        }
        listener.broadcast(bytes);
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private static void put(ByteBuffer bytes, int value) {
        bytes.putShort((short) value).put((byte) (value >> 16));
    }
}
