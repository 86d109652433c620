package org.upstate.server.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Stands between the agent and the server on loopback, breaks their link, and sees for itself what is acknowledged. */
final class Relay implements AutoCloseable {
    /** The server's frames are neither masked nor compressed. */
    private static final Pattern ANSWER = Pattern.compile("\"message\":\"(ack|welcome)\",\"storedThrough\":(\\d+)[,}]");

    private static final int CARRIED_CHARACTERS = 64;

    /** The highest number that the server has said it stored, in this night. */
    final AtomicLong acknowledged = new AtomicLong();

    final AtomicLong acks = new AtomicLong();

    /** Each welcome that went back on an earlier acknowledgement. Sending again would hide that loss from the database. */
    final List<String> brokenWords = new CopyOnWriteArrayList<>();

    final AtomicBoolean cutsNextUpload = new AtomicBoolean();
    volatile boolean stalled;
    volatile boolean losesAnswers;

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Set<Pair> pairs = ConcurrentHashMap.newKeySet();
    private final int serverPort;

    Relay(int serverPort) throws IOException {
        this.serverPort = serverPort;
        daemon(this::accept);
    }

    String url() {
        return "http://127.0.0.1:" + listener.getLocalPort();
    }

    /** Resets every connection. */
    void cut() {
        pairs.forEach(Pair::reset);
    }

    /** Ends one direction of every connection, and leaves the other open. */
    void halfClose(boolean towardsServer) {
        pairs.forEach(pair -> pair.endOutput(towardsServer ? pair.server : pair.agent));
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
    }

    static void daemon(Runnable work) {
        Thread thread = new Thread(work, "faults");
        thread.setDaemon(true);
        thread.start();
    }

    private void accept() {
        try {
            while (true) {
                daemon(new Pair(listener.accept())::run);
            }
        } catch (IOException closed) {
            // The run is over.
        }
    }

    private final class Pair {
        final Socket agent;
        final Socket server = new Socket();
        private final long acknowledgedBefore = acknowledged.get();
        private final AtomicInteger openDirections = new AtomicInteger(2);
        private String carried = "";

        Pair(Socket agent) {
            this.agent = agent;
        }

        void run() {
            pairs.add(this);
            try {
                server.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), serverPort));
            } catch (IOException away) {
                reset();
                return;
            }
            daemon(() -> pump(server, agent));
            pump(agent, server);
        }

        @SuppressWarnings("ReferenceEquality")
        private void pump(Socket from, Socket to) {
            byte[] bytes = new byte[8192];
            try {
                for (int count; (count = from.getInputStream().read(bytes)) >= 0; ) {
                    String text = new String(bytes, 0, count, ISO_8859_1);
                    if (from == server) {
                        overhear(text);
                    }
                    while (stalled) {
                        LockSupport.parkNanos(10_000_000);
                    }
                    boolean cuts = text.contains("recording.eeg?offset=") && cutsNextUpload.getAndSet(false);
                    if (!to.isOutputShutdown() && !(from == server && losesAnswers)) {
                        to.getOutputStream().write(bytes, 0, count);
                    }
                    if (cuts) {
                        to.getOutputStream()
                                .write(bytes, 0, from.getInputStream().readNBytes(bytes, 0, 100));
                        reset();
                    }
                }
                endOutput(to);
                if (openDirections.decrementAndGet() == 0) {
                    close();
                }
            } catch (IOException broken) {
                reset();
            }
        }

        private void overhear(String text) {
            String all = carried + text;
            Matcher answer = ANSWER.matcher(all);
            int end = 0;
            for (; answer.find(); end = answer.end()) {
                long stored = Long.parseLong(answer.group(2));
                if (answer.group(1).equals("ack")) {
                    acks.incrementAndGet();
                } else if (stored < acknowledgedBefore) {
                    brokenWords.add("welcomed at " + stored + " after acknowledging " + acknowledgedBefore);
                }
                acknowledged.accumulateAndGet(stored, Math::max);
            }
            carried = all.substring(Math.max(end, all.length() - CARRIED_CHARACTERS));
        }

        void endOutput(Socket socket) {
            try {
                socket.shutdownOutput();
            } catch (IOException alreadyEnded) {
                // As wanted.
            }
        }

        void reset() {
            try {
                agent.setSoLinger(true, 0);
                server.setSoLinger(true, 0);
            } catch (IOException alreadyClosed) {
                // As wanted.
            }
            close();
        }

        private void close() {
            pairs.remove(this);
            try (agent) {
                server.close();
            } catch (IOException alreadyClosed) {
                // As wanted.
            }
        }
    }
}
