package org.upstate.agent.emulate;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.upstate.core.signal.StreamInfo;

/** A Cyton on a pseudo-terminal, at 250 Hz; with a Daisy, at 125 Hz. It obeys start, stop, reset and the gains. */
final class CytonDevice implements Device {
    private static final int[] GAINS = {1, 2, 4, 6, 8, 12, 24};
    private static final String CHANNEL_KEYS = "12345678QWERTYUI";

    private final StreamInfo info;
    private final boolean daisy;
    private final int[] gains = new int[16];
    private final StringBuilder setting = new StringBuilder();
    private final PseudoTerminal terminal;
    private boolean streaming;
    private boolean sixteen;
    private long firstSample;

    CytonDevice(StreamInfo info, boolean daisy) throws IOException {
        this.info = info;
        this.daisy = daisy;
        reset();
        terminal = new PseudoTerminal();
        terminal.listen(this::obey);
    }

    @Override
    public String address() {
        return "cyton:" + terminal.path() + "?" + Device.labels(info);
    }

    @Override
    public int packetFrames() {
        return 1;
    }

    @Override
    public synchronized void send(Packet packet) {
        if (!streaming) {
            return;
        }
        if (firstSample < 0) {
            firstSample = packet.first();
            if (sixteen) {
                // A real Daisy starts with this packet, which holds nothing.
                write(0, new float[0], 8);
            }
        }
        long sample = packet.first() - firstSample;
        // Without its Daisy the board runs twice as fast as the source.
        write(daisy ? 2 * sample + (sixteen ? 1 : 0) : sample, packet.uv(), 0);
        if (daisy) {
            write(2 * sample + (sixteen ? 2 : 1), packet.uv(), sixteen ? 8 : 0);
        }
    }

    @Override
    public void close() throws IOException {
        terminal.close();
    }

    private void write(long counter, float[] uv, int firstChannel) {
        ByteBuffer bytes = ByteBuffer.allocate(33).put((byte) 0xA0).put((byte) counter);
        for (int c = firstChannel; c < firstChannel + 8; c++) {
            int count = c < uv.length ? Device.int24(uv[c], 4_500_000.0 / gains[c] / ((1 << 23) - 1)) : 0;
            bytes.put((byte) (count >> 16)).putShort((short) count);
        }
        terminal.write(bytes.put(32, (byte) 0xC0).array());
    }

    private synchronized void obey(int command) {
        if (command == 'x' || !setting.isEmpty()) {
            if (setting.append((char) command).length() == 9) {
                setGain();
            }
            return;
        }
        switch (command) {
            case 'b' -> {
                streaming = true;
                firstSample = -1;
            }
            case 's' -> streaming = false;
            case 'c' -> sixteen = false;
            case 'v' -> {
                reset();
                reply("OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n"
                        + (daisy ? "On Daisy ADS1299 Device ID: 0x3E\n" : "") + "Firmware: v3.1.2\n");
            }
            default -> {}
        }
    }

    private void setGain() {
        int channel = CHANNEL_KEYS.indexOf(setting.charAt(1));
        int code = setting.charAt(3) - '0';
        boolean valid = channel >= 0 && code >= 0 && code < GAINS.length && setting.charAt(8) == 'X';
        if (valid) {
            gains[channel] = GAINS[code];
        }
        reply(valid ? "Success" : "Failure");
        setting.setLength(0);
    }

    private void reset() {
        streaming = false;
        sixteen = daisy;
        Arrays.fill(gains, 24);
    }

    private void reply(String text) {
        if (!streaming) {
            terminal.write((text + "$$$").getBytes(US_ASCII));
        }
    }
}
