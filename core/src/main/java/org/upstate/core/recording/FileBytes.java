package org.upstate.core.recording;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** Reads stretches of a file into one buffer, and keeps the last, which the next channel often wants too. */
final class FileBytes implements Closeable {
    private final FileChannel channel;
    private final String name;
    private final ByteOrder order;
    private ByteBuffer buffer = ByteBuffer.allocate(0);
    private long heldPosition = -1;

    FileBytes(FileChannel channel, String name, ByteOrder order) {
        this.channel = channel;
        this.name = name;
        this.order = order;
    }

    long size() throws IOException {
        return channel.size();
    }

    /** These bytes, from index 0 of a buffer that is good until the next call. */
    ByteBuffer at(long position, int length) throws IOException {
        if (position == heldPosition && length == buffer.limit()) {
            return buffer;
        }
        if (buffer.capacity() < length) {
            buffer = ByteBuffer.allocate(length).order(order);
        }
        heldPosition = -1;
        buffer.clear().limit(length);
        while (buffer.hasRemaining()) {
            if (channel.read(buffer, position + buffer.position()) < 0) {
                throw new EOFException(name + ": became shorter while it was being read");
            }
        }
        heldPosition = position;
        return buffer;
    }

    byte[] copy(long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        at(position, length).get(0, bytes);
        return bytes;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
