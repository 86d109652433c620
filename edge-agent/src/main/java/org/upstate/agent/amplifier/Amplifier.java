package org.upstate.agent.amplifier;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.device.Address;
import org.upstate.agent.source.Source;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** A real amplifier as a source: the reader's side of the queue that its {@link Receiver} fills. */
final class Amplifier implements Source {
    private static final long WAIT_MS = 100;
    /** A reader this far behind loses the oldest samples, and sees a gap. */
    private static final long MOST_VALUES = 8 << 20;

    private static final int MOST_MARKS = 10_000;

    private final BlockingQueue<Packet> packets = new LinkedBlockingQueue<>();
    private final AtomicLong values = new AtomicLong();
    private final Queue<Mark> marks = new ArrayDeque<>();
    private final Receiver receiver;
    private final StreamInfo info;
    private volatile boolean wanted;
    private volatile boolean closed;
    private @Nullable Packet packet;
    private int framesRead;
    private long zero = -1;

    /** Returns once samples are coming. */
    Amplifier(Address address, Driver driver, Consumer<String> notices) throws IOException {
        int waitMs = address.millis("wait", 8000, 100, 3_600_000);
        receiver = new Receiver(address, driver, this::queue, notices);
        address.refuseOtherSettings();
        receiver.start();
        try {
            info = receiver.opened.get(waitMs, MILLISECONDS);
        } catch (ExecutionException wrong) {
            receiver.close();
            throw new BadInputException(
                    String.valueOf(
                            wrong.getCause() == null ? wrong : wrong.getCause().getMessage()),
                    wrong);
        } catch (TimeoutException silence) {
            String why = receiver.outage();
            receiver.close();
            throw new IOException(address + ": " + why, silence);
        } catch (InterruptedException interruption) {
            receiver.close();
            throw interrupted();
        }
    }

    @Override
    public StreamInfo info() {
        return info;
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        wanted = true;
        Packet from = packet == null || framesRead == packet.frames ? nextPacket() : packet;
        if (from == null) {
            block.holds(packet == null ? 0 : packet.firstSample + packet.frames - zero, 0);
            return !closed;
        }
        int frames = Math.min(block.capacityFrames(), from.frames - framesRead);
        System.arraycopy(from.uv, framesRead * block.channels(), block.uv(), 0, frames * block.channels());
        block.holds(from.firstSample + framesRead - zero, frames);
        framesRead += frames;
        return true;
    }

    @Override
    public boolean pacesItself() {
        return true;
    }

    @Override
    public long arrivalNanos() {
        return packet == null ? System.nanoTime() : packet.arrivalNanos;
    }

    @Override
    public @Nullable String doubt() {
        return packet == null ? null : packet.doubt;
    }

    @Override
    public @Nullable Mark pollMark() {
        return marks.poll();
    }

    @Override
    public boolean isConnected() {
        return receiver.outage() == null;
    }

    @Override
    public @Nullable String trouble() {
        return receiver.trouble();
    }

    @Override
    public void close() {
        closed = true;
        receiver.close();
    }

    private void queue(Packet arrived) {
        if (!wanted) {
            return;
        }
        packets.add(arrived);
        if (values.addAndGet(arrived.uv.length) > MOST_VALUES) {
            for (Packet old = packets.poll(); old != null; old = packets.poll()) {
                if (values.addAndGet(-old.uv.length) <= MOST_VALUES) {
                    return;
                }
            }
        }
    }

    private @Nullable Packet nextPacket() throws IOException {
        Packet next;
        try {
            next = closed ? null : packets.poll(WAIT_MS, MILLISECONDS);
        } catch (InterruptedException interruption) {
            throw interrupted();
        }
        if (next != null) {
            values.addAndGet(-next.uv.length);
            packet = next;
            framesRead = 0;
            zero = zero < 0 ? next.firstSample : zero;
            for (Mark mark : next.marks) {
                long sample = next.firstSample + mark.sample() - zero;
                if (sample >= 0 && marks.size() < MOST_MARKS) {
                    marks.add(new Mark(sample, mark.type(), mark.description()));
                }
            }
        }
        return next;
    }

    private static InterruptedIOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("interrupted while waiting for the amplifier");
    }
}
