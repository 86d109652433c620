package org.upstate.agent.device;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A serial port, or a pseudo-terminal that stands in for one. */
final class SerialLine implements Line {
    /** The finest time-out that POSIX terminals offer. */
    private static final int POLL_MS = 100;

    private final SerialPort port;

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
        port.closePort();
    }
}
