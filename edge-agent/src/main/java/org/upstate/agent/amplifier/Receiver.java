package org.upstate.agent.amplifier;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.ConnectException;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.device.Address;
import org.upstate.agent.source.Source;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.StreamInfo;

/** The thread that runs a driver, runs it again whenever it fails, and keeps the stream the one that it began as. */
final class Receiver implements Feed {
    private static final long FIRST_RETRY_MS = 100;
    private static final long LONGEST_RETRY_MS = 2000;
    private static final double HIGHEST_RATE_HZ = 200_000;

    /** Done when the first samples have come, or the address has proved wrong. */
    final CompletableFuture<StreamInfo> opened = new CompletableFuture<>();

    private final String name;
    private final Driver driver;
    private final int timeoutMs;
    private final double slackS;
    private final Consumer<Packet> out;
    private final Notices notices;
    private final Thread thread = new Thread(this::keepConnected, "amplifier");
    private final Deque<Closeable> owned = new ConcurrentLinkedDeque<>();
    private final List<Source.Mark> marks = new ArrayList<>();
    private @Nullable Stream stream;
    private long retryMs = FIRST_RETRY_MS;
    private volatile boolean closed;
    private volatile long heardNanos;
    private volatile @Nullable String outage = "no samples have come";
    private volatile @Nullable String doubt;
    private volatile @Nullable String warning;

    private record Stream(StreamInfo info, Timeline timeline, RateWatch rate) {}

    Receiver(Address address, Driver driver, Consumer<Packet> out, Consumer<String> notices) {
        name = address.toString();
        timeoutMs = address.millis("timeout", 2000, 100, 60_000);
        slackS = address.millis("slack", 100, 10, 5000) / 1e3;
        this.driver = driver;
        this.out = out;
        this.notices = new Notices(text -> notices.accept(name + ": " + text));
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    void close() {
        closed = true;
        outage = "closed";
        hangUp();
        LockSupport.unpark(thread);
    }

    /** Why no samples are coming, or null if they are. */
    @Nullable
    String outage() {
        String known = outage;
        return known == null && System.nanoTime() - heardNanos > timeoutMs * 1_000_000L ? "no samples come" : known;
    }

    @Nullable
    String trouble() {
        String worst = outage();
        worst = worst == null ? doubt : worst;
        return worst == null ? warning : worst;
    }

    @Override
    public <T extends Closeable> T own(T resource) throws IOException {
        owned.push(resource);
        if (closed) {
            throw new IOException("closed");
        }
        return resource;
    }

    @Override
    public int timeoutMs() {
        return timeoutMs;
    }

    @Override
    public void describe(double rateHz, List<StreamInfo.Channel> channels, int blindFrames) throws IOException {
        if (!(rateHz >= 1 && rateHz <= HIGHEST_RATE_HZ) || channels.isEmpty()) {
            throw new IOException("the stream claims " + channels.size() + " channels at " + rateHz + " Hz");
        }
        StreamInfo info = new StreamInfo(name, rateHz, channels);
        Stream known = stream;
        if (known == null || !opened.isDone()) {
            stream = new Stream(info, new Timeline(rateHz, blindFrames, slackS, out), new RateWatch(rateHz));
        } else if (Math.abs(rateHz / known.info.rateHz() - 1) > 1e-6
                || !info.labels().equals(known.info.labels())) {
            throw new IOException(
                    "the stream has changed and is left out until it is as before: " + change(known.info, info));
        } else {
            breakOff();
        }
    }

    @Override
    public void mark(long offset, String type, String description) {
        marks.add(new Source.Mark(offset, type, description));
    }

    @Override
    public void samples(float[] uv, long arrivalNanos) {
        Stream to = Objects.requireNonNull(stream);
        int frames = uv.length / to.info.channels().size();
        if (frames == 0) {
            return;
        }
        heardNanos = System.nanoTime();
        retryMs = FIRST_RETRY_MS;
        to.rate.saw(frames, arrivalNanos);
        String wrongRate = to.rate.complaint();
        if (wrongRate != null) {
            to.timeline.interrupt();
            report(wrongRate);
        } else {
            if (outage != null && opened.isDone() && !closed) {
                notices.change("samples are coming again");
            }
            outage = closed ? outage : null;
            to.timeline.add(new Packet(uv, frames, arrivalNanos, List.copyOf(marks), doubt));
            opened.complete(to.info);
        }
        marks.clear();
    }

    @Override
    public void lost(long frames) {
        Stream of = Objects.requireNonNull(stream);
        of.timeline.lost(frames);
        of.rate.lost(frames);
    }

    @Override
    public void interrupted(String why) {
        breakOff();
        report(why);
    }

    @Override
    public void doubt(@Nullable String why) {
        if (why != null && !why.equals(doubt)) {
            notices.change(why + "; no stimulation meanwhile");
        }
        doubt = why;
    }

    @Override
    public void warn(@Nullable String what) {
        if (what != null) {
            notices.once(what);
        }
        warning = what;
    }

    @Override
    public void notice(String text) {
        notices.once(text);
    }

    private void keepConnected() {
        while (!closed) {
            try {
                driver.stream(this);
            } catch (BadInputException wrong) {
                if (!opened.completeExceptionally(wrong)) {
                    interrupted(String.valueOf(wrong.getMessage()).replace(name + ": ", ""));
                }
            } catch (ConnectException refused) {
                interrupted("nothing answers; " + driver.advice());
            } catch (IOException error) {
                interrupted(Objects.requireNonNullElse(error.getMessage(), error.toString()));
            } catch (BufferUnderflowException | IndexOutOfBoundsException cut) {
                interrupted("a message is shorter than it claims");
            } catch (RuntimeException | LinkageError error) {
                interrupted("the driver failed: " + error);
            } finally {
                hangUp();
            }
            LockSupport.parkNanos(retryMs * 1_000_000);
            retryMs = Math.min(LONGEST_RETRY_MS, retryMs * 2);
        }
    }

    private void breakOff() {
        marks.clear();
        if (stream != null) {
            stream.timeline.interrupt();
            stream.rate.interrupt();
        }
    }

    private void report(String why) {
        if (!closed && !why.equals(outage)) {
            outage = why;
            if (opened.isDone()) {
                notices.change(why);
            }
        }
    }

    private void hangUp() {
        for (Closeable resource = owned.poll(); resource != null; resource = owned.poll()) {
            try {
                resource.close();
            } catch (IOException alreadyBroken) {
                // The connection is being given up anyway.
            }
        }
    }

    private static String change(StreamInfo was, StreamInfo is) {
        if (was.rateHz() == is.rateHz()
                && was.channels().size() == is.channels().size()) {
            for (int i = 0; i < was.channels().size(); i++) {
                if (!was.labels().get(i).equals(is.labels().get(i))) {
                    return "channel " + (i + 1) + " is " + is.labels().get(i) + ", not "
                            + was.labels().get(i);
                }
            }
        }
        return shape(is) + ", not " + shape(was);
    }

    private static String shape(StreamInfo info) {
        return info.channels().size() + " channels at "
                + BigDecimal.valueOf(info.rateHz()).stripTrailingZeros().toPlainString() + " Hz";
    }
}
