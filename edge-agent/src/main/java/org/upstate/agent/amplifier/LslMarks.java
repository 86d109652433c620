package org.upstate.agent.amplifier;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.device.Daemon;
import org.upstate.agent.device.Pause;
import org.upstate.agent.lsl.Format;
import org.upstate.agent.lsl.Found;
import org.upstate.agent.lsl.Inlet;
import org.upstate.agent.lsl.Search;
import org.upstate.agent.source.Source;

/** Follows an LSL stream of markers beside the EEG. It may come and go without disturbing the EEG. */
final class LslMarks implements Closeable {
    private static final int RETRY_MS = 1000;

    /** A marker, at a time of {@link System#nanoTime}'s. */
    record Timed(long nanos, String text) {}

    private final Queue<Timed> marks = new ArrayBlockingQueue<>(1000);
    private volatile @Nullable Inlet inlet;
    private volatile @Nullable String trouble;
    private volatile boolean closed;

    /** With an empty name there are never any markers. */
    LslMarks(String name, Search eeg) {
        // Each stream has a service port of its own.
        Search search = new Search(eeg.host(), 0, eeg.everywhere(), eeg.session());
        if (!name.isEmpty()) {
            Daemon.start("LSL markers", () -> {
                while (!closed) {
                    try {
                        follow(name, search);
                    } catch (IOException error) {
                        trouble = "the marker stream " + name + " is not being recorded: " + error.getMessage();
                        Pause.millis(RETRY_MS);
                    }
                }
            });
        }
    }

    @Nullable
    Timed poll() {
        return marks.poll();
    }

    @Nullable
    String trouble() {
        return trouble;
    }

    @Override
    public void close() throws IOException {
        closed = true;
        Inlet open = inlet;
        if (open != null) {
            open.close();
        }
    }

    private void follow(String name, Search search) throws IOException {
        List<Found> named = search.run(Lsl.SEARCH_MS).stream()
                .filter(found -> found.description().name().equalsIgnoreCase(name))
                .toList();
        if (named.size() != 1) {
            throw new IOException(named.size() + " streams have that name");
        }
        int channels = named.get(0).description().channelCount();
        boolean text = named.get(0).description().format() == Format.STRING;
        String[] texts = new String[channels];
        double[] numbers = new double[channels];
        try (Inlet open = new Inlet(named.get(0), Integer.MAX_VALUE)) {
            inlet = open;
            trouble = null;
            while (!closed) {
                double localS = open.localS(text ? open.next(texts) : open.next(numbers));
                if (!text) {
                    Arrays.setAll(texts, i -> Source.Mark.trigger(Math.round(numbers[i])));
                }
                boolean credible = Math.abs(open.arrivalNanos() / 1e9 - localS) < 60;
                marks.offer(
                        new Timed(credible ? Math.round(localS * 1e9) : open.arrivalNanos(), String.join(" ", texts)));
            }
        }
    }
}
