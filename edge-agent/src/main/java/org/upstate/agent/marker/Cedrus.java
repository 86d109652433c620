package org.upstate.agent.marker;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Line;
import org.upstate.agent.device.Pause;

/** A Cedrus StimTracker or c-pod, which is told the pulse's length once and then ends each pulse itself. */
final class Cedrus implements Sender {
    private static final List<Integer> USUAL_BAUDS = List.of(115_200, 19_200, 9600, 57_600, 38_400);
    private static final int ANSWER_MS = 500;

    private final Line line;
    private final int busyMs;

    private Cedrus(Line line, int busyMs) {
        this.line = line;
        this.busyMs = busyMs;
    }

    static Opener at(Address address) {
        String port = address.target("a serial port");
        List<Integer> bauds = address.has("baud") ? List.of(address.whole("baud", 0, 2400, 4_000_000)) : USUAL_BAUDS;
        int pulseMs = address.millis("pulse", 10, 1, 1000);
        int gapMs = address.millis("gap", pulseMs, 0, 1000);
        return () -> {
            for (int baud : bauds) {
                Line line = Line.serial(port, baud);
                boolean answered = false;
                try {
                    answered = prepare(line, pulseMs);
                } finally {
                    if (!answered) {
                        line.close();
                    }
                }
                if (answered) {
                    return new Cedrus(line, pulseMs + gapMs);
                }
            }
            throw new IOException("no Cedrus device answers on this port");
        };
    }

    private static boolean prepare(Line line, int pulseMs) throws IOException {
        line.write("_c1".getBytes(US_ASCII));
        Incoming in = new Incoming(line, ANSWER_MS);
        StringBuilder answer = new StringBuilder();
        try {
            while (!answer.toString().matches("(?s).*_xid\\d")) {
                if (answer.length() > 1000) {
                    return false;
                }
                answer.append((char) in.take(1).get());
            }
        } catch (InterruptedIOException silence) {
            return false;
        }
        if (answer.charAt(answer.length() - 1) != '0') {
            line.write("c10".getBytes(US_ASCII));
            Pause.millis(100);
        }
        line.write(new byte[] {'m', 'p', (byte) pulseMs, (byte) (pulseMs >> 8), 0, 0});
        return true;
    }

    @Override
    public void send(int code, String text) throws IOException {
        if (code < 1 || code > 0xFFFF) {
            throw new IllegalArgumentException("cannot send the code " + code + "; allowed: 1 to 65535");
        }
        line.write(new byte[] {'m', 'h', (byte) code, (byte) (code >> 8)});
    }

    @Override
    public void finish() {
        Pause.millis(busyMs);
    }

    @Override
    public void check() throws IOException {
        line.check();
    }

    @Override
    public void close() throws IOException {
        line.close();
    }
}
