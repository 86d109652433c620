package org.upstate.agent.stimulus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WaveformTest {
    /** The charge of each millisecond, over more than any waveform here lasts. */
    private static DoubleStream chargesMc(Waveform waveform) {
        return IntStream.range(-10, 100_000).mapToDouble(ms -> waveform.milliamperesAt((ms + 0.5) / 1000) / 1000);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.4, 1.6, 3})
    void aSineLeavesNoNetChargeHoweverItJoinsOrIsCutShort(double joinRad) {
        Waveform whole = new Waveform.Sine(1.5, 0.8, joinRad, 5);
        for (Waveform waveform : new Waveform[] {whole, whole.cutShort(0), whole.cutShort(2.6)}) {
            assertThat(chargesMc(waveform).sum()).isCloseTo(0, within(1e-5));
            assertThat(chargesMc(waveform).map(Math::abs).sum()).isCloseTo(waveform.chargeMc(), within(1e-4));
        }
        assertThat(whole.cutShort(2.6).durationS()).isBetween(2.6, 2.6 + 1 / 0.8);
    }

    @Test
    void directCurrentThatIsCutShortRampsDownFromWhereItWas() {
        Waveform whole = new Waveform.Plateau(1, 90, 30);
        assertThat(whole.chargeMc()).isEqualTo(60);
        Waveform early = whole.cutShort(15);
        assertThat(early.milliamperesAt(15)).isEqualTo(0.5);
        assertThat(early.durationS()).isEqualTo(30);
        assertThat(chargesMc(early).sum()).isCloseTo(early.chargeMc(), within(1e-4));
        assertThat(whole.cutShort(40).milliamperesAt(55)).isEqualTo(0.5);
    }
}
