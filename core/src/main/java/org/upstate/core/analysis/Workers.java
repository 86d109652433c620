package org.upstate.core.analysis;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The threads of one analysis: one for each core, but no more than the heap has room for. */
final class Workers implements AutoCloseable {
    /** About ten filtered copies of a channel are alive at once, besides the transform's own buffers. */
    private static final long BYTES_A_SAMPLE = 48;

    private static final long BYTES_A_THREAD = 40L << 20;

    private final ExecutorService pool;

    Workers(int samples) {
        long room = Runtime.getRuntime().maxMemory() / 2 / (BYTES_A_THREAD + BYTES_A_SAMPLE * samples);
        int threads = (int) Math.max(1, Math.min(room, Runtime.getRuntime().availableProcessors()));
        pool = Executors.newFixedThreadPool(threads, work -> {
            Thread thread = new Thread(work, "analysis");
            thread.setDaemon(true);
            return thread;
        });
    }

    <T> Future<T> start(Callable<T> work) {
        return pool.submit(work);
    }

    static <T> List<T> awaitAll(List<Future<T>> futures) throws IOException {
        List<T> results = new ArrayList<>();
        for (Future<T> future : futures) {
            results.add(await(future));
        }
        return results;
    }

    /** Throws what the work threw. */
    static <T> T await(Future<T> future) throws IOException {
        try {
            return future.get();
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The analysis was stopped");
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            if (failed.getCause() instanceof Error cause) {
                throw cause;
            }
            throw failed.getCause() instanceof IOException cause ? cause : new IOException(failed);
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
