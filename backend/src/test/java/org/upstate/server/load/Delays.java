package org.upstate.server.load;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** Counts of delays, by the millisecond. */
final class Delays {
    private final AtomicLongArray counts = new AtomicLongArray(120_000);

    void add(long nanos) {
        counts.incrementAndGet((int) Math.min(counts.length() - 1, Math.max(0, nanos / 1_000_000 + 1)));
    }

    /** Starts again from nothing. */
    String takeSummary() {
        long[] below = IntStream.range(0, counts.length())
                .mapToLong(ms -> counts.getAndSet(ms, 0))
                .toArray();
        Arrays.parallelPrefix(below, Long::sum);
        return "p50 %d ms, p99 %d ms, longest %d ms, of %d"
                .formatted(
                        quantileMs(below, 0.5), quantileMs(below, 0.99), quantileMs(below, 1), below[below.length - 1]);
    }

    private static int quantileMs(long[] below, double share) {
        return IntStream.range(0, below.length)
                .filter(ms -> below[ms] >= share * below[below.length - 1])
                .findFirst()
                .orElseThrow();
    }
}
