package org.upstate.agent.device;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.upstate.core.Limits;

/** Collects a line's bytes, which may be cut anywhere, into whole frames, and notes when they arrived. */
public final class Incoming {

    private final Line line;
    private ByteBuffer bytes = ByteBuffer.allocate(1 << 16).limit(0).order(ByteOrder.LITTLE_ENDIAN);
    private int timeoutMs;
    private long arrivalNanos;

    /** Reads this line, on which a silence this long is a failure. */
    public Incoming(Line line, int timeoutMs) {
        this.line = line;
        this.timeoutMs = timeoutMs;
    }

    public void timeoutMs(int silenceMs) {
        timeoutMs = silenceMs;
    }

    /**
     * Waits until this many bytes are unread, and gives all that are, little-endian unless the caller has changed that.
     * Reading from the buffer uses them up. It is valid until the next call.
     */
    public ByteBuffer atLeast(long count) throws IOException {
        if (count < 0 || count > Limits.WIRE_BYTES) {
            throw new IOException(
                    "a message claims to hold " + count + " bytes; allowed: at most " + Limits.WIRE_BYTES);
        }
        if (count > bytes.capacity()) {
            bytes = ByteBuffer.allocate((int) count)
                    .order(bytes.order())
                    .put(bytes)
                    .flip();
        }
        while (bytes.remaining() < count) {
            bytes.compact().flip();
            int read = line.read(bytes.array(), bytes.limit(), bytes.capacity() - bytes.limit(), timeoutMs);
            if (read == 0) {
                throw new InterruptedIOException("nothing came for " + timeoutMs + " ms");
            }
            arrivalNanos = System.nanoTime();
            bytes.limit(bytes.limit() + read);
        }
        return bytes;
    }

    /** Uses up exactly this many bytes, and gives them as a buffer of their own, valid until the next call. */
    public ByteBuffer take(long count) throws IOException {
        ByteBuffer all = atLeast(count);
        ByteBuffer taken = all.slice(all.position(), (int) count).order(all.order());
        all.position(all.position() + (int) count);
        return taken;
    }

    /** How many bytes can be had without waiting. */
    public int waiting() {
        return bytes.remaining();
    }

    /** When the newest bytes were read from the line. */
    public long arrivalNanos() {
        return arrivalNanos;
    }
}
