package org.upstate.agent.emulate;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import org.upstate.agent.device.Listener;
import org.upstate.agent.source.Source;
import org.upstate.core.signal.StreamInfo;

/** Brain Products Recorder, sending 50 blocks of floats a second. */
final class RdaDevice implements Device {
    private static final Charset CODE_PAGE = Charset.forName("windows-1252");
    /** Not 1, so that a client which forgets to scale is found out; a power of two, so that nothing is rounded. */
    private static final float RESOLUTION_UV = 0.5f;

    private final Listener listener;
    private final int frames;

    RdaDevice(StreamInfo info, int port) throws IOException {
        frames = Device.frames(info, 0.02);
        int channels = info.channels().size();
        byte[] names = (String.join("\0", info.labels()) + "\0").getBytes(CODE_PAGE);
        ByteBuffer start = message(1, 12 + channels * Double.BYTES + names.length);
        start.putInt(channels).putDouble(1e6 / info.rateHz());
        info.channels().forEach(channel -> start.putDouble(RESOLUTION_UV));
        start.put(names);
        listener = Device.listen(port);
        listener.serve(client -> {
            client.write(start);
            return true;
        });
    }

    @Override
    public String address() {
        return "rda://" + Device.at(listener);
    }

    @Override
    public int packetFrames() {
        return frames;
    }

    @Override
    public void send(Packet packet) {
        ByteBuffer markers = Device.bytes(frames * 40);
        for (int frame = 0; frame < frames; frame++) {
            if (packet.triggers()[frame] != 0) {
                byte[] text = ("Stimulus\0" + Source.Mark.trigger(packet.triggers()[frame]) + "\0").getBytes(CODE_PAGE);
                markers.putInt(16 + text.length)
                        .putInt(frame)
                        .putInt(1)
                        .putInt(-1)
                        .put(text);
            }
        }
        ByteBuffer data = message(4, 12 + packet.uv().length * Float.BYTES + markers.position());
        data.putInt((int) (packet.first() / frames)).putInt(frames);
        data.putInt(
                (int) Arrays.stream(packet.triggers()).filter(code -> code != 0).count());
        for (float uv : packet.uv()) {
            data.putFloat(uv / RESOLUTION_UV);
        }
        listener.broadcast(data.put(markers.flip()));
    }

    @Override
    public void close() throws IOException {
        listener.broadcast(message(3, 0));
        listener.close();
    }

    private static ByteBuffer message(int type, int bodyBytes) {
        return Device.bytes(24 + bodyBytes)
                .put(HexFormat.of().parseHex("8E45584396C9864CAF4A98BBF6C91450"))
                .putInt(24 + bodyBytes)
                .putInt(type);
    }
}
