package org.upstate.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.CircularMean;
import org.upstate.core.signal.Hilbert;
import org.upstate.core.signal.Iir;
import org.upstate.core.testing.Needs;

/** The whole loop on real sleep of a person on whom nothing was trained. */
class RealSleepTest {
    @TempDir
    Path out;

    private double spreadDeg(String... overrides) throws IOException {
        Path night = Needs.publicData("sleep/nrem-hour.edf");
        List<Object> words = new ArrayList<>(List.of("replay", night, "--protocol", "so-up", "--out", out));
        for (String override : overrides) {
            words.addAll(List.of("--set", override));
        }
        Ran.upstate(words.toArray()).succeeded();
        List<Event> cues = EventTable.read(out.resolve("events.tsv")).stream()
                .filter(event -> event.type().equals(Event.CUE) && event.onsetS() < 3890)
                .toList();
        assertThat(cues).hasSizeGreaterThan(100);
        try (Recording recording = Recording.open(night)) {
            float[] uv = recording.read(0, 0, 3900 * 128);
            double[] slow =
                    IntStream.range(0, uv.length).mapToDouble(i -> uv[i]).toArray();
            Iir.bandPass(2, 0.5, 2, 128).zeroPhase(slow, slow.length);
            double[] quadrature = new Hilbert(slow.length).quadrature(slow);
            return CircularMean.of(cues.stream()
                            .mapToInt(cue -> (int) Math.round(cue.onsetS() * 128))
                            .mapToDouble(i -> Math.toDegrees(Math.atan2(quadrature[i], slow[i])))
                            .toArray())
                    .sdDeg();
        }
    }

    @Test
    void theForecasterBeatsThePublishedMethodsWhichComeOutAsInTheBaselines() throws IOException {
        double forecast = spreadDeg();
        double echt = spreadDeg("slow_waves.detector=echt");
        double sineFit = spreadDeg("slow_waves={detector: sine_fit, sine_fit: {refit: true, largest: 10%}}");
        assertThat(forecast).isLessThan(28).isLessThan(echt);
        assertThat(echt).isLessThan(45);
        assertThat(sineFit).isBetween(70.0, 130.0);
    }
}
