package org.upstate.agent.marker;

import java.io.IOException;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Line;
import org.upstate.agent.device.Pause;

/** A trigger box that puts each byte that it is sent on eight lines. */
final class ByteBox implements Sender {
    /** How long the boxes that end their own pulses hold them. */
    private static final int OWN_PULSE_MS = 8;
    /** Opening an Arduino at this speed starts its boot loader. */
    private static final int BOOT_LOADER_BAUD = 1200;

    private final Line line;
    private final boolean holds;
    private final int pulseMs;
    private final int gapMs;

    private ByteBox(Line line, boolean holds, int pulseMs, int gapMs) {
        this.line = line;
        this.holds = holds;
        this.pulseMs = pulseMs;
        this.gapMs = gapMs;
    }

    /** @param holds whether the lines stay set until we write 0 */
    static Opener at(Address address, int usualBaud, boolean holds) {
        String port = address.target("a serial port");
        int baud = address.whole("baud", usualBaud, BOOT_LOADER_BAUD + 1, 4_000_000);
        int pulseMs = holds ? address.millis("pulse", 10, 1, 1000) : OWN_PULSE_MS;
        int gapMs = address.millis("gap", pulseMs, 0, 1000);
        return () -> {
            ByteBox box = new ByteBox(Line.serial(port, baud), holds, pulseMs, gapMs);
            try {
                box.lower();
            } catch (IOException error) {
                box.line.close();
                throw error;
            }
            return box;
        };
    }

    @Override
    public void send(int code, String text) throws IOException {
        if (code < 1 || code > 255) {
            throw new IllegalArgumentException("cannot send the code " + code + "; allowed: 1 to 255");
        }
        line.write(new byte[] {(byte) code});
    }

    @Override
    public void finish() throws IOException {
        Pause.millis(pulseMs);
        lower();
        Pause.millis(gapMs);
    }

    @Override
    public void check() throws IOException {
        line.check();
    }

    /** Every pulse has been ended by now. */
    @Override
    public void close() throws IOException {
        line.close();
    }

    private void lower() throws IOException {
        if (holds) {
            line.write(new byte[1]);
        }
    }
}
