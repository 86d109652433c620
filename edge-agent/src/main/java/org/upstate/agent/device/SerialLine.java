package org.upstate.agent.device;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A serial port, or a pseudo-terminal that stands in for one. */
final class SerialLine implements Line {
    /** The finest time-out that POSIX terminals offer. */
    private static final int POLL_MS = 100;

    private static final long LEAVING_NANOS = 100_000_000;
    private static final int SHUTDOWN_MS = 3000;
    private static final Set<SerialLine> OPEN = ConcurrentHashMap.newKeySet();

    static {
        // On Ctrl-C the library closes every port at once, which could leave a trigger line high. It runs this first.
        SerialPort.addShutdownHook(new Thread(() -> {
            for (int waitedMs = 0; !OPEN.isEmpty() && waitedMs < SHUTDOWN_MS; waitedMs += 10) {
                Pause.millis(10);
            }
        }));
    }

    private final SerialPort port;
    private volatile long writtenNanos = System.nanoTime() - LEAVING_NANOS;

    SerialLine(String name, int baud) throws IOException {
        // Given a path that is missing, the library would try a device of the same last name instead.
        boolean isPath = name.contains("/");
        if (isPath && !Files.exists(Path.of(name))) {
            throw new IOException("there is no such serial port");
        }
        try {
            port = SerialPort.getCommPort(isPath ? Path.of(name).toRealPath().toString() : name);
        } catch (SerialPortInvalidPortException error) {
            throw new IOException("there is no such serial port", error);
        }
        port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, POLL_MS, 0);
        if (!port.openPort(0)) {
            throw new IOException("the serial port cannot be opened (error " + port.getLastErrorCode()
                    + "); another program may hold it, or this user may lack the right to it");
        }
        OPEN.add(this);
    }

    @Override
    public int read(byte[] into, int offset, int length, int waitMs) throws IOException {
        long untilNanos = System.nanoTime() + waitMs * 1_000_000L;
        while (true) {
            int count = port.readBytes(into, length, offset);
            if (count < 0 || (count == 0 && port.bytesAvailable() < 0)) {
                throw new IOException("the serial port has gone");
            }
            if (count > 0 || System.nanoTime() - untilNanos >= 0) {
                return count;
            }
        }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        for (int done = 0; done < bytes.length; ) {
            int count = port.writeBytes(bytes, bytes.length - done, done);
            if (count <= 0) {
                throw new IOException("the serial port takes no more bytes");
            }
            done += count;
            writtenNanos = System.nanoTime();
        }
    }

    @Override
    public void check() throws IOException {
        if (port.bytesAvailable() < 0) {
            throw new IOException("the serial port has gone");
        }
    }

    @Override
    public void close() {
        // Closing throws away what has not left yet, such as the zero that ends a pulse.
        Pause.until(writtenNanos + LEAVING_NANOS);
        port.closePort();
        OPEN.remove(this);
    }
}
