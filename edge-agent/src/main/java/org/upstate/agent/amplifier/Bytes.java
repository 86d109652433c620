package org.upstate.agent.amplifier;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;

/** Reads the fields that {@link ByteBuffer} has no method for. */
final class Bytes {
    private Bytes() {}

    /** Uses up so many bytes, and gives them as a buffer of their own. */
    static ByteBuffer take(ByteBuffer from, int count) {
        ByteBuffer taken = from.slice(from.position(), count).order(from.order());
        from.position(from.position() + count);
        return taken;
    }

    /** Text that ends in a zero byte, or with the buffer. */
    static String text(ByteBuffer from, Charset charset) {
        int length = 0;
        while (length < from.remaining() && from.get(from.position() + length) != 0) {
            length++;
        }
        String text = charset.decode(take(from, length)).toString();
        take(from, Math.min(1, from.remaining()));
        return text;
    }

    /** A 24-bit two's complement number. */
    static int int24(byte high, byte middle, byte low) {
        return (high << 16) | ((middle & 0xFF) << 8) | (low & 0xFF);
    }
}
