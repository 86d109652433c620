package org.upstate.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.upstate.agent.device.Daemon;
import org.upstate.agent.device.Eventually;
import org.upstate.agent.source.Source;
import org.upstate.core.signal.SampleBlock;

/** Opens an amplifier in the background, and keeps all that it gives. */
public final class Tape implements Closeable {
    /** One frame, and what the source said of its block. */
    public static final class Frame {
        public final long sample;
        public final float[] uv;
        public final long arrivalNanos;
        public final String doubt;

        Frame(long sample, float[] uv, Source source) {
            this.sample = sample;
            this.uv = uv;
            arrivalNanos = source.arrivalNanos();
            doubt = source.doubt();
        }
    }

    public final List<String> notices = new CopyOnWriteArrayList<>();
    public final List<Source.Mark> marks = new CopyOnWriteArrayList<>();

    private final List<Frame> frames = Collections.synchronizedList(new ArrayList<>());
    private final CompletableFuture<Source> reading = new CompletableFuture<>();

    public Tape(String address) {
        Daemon.start("tape", () -> {
            try (Source source = Amplifiers.open(address, notices::add)) {
                SampleBlock block = new SampleBlock(source.info().channels().size(), 7);
                while (source.read(block)) {
                    keep(block, source);
                    reading.complete(source);
                }
            } catch (IOException | RuntimeException error) {
                reading.completeExceptionally(error);
            }
        });
    }

    /** Waits until it is being read; throws what opening it threw, as the cause. */
    public Source source() {
        return reading.join();
    }

    public List<Frame> frames() {
        return List.copyOf(frames);
    }

    public int size() {
        return frames.size();
    }

    /** Waits for the frame whose first channel is nearest to this whole number of microvolts. */
    public Frame await(int uv) {
        Eventually.holds(() -> frames().stream().anyMatch(frame -> Math.round(frame.uv[0]) == uv));
        return frames().stream()
                .filter(frame -> Math.round(frame.uv[0]) == uv)
                .findFirst()
                .orElseThrow();
    }

    public void awaitNotice(String part) {
        Eventually.holds(() -> notices.stream().anyMatch(notice -> notice.contains(part)));
    }

    /** The first channel's whole microvolts, but for zeros, with a bar for each gap: {@code 1 2 | 3}. */
    public String story() {
        StringBuilder story = new StringBuilder();
        long next = 0;
        for (Frame frame : frames()) {
            assertThat(frame.sample).isGreaterThanOrEqualTo(next);
            story.append(frame.sample > next ? "| " : "");
            story.append(Math.round(frame.uv[0]) == 0 ? "" : Math.round(frame.uv[0]) + " ");
            next = frame.sample + 1;
        }
        return story.toString().replaceAll("(\\| )+", "| ").strip();
    }

    @Override
    public void close() throws IOException {
        if (reading.isDone() && !reading.isCompletedExceptionally()) {
            source().close();
        }
    }

    private void keep(SampleBlock block, Source source) {
        for (Source.Mark mark = source.pollMark(); mark != null; mark = source.pollMark()) {
            marks.add(mark);
        }
        for (int f = 0; f < block.frames(); f++) {
            float[] uv = Arrays.copyOfRange(block.uv(), f * block.channels(), (f + 1) * block.channels());
            frames.add(new Frame(block.firstSample() + f, uv, source));
        }
    }
}
