package org.upstate.agent.lsl;

import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.SocketTimeoutException;
import org.upstate.agent.device.Daemon;
import org.upstate.agent.device.Pause;

/** Follows a sender's clock: every two seconds it probes eight times, and believes the quickest round trip. */
final class ClockSync implements Closeable {
    private static final int PROBES = 8;
    private static final int PROBE_MS = 64;
    private static final int REST_MS = 2000;
    /** With no answer for this long, drift has made the offset worthless. */
    private static final long VALID_NANOS = 30_000_000_000L;

    private final DatagramSocket socket;
    private final InetSocketAddress service;
    private int probe;
    private volatile double offsetS = Double.NaN;
    private volatile long measuredNanos;

    /** Returns after the first round. */
    ClockSync(Found stream) throws IOException {
        service = new InetSocketAddress(stream.host(), stream.servicePort());
        socket = new DatagramSocket(0, stream.host().isLoopbackAddress() ? stream.host() : null);
        try {
            socket.connect(service);
            socket.setSoTimeout(PROBE_MS);
            measure();
        } catch (IOException error) {
            socket.close();
            throw error;
        }
        Daemon.start("LSL clock", () -> {
            while (!socket.isClosed()) {
                Pause.millis(REST_MS);
                measure();
            }
        });
    }

    /** The sender's clock less ours; NaN while it does not answer. */
    double offsetS() {
        return System.nanoTime() - measuredNanos < VALID_NANOS ? offsetS : Double.NaN;
    }

    @Override
    public void close() {
        socket.close();
    }

    private void measure() throws IOException {
        double quickestS = Double.POSITIVE_INFINITY;
        double bestS = Double.NaN;
        int first = probe;
        for (int i = 0; i < PROBES; i++) {
            try {
                Wire.send(
                        socket,
                        "LSL:timedata\r\n" + probe++ + " " + Wire.text(Wire.seconds(System.nanoTime())) + "\r\n",
                        service);
                DatagramPacket reply = Wire.receive(socket);
                double t3 = Wire.seconds(System.nanoTime());
                String[] words = Wire.textOf(reply).strip().split("\\s+", -1);
                if (words.length == 4 && Integer.parseInt(words[0]) >= first) {
                    double t0 = Double.parseDouble(words[1]);
                    double t1 = Double.parseDouble(words[2]);
                    double t2 = Double.parseDouble(words[3]);
                    double roundTripS = (t3 - t0) - (t2 - t1);
                    if (roundTripS < quickestS) {
                        quickestS = roundTripS;
                        bestS = ((t1 - t0) + (t2 - t3)) / 2;
                    }
                }
            } catch (SocketTimeoutException | PortUnreachableException | NumberFormatException unanswered) {
                // The other probes may do.
            }
        }
        if (Double.isFinite(bestS)) {
            offsetS = bestS;
            measuredNanos = System.nanoTime();
        }
    }
}
