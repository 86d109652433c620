package org.upstate.server.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Ports for a program that cannot take port 0. */
final class Ports {
    private Ports() {}

    /** From below the range that the system hands out, so that no connection takes one meanwhile. */
    static List<Integer> free(int count) {
        return ThreadLocalRandom.current()
                .ints(15_000, 30_000)
                .distinct()
                .filter(Ports::isFree)
                .limit(count)
                .boxed()
                .toList();
    }

    private static boolean isFree(int port) {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return probe.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
