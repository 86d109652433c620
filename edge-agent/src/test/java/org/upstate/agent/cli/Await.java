package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Callable;

/** Waits for something that another thread or process does. */
final class Await {
    private static final int MOST_LOOKS = 2400;

    private Await() {}

    static void until(Callable<Boolean> condition) throws Exception {
        for (int looks = 0; !condition.call(); looks++) {
            assertThat(looks).as("looks in two minutes of waiting").isLessThan(MOST_LOOKS);
            Thread.sleep(50);
        }
    }
}
