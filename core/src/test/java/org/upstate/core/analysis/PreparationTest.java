package org.upstate.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.analysis.AnalysisOptions.Artefact;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Hypnogram.Span;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Grid;
import org.upstate.core.report.HtmlReport;
import org.upstate.core.report.Report;

/** Nights that are spoilt, odd or incomplete. */
class PreparationTest {
    private static final AnalysisOptions DEFAULT = AnalysisOptions.DEFAULT;

    @TempDir
    Path folder;

    private final SimulatedNight night = new SimulatedNight(10);
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void rateAndOffsetChangeNothing() throws IOException {
        AnalysisResult plain = night.record(folder).analyse();
        night.rateHz = 1024;
        night.damage = (channel, timeS, uv) -> uv + 30_000;
        AnalysisResult fast = night.record(folder).analyse();
        assertThat(Matches.ofSpindles(fast.spindles(), events(plain.spindles())).f1())
                .isGreaterThan(0.95);
        assertThat(fast.slowWaves().size()).isCloseTo(plain.slowWaves().size(), within(2));
        assertThat(value(fast, "sigma_power")).isCloseTo(value(plain, "sigma_power"), withinPercentage(2));
    }

    @Test
    void wakeAndArtefactMoveNoThreshold() throws IOException {
        night.record(folder);
        Hypnogram stages = new Hypnogram(List.of(new Span(0, 200, Stage.W), new Span(200, 400, Stage.N2)));
        for (AnalysisOptions.Method method : AnalysisOptions.Method.values()) {
            AnalysisOptions options = DEFAULT.withMethods(method, method);
            night.damage = (channel, timeS, uv) -> uv;
            night.record(folder).hypnogram = stages;
            List<Spindle> plain = night.analyse(
                            options.withMarks(List.of(), List.of(new Artefact(299.5, 61, null)), true))
                    .spindles();
            night.damage = (channel, timeS, uv) ->
                    timeS < 195 || (timeS > 300 && timeS < 360) ? uv + (float) (80 * random.nextGaussian()) : uv;
            night.record(folder).hypnogram = stages;
            AnalysisResult spoilt = night.analyse(options);
            assertThat(Matches.ofSpindles(spoilt.spindles(), events(plain)).f1())
                    .as(method.name())
                    .isGreaterThan(0.9);
            assertThat(value(spoilt, "artefact_percent")).isCloseTo(15.25, within(2.0));
        }
    }

    @Test
    void nothingIsFoundInOrAcrossAGap() throws IOException {
        night.start = Stage.N3;
        night.damage = (channel, timeS, uv) -> timeS < 200 ? uv : timeS < 230 ? Float.NaN : uv + 5000;
        night.events.add(SimulatedNight.stimulus(Event.CUE, 198, 0, "near", Map.of()));
        AnalysisResult result = night.record(folder).analyse();
        assertThat(result.slowWaves())
                .hasSizeGreaterThan(100)
                .noneMatch(wave -> wave.endS() > 200 && wave.onsetS() < 230);
        assertThat(value(result, "artefact_percent")).isLessThan(2);
        assertThat(result.report().value("phase_measured", "near")).contains(0.0);
        assertThat(notices(result)).contains("No cue of the condition near");
    }

    @Test
    void deadAndNoisyChannelsAreFoundAndRebuilt() throws IOException {
        night.channels = 24;
        night.start = Stage.N3;
        Grid whole =
                night.record(folder).analyse().report().grid("trough_erp", null).orElseThrow();
        night.damage = (channel, timeS, uv) ->
                channel == 1 ? 7 : channel == 4 ? uv + (float) (200 * random.nextGaussian()) : uv;
        AnalysisResult result = night.record(folder).analyse();
        assertThat(notices(result))
                .contains("Cz: flat or clipped for most of the night, and interpolated", "C3: ", "as noisy");
        Grid rebuilt = result.report().grid("trough_erp", null).orElseThrow();
        assertThat(rebuilt.channels()).isEqualTo(whole.channels()).doesNotContain("EOG1", "EMG", "M1");
        for (int channel : List.of(1, 4)) {
            assertThat(rebuilt.at(channel, 0, 200)).isCloseTo(whole.at(channel, 0, 200), withinPercentage(10));
        }
    }

