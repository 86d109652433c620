package org.upstate.agent.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void showsShareAndTimeLeftOnATerminalAndNothingElsewhere() {
        assertThat(drawn(true)).contains("Reading [#######-", " 25%  0:30 left").endsWith(" \r");
        assertThat(drawn(false)).isEmpty();
    }

    private static String drawn(boolean terminal) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        AtomicLong nanos = new AtomicLong();
        try (Progress progress =
                new Progress("Reading", 100, new PrintStream(out, true, UTF_8), terminal, nanos::get)) {
            nanos.set(10_000_000_000L);
            progress.update(25);
        }
        return out.toString(UTF_8);
    }
}
