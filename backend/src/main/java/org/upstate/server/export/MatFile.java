package org.upstate.server.export;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes MATLAB's level 5 format, as far as SPM's conditions need it: rows of numbers, text, cells and structures. */
final class MatFile {
    private static final int INT8 = 1;
    private static final int UINT16 = 4;
    private static final int INT32 = 5;
    private static final int UINT32 = 6;
    private static final int DOUBLE = 9;
    private static final int MATRIX = 14;
    private static final int UTF16 = 17;

    private static final int CELL_CLASS = 1;
    private static final int STRUCT_CLASS = 2;
    private static final int CHAR_CLASS = 4;
    private static final int DOUBLE_CLASS = 6;

    private static final int FIELD_NAME_BYTES = 32;

    /** An array of one row. */
    static final class Value {
        private final int type;
        private final int length;
        private final byte[] content;

        private Value(int type, int length, byte[] content) {
            this.type = type;
            this.length = length;
            this.content = content;
        }

        private byte[] named(String name) {
            return element(
                    MATRIX,
                    joined(List.of(
                            element(UINT32, ints(type, 0)),
                            element(INT32, ints(length == 0 ? 0 : 1, length)),
                            element(INT8, name.getBytes(US_ASCII)),
                            content)));
        }
    }

    private MatFile() {}

    static Value numbers(double... values) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
        bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
        return new Value(DOUBLE_CLASS, values.length, element(DOUBLE, bytes.array()));
    }

    static Value text(String text) {
        return new Value(
                CHAR_CLASS,
                text.length(),
                element(text.matches("\\p{ASCII}*") ? UINT16 : UTF16, text.getBytes(UTF_16LE)));
    }

    static Value cells(List<Value> values) {
        return new Value(
                CELL_CLASS,
                values.size(),
                joined(values.stream().map(value -> value.named("")).toList()));
    }

    /** Each structure gives its values in the order of the fields. */
    static Value structures(List<String> fields, List<List<Value>> structures) {
        ByteBuffer names = ByteBuffer.allocate(FIELD_NAME_BYTES * fields.size());
        for (int i = 0; i < fields.size(); i++) {
            names.put(FIELD_NAME_BYTES * i, fields.get(i).getBytes(US_ASCII));
        }
        // The names' length must be in the short form, which packs size and type into one word.
        List<byte[]> parts = new ArrayList<>(
                List.of(ints(Integer.BYTES << 16 | INT32, FIELD_NAME_BYTES), element(INT8, names.array())));
        structures.forEach(values -> values.forEach(value -> parts.add(value.named(""))));
        return new Value(STRUCT_CLASS, structures.size(), joined(parts));
    }

    static byte[] of(Map<String, Value> variables) {
        byte[] header = buffer(128)
                .put("%-116s"
                        .formatted("MATLAB 5.0 MAT-file, written by Upstate")
                        .getBytes(US_ASCII))
                .putLong(0)
                .putShort((short) 0x0100)
                .put("IM".getBytes(US_ASCII))
                .array();
        List<byte[]> parts = new ArrayList<>(List.of(header));
        new TreeMap<>(variables).forEach((name, value) -> parts.add(value.named(name)));
        return joined(parts);
    }

    /** Its type, its size, and its bytes padded to a multiple of eight. */
    private static byte[] element(int type, byte[] bytes) {
        return buffer(8 + (bytes.length + 7) / 8 * 8)
                .putInt(type)
                .putInt(bytes.length)
                .put(bytes)
                .array();
    }

    private static byte[] ints(int first, int second) {
        return buffer(8).putInt(first).putInt(second).array();
    }

    private static byte[] joined(List<byte[]> parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        parts.forEach(all::writeBytes);
        return all.toByteArray();
    }

    private static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
