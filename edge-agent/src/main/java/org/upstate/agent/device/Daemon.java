package org.upstate.agent.device;

import java.io.IOException;

/** A background thread that works on a socket or a pipe, and is ended by closing that. */
public final class Daemon {
    /** Runs until its socket or pipe fails. */
    public interface Work {
        void run() throws IOException;
    }

    private Daemon() {}

    public static void start(String name, Work work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (IOException ended) {
                        // That is how it is told to stop.
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
    }
}
