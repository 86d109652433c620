package org.upstate.agent.emulate;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.upstate.agent.device.Daemon;

/** The far end of a serial port. Java cannot make a pseudo-terminal, so socat does, and ends when we do. */
final class PseudoTerminal implements Closeable {
    private static final long STARTING_S = 10;

    private final Path folder = Files.createTempDirectory("upstate-");
    private final Path link = folder.resolve("cyton");
    /** When nobody reads the port this fills up, and packets are lost as they would be on a real line. */
    private final BlockingQueue<byte[]> outgoing = new LinkedBlockingQueue<>(1000);

    private final Process socat;

    PseudoTerminal() throws IOException {
        try {
            socat = new ProcessBuilder("socat", "-d", "-d", "pty,raw,echo=0,link=" + link, "stdio").start();
        } catch (IOException missing) {
            Files.delete(folder);
            throw new IOException("emulating a serial port needs the program socat, on Linux or macOS", missing);
        }
        // The link is there before socat sets the terminal up, which would undo an early opener's settings.
        boolean started = CompletableFuture.supplyAsync(() ->
                        socat.errorReader().lines().anyMatch(line -> line.contains("starting data transfer loop")))
                .completeOnTimeout(false, STARTING_S, TimeUnit.SECONDS)
                .join();
        if (!started) {
            close();
            throw new IOException("socat could not make a pseudo-terminal");
        }
        Daemon.start("serial out", this::pump);
    }

    Path path() {
        return link;
    }

    void listen(IntConsumer onByte) {
        Daemon.start("serial in", () -> {
            InputStream in = socat.getInputStream();
            for (int next = in.read(); next >= 0; next = in.read()) {
                onByte.accept(next);
            }
        });
    }

    void write(byte[] bytes) {
        outgoing.offer(bytes);
    }

    @Override
    public void close() throws IOException {
        socat.toHandle().destroy();
        Files.deleteIfExists(link);
        Files.deleteIfExists(folder);
    }

    private void pump() throws IOException {
        try (OutputStream out = socat.getOutputStream()) {
            while (socat.isAlive()) {
                byte[] bytes = outgoing.poll(1, TimeUnit.SECONDS);
                if (bytes != null) {
                    out.write(bytes);
                    out.flush();
                }
            }
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }
}
