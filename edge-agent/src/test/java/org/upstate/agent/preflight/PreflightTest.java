package org.upstate.agent.preflight;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

class PreflightTest {
    private static final List<String> LABELS = List.of("Fpz", "M1", "Cz", "O1", "O2", "AUX");

    private final Random random = new Random(1);
    private final Map<String, DoubleUnaryOperator> added = new HashMap<>();
    private double trueHz = 500.1;
    private int packetFrames = 10;
    private long loseFrom = Long.MAX_VALUE;

    @Test
    void aGoodSetUpPassesWithItsOffsetsDriftBlinkAndFlatReference() {
        added.put("Cz", timeS -> 2000 + 300 * timeS);
        added.put("Fpz", timeS -> timeS > 3 && timeS < 3.5 ? 900 : 0);
        added.put("M1", null);
        added.put("AUX", null);
        assertThat(findings(5_000_000_000L))
                .allMatch(line -> line.startsWith("  ok"))
                .anyMatch(line -> line.matches(".*Rate +(499\\.[89]|500\\.[0-4]) Hz measured, 500 Hz claimed"));
    }

    @Test
    void aBadLeadFailsOnlyIfTheLoopReadsIt() {
        added.put("Fpz", timeS -> 60 * Math.sqrt(2) * Math.sin(2 * Math.PI * 60 * timeS));
        added.put("Cz", null);
        added.put("O1", timeS -> 400 * random.nextGaussian());
        added.put("O2", timeS -> 1e5);
        assertThat(findings(5_000_000_000L))
                .contains("  WARN  Leads     clipped: O2", "  WARN  Leads     flat: Cz", "  WARN  Leads     noisy: O1")
                .anyMatch(line -> line.matches("  FAIL  Mains +up to (59|60|61) uV at 60 Hz, on Fpz.*"));
    }

    @Test
    void aWrongRateBurstsLossesAndAFullDiskAreEachNamed() {
        trueHz = 512;
        packetFrames = 100;
        assertThat(findings(300_000_000))
                .filteredOn(line -> line.contains("FAIL"))
                .satisfiesExactly(
                        rate -> assertThat(rate).containsPattern("51[12]\\.\\d Hz measured"),
                        arrival -> assertThat(arrival).containsPattern("set arrival_wait: 2[01]\\dms"),
                        disk -> assertThat(disk).contains("0.3 GB free; 10.0 h need 0.6 GB"));
        loseFrom = 3000;
        assertThat(findings(0)).anyMatch(line -> line.contains("100 were lost"));
        loseFrom = 0;
        packetFrames = 4000;
        assertThat(findings(0)).anyMatch(line -> line.contains("too few came"));
    }

    private List<String> findings(long freeBytes) {
        StreamInfo stream = new StreamInfo(
                "test",
                500,
                LABELS.stream()
                        .map(label -> new StreamInfo.Channel(label, -10_000, 10_000))
                        .toList());
        Preflight check = new Preflight(
                stream,
                new Preflight.Demands(List.of("Fpz", "M1"), List.of("M1"), "AUX", 0.03, Double.POSITIVE_INFINITY));
        SampleBlock block = new SampleBlock(LABELS.size(), packetFrames);
        for (long first = 0; first < 5000; first += packetFrames) {
            for (int at = 0; at < block.uv().length; at++) {
                DoubleUnaryOperator extra = added.getOrDefault(LABELS.get(at % LABELS.size()), timeS -> 0);
                long sample = first + at / LABELS.size();
                block.uv()[at] = extra == null
                        ? 0
                        : (float) Math.min(10_000, 15 * random.nextGaussian() + extra.applyAsDouble(sample / 500.0));
            }
            block.holds(first, packetFrames);
            if (first != loseFrom) {
                check.take(block, Math.round(1e9 * ((first + packetFrames - 1) / trueHz + 0.02 * random.nextDouble())));
            }
        }
        return check.findings(freeBytes, null).stream()
                .map(Preflight.Finding::toString)
                .toList();
    }
}