    @Test
    void theReferenceTakesOffWhatAllChannelsShare() throws IOException {
        night.channels = 16;
        AnalysisOptions mastoids =
                DEFAULT.withSignal(List.of("Fz", "Cz"), List.of("M1", "m2")).withChannels(List.of("Pz"), List.of());
        AnalysisResult plain = night.record(folder).analyse(mastoids);
        night.damage = (channel, timeS, uv) -> uv + (float) (40 * Math.sin(2 * Math.PI * 13 * timeS));
        AnalysisResult shared = night.record(folder).analyse(mastoids);
        assertThat(value(shared, "sigma_power")).isCloseTo(value(plain, "sigma_power"), withinPercentage(0.1));
        assertThat(shared.spindles())
                .isNotEmpty()
                .allMatch(spindle -> spindle.channel().equals("Pz"));
        assertThat(value(night.analyse(DEFAULT.withSignal(List.of(), List.of("average"))), "sigma_power"))
                .isLessThan(value(plain, "sigma_power"));
        assertThatThrownBy(() -> night.analyse(DEFAULT.withSignal(List.of("X9"), List.of())))
                .hasMessageContaining("no channel X9; it has Fz, Cz");
    }

    @Test
    void mainsHumIsNoFault() throws IOException {
        night.channels = 6;
        night.rateHz = 250;
        night.damage =
                (channel, timeS, uv) -> channel == 0 ? uv + (float) (200 * Math.sin(2 * Math.PI * 50 * timeS)) : uv;
        AnalysisResult result = night.record(folder).analyse();
        assertThat(value(result, "bad_channels")).isZero();
        assertThat(value(result, "artefact_percent")).isLessThan(3);
    }

    @Test
    void aWrongUnitIsNamed() throws IOException {
        night.damage = (channel, timeS, uv) -> uv / 1e6f;
        AnalysisResult result = night.record(folder).analyse();
        assertThat(notices(result)).contains("is the file's unit right?", "No channel is usable");
        assertThat(value(result, "tst")).isEqualTo(10);
    }

    @Test
    void aNightWithNoN2KeepsWhatIsValid() throws IOException {
        night.cued(40, "a").record(folder).hypnogram = new Hypnogram(List.of(new Span(0, 600, Stage.W)));
        AnalysisResult awake = night.analyse();
        assertThat(notices(awake)).contains("no N2 and no N3");
        assertThat(awake.spindles()).isEmpty();
        assertThat(value(awake, "se")).isZero();
        assertThat(value(awake, "in_target_stages_percent")).isZero();
        assertThat(value(awake, "phase_measured")).isPositive();
        assertThat(HtmlReport.of(awake.report(), "", "")).contains("Spectrogram at Fz");
        night.hypnogram = new Hypnogram(List.of(new Span(0, 600, Stage.N3)));
        assertThat(notices(night.analyse())).contains("no N2, so spindles and slow waves come from N3 alone");
    }

    @Test
    void aHypnogramThatDoesNotFitIsUsedWhereItDoes() throws IOException {
        night.record(folder).hypnogram = new Hypnogram(List.of(new Span(300, 3000, Stage.N2)));
        AnalysisResult half = night.analyse();
        assertThat(notices(half)).contains("starts 5.0 min after", "runs 45.0 min past the end");
        assertThat(half.spindles()).isNotEmpty().allMatch(spindle -> spindle.onsetS() >= 300);
        night.hypnogram = night.hypnogram.shifted(9000);
        AnalysisResult none = night.analyse();
        assertThat(notices(none)).contains("does not fit this recording");
        assertThat(value(none, "tst")).isEqualTo(50);
    }

    @Test
    void liveStagesAndBlocksComeFromTheEvents() throws IOException {
        night.record(folder).hypnogram = null;
        assertThat(notices(night.analyse())).contains("There are no stages");
        night.events.addAll(List.of(
                Event.at(Event.STAGE, 3, "W", null),
                Event.at(Event.STAGE, 55, "N2", null),
                Event.at(Event.BLOCK, 60, "up", null),
                Event.at(Event.BLOCK, 240, "rest", null),
                Event.at(Event.BLOCK, 300, "up", null)));
        AnalysisResult live = night.analyse();
        assertThat(notices(live)).contains("No one has scored");
        assertThat(value(live, "tst")).isEqualTo(9);
        assertThat(live.report().grid("spindles", "up").orElseThrow().at(0, 0, 0)
                        + live.report().grid("spindles", "rest").orElseThrow().at(0, 0, 0))
                .isEqualTo(value(live, "spindles"));
    }

    private static List<Event> events(List<Spindle> spindles) {
        return spindles.stream()
                .map(one -> Event.span("", one.onsetS(), one.durationS(), 0))
                .toList();
    }

    private static double value(AnalysisResult result, String name) {
        return result.report().value(name, null).orElseThrow();
    }

    private static String notices(AnalysisResult result) {
        return String.join(
                " ", result.report().notices().stream().map(Report.Notice::text).toList());
    }
}
