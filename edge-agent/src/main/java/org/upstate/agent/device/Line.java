package org.upstate.agent.device;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** An open socket or serial port. One thread reads it and one writes it; any thread may close it. */
public interface Line extends Closeable {
    /** Waits about this long for some bytes, and says how many came: 0 if none. Throws once the line has ended. */
    int read(byte[] into, int offset, int length, int waitMs) throws IOException;

    void write(byte[] bytes) throws IOException;

    /** Writes the whole buffer, wherever its position is. */
    default void write(ByteBuffer whole) throws IOException {
        byte[] bytes = new byte[whole.capacity()];
        whole.get(0, bytes);
        write(bytes);
    }

    /** Throws if the line is known to have gone, as an unplugged serial port is. It does not wait. */
    default void check() throws IOException {}

    static Line tcp(InetSocketAddress endpoint) throws IOException {
        return TcpLine.connect(endpoint);
    }

    /** 8 data bits, no parity, 1 stop bit and no flow control. */
    static Line serial(String port, int baud) throws IOException {
        return new SerialLine(port, baud);
    }
}
