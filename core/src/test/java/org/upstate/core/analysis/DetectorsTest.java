package org.upstate.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.analysis.AnalysisOptions.Method;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.core.report.Report;
import org.upstate.core.signal.CircularMean;
import org.upstate.core.table.Table;
import org.upstate.core.testing.Needs;

class DetectorsTest {
    @TempDir
    static Path folder;

    private static SimulatedNight night;

    @BeforeAll
    static void sleep() throws IOException {
        night = new SimulatedNight(40).record(folder);
    }

    @ParameterizedTest
    @CsvSource({"UPSTATE,0.8,0.8", "ANTONY,0.7,0.7", "NICOLAS,0.2,0.6", "YASA,0.2,0.6"})
    void eachMethodFindsTheSleepersWaves(Method method, double spindleF1, double slowWaveF1) throws IOException {
        AnalysisResult result = night.analyse(AnalysisOptions.DEFAULT.withMethods(method, method));
        assertThat(Matches.ofSpindles(result.spindles(), truth("spindle")).f1()).isGreaterThan(spindleF1);
        assertThat(Matches.ofSlowWaves(result.slowWaves(), truth("slow_wave|k_complex"))
                        .f1())
                .isGreaterThan(slowWaveF1);
    }

    @Test
    void frequencyCouplingAndTheRefractoryPeriodAreRecovered() throws IOException {
        Report report = night.analyse().report();
        assertThat(report.value("spindle_frequency", null).orElseThrow())
                .isCloseTo(Values.mean(truth("spindle"), event -> event.values().get("frequency_hz")), within(0.3));
        assertThat(CircularMean.wrapDeg(report.value("coupling_phase", null).orElseThrow()))
                .isCloseTo(0, within(45.0));
        assertThat(report.value("slow_wave_density_n3", null).orElseThrow())
                .isGreaterThan(5 * report.value("slow_wave_density_n2", null).orElseThrow());
        List<Double> lags = report.grid("spindle_lags", null).orElseThrow().values();
        assertThat(Values.mean(lags.subList(0, 6), share -> share))
                .isLessThan(Values.mean(lags.subList(8, 16), share -> share) / 4);
    }

    @Test
    void noiseAloneHasHardlyASpindle() throws IOException {
        SimulatedNight noise = new SimulatedNight(30);
        SplittableRandom random = new SplittableRandom(1);
        double[] walk = {0};
        noise.damage = (channel, timeS, uv) -> {
            walk[0] = 0.95 * walk[0] + 5 * random.nextGaussian();
            return (float) walk[0];
        };
        assertThat(noise.record(folder).analyse().spindles()).hasSizeLessThan(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cycle", "dreams-5", "nrem-hour"})
    void yasasMethodsFindWhatYasaFinds(String name) throws IOException {
        try (Recording recording = Recording.open(Needs.publicData("sleep/" + name + ".edf"))) {
            Hypnogram stages = Hypnogram.read(Needs.publicData("sleep/" + name + ".stages.tsv"));
            AnalysisResult result = Analysis.run(
                    recording,
                    stages,
                    List.of(),
                    AnalysisOptions.DEFAULT.withMethods(Method.YASA, Method.YASA),
                    share -> {});
            assertThat(Matches.ofSpindles(result.spindles(), byYasa(name + ".spindles"))
                            .f1())
                    .isGreaterThanOrEqualTo(0.95);
            assertThat(Matches.ofSlowWaves(result.slowWaves(), byYasa(name + ".slow_waves"))
                            .f1())
                    .isGreaterThanOrEqualTo(0.95);
        }
    }

    private static List<Event> byYasa(String name) throws IOException {
        return Table.read(Needs.publicData("sleep/yasa/" + name + ".tsv"), "onset", "duration").rows().stream()
                .map(row -> Event.span("", row.number("onset"), row.number("duration"), 0))
                .toList();
    }

    private static List<Event> truth(String types) {
        return night.truth.stream().filter(event -> event.type().matches(types)).toList();
    }
}
