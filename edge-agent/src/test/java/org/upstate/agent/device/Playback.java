package org.upstate.agent.device;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;

/** A line that gives these bytes, takes any, and then ends. */
public final class Playback implements Line {
    private final ByteArrayInputStream bytes;

    public Playback(byte[] bytes) {
        this.bytes = new ByteArrayInputStream(bytes);
    }

    /** Everything that it had to give was asked for. */
    public static final class Ended extends EOFException {
        private static final long serialVersionUID = 1;
    }

    @Override
    public int read(byte[] into, int offset, int length, int waitMs) throws IOException {
        int count = bytes.read(into, offset, length);
        if (count < 0) {
            throw new Ended();
        }
        return count;
    }

    @Override
    public void write(byte[] unheard) {}

    @Override
    public void close() {}
}
