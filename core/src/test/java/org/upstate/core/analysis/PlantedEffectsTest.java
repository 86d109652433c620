package org.upstate.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Figure;
import org.upstate.core.report.Grid;
import org.upstate.core.report.HtmlReport;
import org.upstate.core.report.Report;
import org.upstate.core.report.Svg;
import org.upstate.core.sleep.NightAnalysis;
import org.xml.sax.InputSource;
import tools.jackson.databind.json.JsonMapper;

/** The same sleeper and the same cues, heard on one night and not on the other. */
class PlantedEffectsTest {
    private static final String CUED = "a <b> & \"c\"";

    @TempDir
    static Path folder;

    private static Report heard;
    private static Report sham;

    @BeforeAll
    static void sleep() throws IOException {
        heard = cued(false).analyse().report();
        sham = cued(true).analyse().report();
    }

    private static SimulatedNight cued(boolean isSham) throws IOException {
        SimulatedNight night = new SimulatedNight(35).cued(42, CUED);
        night.channels = 6;
        night.sham = isSham;
        return night.record(folder);
    }

    @Test
    void aCueEvokesASlowWaveThatIsLargestAtTheFront() {
        assertThat(value(heard, "evoked_trough")).isLessThan(-30);
        assertThat(value(heard, "evoked_peak")).isGreaterThan(20);
        assertThat(value(sham, "evoked_trough")).isCloseTo(0, within(8.0));
        assertThat(value(sham, "evoked_peak")).isCloseTo(0, within(8.0));
        Grid erp = heard.grid("cue_erp", CUED).orElseThrow();
        int trough = erp.timesS().indexOf(0.55);
        assertThat(erp.at(erp.channels().indexOf("Fz"), 0, trough))
                .isLessThan(1.8 * erp.at(erp.channels().indexOf("Oz"), 0, trough));
    }

    @Test
    void aCueEvokesFastSpindlesButNotSoonAfterAnother() {
        assertThat(value(heard, "evoked_sigma")).isGreaterThan(3);
        assertThat(value(sham, "evoked_sigma")).isCloseTo(0, within(1.5));
        assertThat(value(heard, "spindles_0_2s")).isGreaterThan(3 * value(heard, "spindles_2_4s"));
        assertThat(value(sham, "spindles_0_2s")).isCloseTo(value(sham, "spindles_2_4s"), within(2.5));
        assertThat(value(heard, "spindles_0_2s_after_spindle"))
                .isLessThan(value(heard, "spindles_0_2s_after_none") / 3);
        assertThat(value(heard, "fast_spindle_energy")).isGreaterThan(1.2 * value(sham, "fast_spindle_energy"));
        assertThat(value(heard, "slow_spindle_energy")).isCloseTo(value(sham, "slow_spindle_energy"), within(0.1));
    }

    @Test
    void unheardCuesAtRandomHaveNoPhase() {
        assertThat(value(sham, "rayleigh_p")).isGreaterThan(0.05);
        assertThat(value(sham, "on_slow_wave_percent"))
                .isCloseTo(sham.value("chance_on_slow_wave_percent", null).orElseThrow(), within(8.0));
    }

    @Test
    void cuesAtTrueTroughsLandThereAsTheOutcomePageSays() throws IOException {
        SimulatedNight night = new SimulatedNight(10);
        night.start = Stage.N3;
        night.rateHz = 500;
        night.record(folder);
        night.truth.stream()
                .filter(event -> event.type().equals(Event.SLOW_WAVE) && event.onsetS() < 590)
                .forEach(wave -> night.events.add(SimulatedNight.stimulus(
                        Event.CUE, wave.values().get("trough_s"), 0, CUED, Map.of(Event.TARGET_DEG, 180.0))));
        Report report = night.analyse().report();
        assertThat(value(report, "phase_bias")).isCloseTo(0, within(10.0));
        assertThat(value(report, "v_test_p")).isLessThan(1e-20);
        assertThat(value(report, "on_slow_wave_percent")).isGreaterThan(75);
        assertThat(value(report, "in_target_stages_percent")).isEqualTo(100);
        try (Recording recording = Recording.open(night.file)) {
            assertThat(value(report, "phase_error_sd"))
                    .isCloseTo(
                            NightAnalysis.of(recording, List.of("Fz"), List.of(), night.events)
                                    .accuracy()
                                    .sdDeg(),
                            within(0.1));
        }
    }

    @Test
    void loudCuesArouse() throws IOException {
        SimulatedNight night = new SimulatedNight(30);
        for (int atS = 100; atS < 1790; atS += 110) {
            night.events.add(SimulatedNight.stimulus(Event.CUE, atS, 0.05, CUED, Map.of("level_db", 66.0)));
        }
        assertThat(value(night.record(folder).analyse().report(), "arousal_after_percent"))
                .isGreaterThan(70);
        assertThat(value(heard, "arousal_after_percent")).isLessThan(3);
    }

    @Test
    void aCurrentEnhancesSlowWavesLessAndLess() throws IOException {
        Report verum = bursts(false);
        Report none = bursts(true);
        assertThat(value(verum, "burst_power_r")).isLessThan(-0.3);
        assertThat(value(none, "burst_power_r")).isCloseTo(0, within(0.2));
        assertThat(value(none, "burst_power_change")).isCloseTo(0, within(0.15));
        assertThat(value(none, "phase_measured")).isGreaterThan(100);
        assertThat(verum.notices())
                .singleElement()
                .matches(notice -> notice.revealsArm() && notice.text().contains("artefact"));
        assertThat(verum.blinded()).isEqualTo(none.blinded());
    }

    private static Report bursts(boolean isSham) throws IOException {
        SimulatedNight night = new SimulatedNight(60);
        night.start = Stage.N3;
        night.sham = isSham;
        for (int atS = 30; atS < 3560; atS += 26) {
            night.events.add(SimulatedNight.stimulus(Event.BURST, atS, 5, CUED, Map.of(Event.TARGET_DEG, 270.0)));
        }
        return night.record(folder).analyse().report();
    }

    @Test
    void blindedReportsOfBothArmsAreTheSame() {
        assertThat(heard.blinded()).isEqualTo(sham.blinded());
        assertThat(heard.blinded().value("stimuli", CUED)).isPresent();
    }

    @Test
    void aReportGoesToJsonAndBack() {
        String json = JsonMapper.shared().writeValueAsString(heard);
        assertThat(json).doesNotContain("NaN", "Infinity");
        assertThat(JsonMapper.shared().readValue(json, Report.class)).isEqualTo(heard);
    }

    @Test
    void everyFigureIsPlainSvgWithItsTable() throws Exception {
        assertThat(heard.figures())
                .extracting(Figure::id)
                .doesNotHaveDuplicates()
                .allMatch(id -> id.matches("[a-z0-9-]+"));
        for (Figure figure : heard.figures()) {
            DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .parse(new InputSource(new StringReader(Svg.file(figure))));
            assertThat(Svg.inline(figure)).as(figure.id()).doesNotContain("style", "<script", "href", "NaN", "<b>");
            assertThat(figure.table().rows())
                    .isNotEmpty()
                    .allMatch(row -> row.size() == figure.table().columns().size());
        }
        assertThat(HtmlReport.of(heard, "night", "").split("download=\"[a-z0-9-]+\\.svg\"", -1))
                .hasSize(heard.figures().size() + 1);
    }

    private static double value(Report report, String name) {
        return report.value(name, CUED).orElseThrow();
    }
}
