package org.upstate.core.sleep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;

class SleepStatisticsTest {
    private static final String NIGHT = "W W N1 N2 N2 W N3 ? R R W ?";

    @Test
    void aNightSmallEnoughToCount() {
        assertThat(statistics(NIGHT, 60))
                .containsAllEntriesOf(Map.of(
                        "tib",
                        12.0,
                        "tst",
                        6.0,
                        "se",
                        50.0,
                        "sol",
                        2.0,
                        "spt",
                        8.0,
                        "waso",
                        1.0,
                        "waso_with_final_wake",
                        2.0,
                        "unscored",
                        2.0,
                        "rem_latency",
                        6.0,
                        "sme",
                        75.0))
                .containsEntry("awakenings", 1.0)
                .containsEntry("persistent_sleep_latency", null);
    }

    @Test
    void theEpochOnlyScalesTheMinutes() {
        assertThat(statistics(NIGHT, 20))
                .containsEntry("tst", 2.0)
                .containsEntry("se", 50.0)
                .containsEntry("rem_latency", 2.0);
        assertThat(statistics(NIGHT, 300)).containsEntry("persistent_sleep_latency", 10.0);
    }

    @Test
    void aNightAwakeHasNoLatencyAndNoShares() {
        assertThat(statistics("W W W W", 30))
                .containsAllEntriesOf(Map.of("tib", 2.0, "tst", 0.0, "se", 0.0, "spt", 0.0, "waso", 0.0))
                .containsEntry("sol", null)
                .containsEntry("n2_percent", null)
                .containsEntry("sme", null);
    }

    @Test
    void kappaLeavesOutWhatEitherDidNotScore() {
        Agreement agreement =
                Agreement.of(epochs("W W W N2 N2 N2 N2 N2 ? R", 30), epochs("W W N2 N2 N2 N2 N2 W N2", 30), 30);
        assertThat(agreement.epochs()).isEqualTo(8);
        assertThat(agreement.share()).isEqualTo(0.75);
        // By chance (3 × 3 + 5 × 5) / 64 agree.
        assertThat(agreement.kappa()).isCloseTo((48 - 34) / (64 - 34.0), within(1e-12));
        assertThat(agreement.confusion().get(0)).isEqualTo(List.of(2, 0, 1, 0, 0));
    }

    @Test
    void shorterEpochsVoteAndOneStageHasNoKappa() {
        Agreement agreement = Agreement.of(epochs("N2 N2", 30), epochs("W N2 N2 N2 N3 N2", 10), 30);
        assertThat(agreement.share()).isEqualTo(1);
        assertThat(agreement.kappa()).isNull();
    }

    private static Map<String, Double> statistics(String stages, double epochS) {
        Map<String, Double> values = new HashMap<>();
        SleepStatistics.of(epochs(stages, epochS)).forEach(measure -> values.put(measure.name(), measure.value()));
        return values;
    }

    private static Hypnogram epochs(String stages, double epochS) {
        return Hypnogram.ofEpochs(
                Arrays.stream(stages.split(" ", -1))
                        .map(word -> word.equals("?") ? null : Stage.valueOf(word))
                        .toList(),
                epochS);
    }
}
