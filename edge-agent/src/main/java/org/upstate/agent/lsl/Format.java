package org.upstate.agent.lsl;

import java.nio.ByteBuffer;
import java.util.Locale;

/** The types that a stream's values can have, and the test patterns with which a feed of each begins. */
public enum Format {
    FLOAT32(4),
    DOUBLE64(8),
    STRING(0),
    INT8(1),
    INT16(2),
    INT32(4),
    INT64(8);

    static final double PATTERN_STAMP = 123456.789;

    final int bytes;

    Format(int bytes) {
        this.bytes = bytes;
    }

    /** As the protocol spells it. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A channel's value in the first test pattern, whose n is 4, or the second, whose n is 2. */
    long pattern(int channel, int n) {
        long k = channel;
        long size = switch (this) {
            case FLOAT32 -> k + n;
            case DOUBLE64 -> k + n + 16_777_217;
            case STRING -> k + 10;
            case INT8 -> (k + n + 1) % 127;
            case INT16 -> (k + n + 257) % 32_767;
            case INT32 -> (k + n + 65_537) % 2_147_483_647;
            case INT64 -> k + n + 2_147_483_649L;
        };
        return channel % 2 == 0 ? size : -size;
    }

    double read(ByteBuffer from) {
        return switch (this) {
            case FLOAT32 -> from.getFloat();
            case DOUBLE64 -> from.getDouble();
            case INT8 -> from.get();
            case INT16 -> from.getShort();
            case INT32 -> from.getInt();
            case INT64 -> (double) from.getLong();
            case STRING -> throw new IllegalStateException("Text is no number");
        };
    }
}
