package org.upstate.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.upstate.server.testing.FakeAgent;

class WatcherTest {
    @Test
    void aBrowserThatDoesNotReadKeepsOnlyTheNewest() {
        Counter dropped = new SimpleMeterRegistry().counter("dropped");
        Watcher stalled = new Watcher(1, dropped);
        Audience audience = new Audience(UUID.randomUUID());
        audience.join(stalled);
        IntStream.rangeClosed(1, 5000).forEach(number -> audience.show(FakeAgent.cues(number, number)));

        assertThat(dropped.count()).isEqualTo(5001 - 1024);
        assertThat(stalled.texts().take(1024).blockLast()).contains("\"firstSequence\":5000");
    }
}
