package org.upstate.agent.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.upstate.core.link.Message;

class TaskOnsetsTest {
    private static final long MS = 1_000_000;

    private final List<List<Double>> marks = new ArrayList<>();
    private final LiveNight night = (LiveNight) Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {LiveNight.class},
            (proxy, method, given) -> marks.add(List.of((long) given[1] / 1e6, (double) given[2])));

    @Test
    void anOnsetIsMovedByTheShortestRoundTripAndMarkedOnce() {
        TaskOnsets onsets = new TaskOnsets();
        List<Message.Onset> waiting = List.of(new Message.Onset(7, "Imagery", "A", 0, 50_500, 3));
        // Asked at 1000 ms and answered at 1004, so the server's 50,000 is our 1002, give or take 2.
        onsets.answered(new Message.Synced(1000 * MS, 50_000, List.of()), 1004 * MS, night);
        onsets.answered(new Message.Synced(2000 * MS, 51_000, waiting), 2300 * MS, night);
        onsets.answered(new Message.Synced(2400 * MS, 51_400, waiting), 2404 * MS, night);

        assertThat(marks).hasSize(1);
        assertThat(marks.get(0).get(0)).isEqualTo(1502);
        assertThat(marks.get(0).get(1)).isCloseTo(3 + 2 + 0.05, within(1e-9));
        assertThat(onsets.due(System.nanoTime()).onsetsThrough()).isEqualTo(7);
    }
}
