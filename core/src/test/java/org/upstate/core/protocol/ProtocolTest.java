package org.upstate.core.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Stage;

class ProtocolTest {
    private static final String SMALL = """
            name: small
            gate:
              stages: [N2, N3]
            sounds:
              beep: {type: tone, frequency: 1kHz, duration: 50ms}
            conditions:
              up:
                trigger: slow_wave
                phase: 0deg
                items: [beep]
            schedule:
              spacing: 2.5s
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("org.upstate.core.protocol.Presets#names")
    void everyPresetIsValidAndTakesOurDetectorsWithOneLineEach(String name) throws IOException {
        assertThat(Protocol.load(name, List.of()).name()).isEqualTo(name);
        Protocol swapped = Protocol.load(name, List.of("slow_waves.detector=forecast", "spindles.detector=adaptive"));
        assertThat(swapped.slowWaves().detector()).isEqualTo(SlowWaves.Detector.FORECAST);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            stages: [N2, N3] | stages: [N2, N4] | line 3: gate.stages cannot be 'N4'; allowed: W, N1, N2, N3, R
            stages: [N2, N3] | stage: [N3] | line 3: gate.stage is not a key here; allowed: stager, stages,
            spacing: 2.5s | spacing: 2.5 | line 12: schedule.spacing cannot be '2.5'; allowed: a time in ms, s, min or h, from 0.25s to 3600s
            spacing: 2.5s | spacing: 2,5s | line 12: schedule.spacing cannot be '2,5s'
            spacing: 2.5s | spacing: 10ms | line 12: schedule.spacing cannot be '10ms'
            phase: 0deg | phase: 0uV | line 9: conditions.up.phase cannot be '0uV'; allowed: an angle in deg
            trigger: slow_wave | triger: slow_wave | line 8: conditions.up.triger is not a key here; did you mean trigger?
            trigger: slow_wave | trigger: wave | line 8: conditions.up.trigger cannot be 'wave'; allowed: slow_wave, spindle,
            items: [beep] | items: [boop] | line 10: conditions.up.items cannot be 'boop'; allowed: beep
            items: [beep] | phase: 90deg | line 10: conditions.up.phase is given twice
            items: [beep] | stimulus: current | line 10: conditions.up.stimulus is current, so the protocol needs a current section
            items: [beep] | items: [beep | line 11: not valid YAML
            duration: 50ms | ramp: 5ms | line 5: sounds.beep.duration is missing; allowed: a time
            name: small | format: 2 | line 1: format cannot be '2'; allowed: 1
            schedule: | ceilings: | line 11: ceilings is not a key here
            """)
    void aMistakeGetsItsFileLineKeyAndAllowedValues(String right, String wrong, String message) {
        assertThatThrownBy(() -> Protocol.parse("mine.yaml", SMALL.replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("mine.yaml, " + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            jones-2018 | current.peak=2.5mA | --set current.peak=2.5mA: current.peak cannot be '2.5mA'; allowed: a current in mA or uA, from 0.01mA to 2mA
            jones-2018 | slow_waves.detector=threshold | gives no frequency to match
            nicolas-2024 | conditions.up.phase=270deg | 0deg or 180deg
            nicolas-2024 | schedule.blocks.9.for=1min | allowed: 1 to 4
            antony-2018 | volume.level=45dB | to 44dB
            sequence-tmr | schedule.spacing=2s | is shorter than schedule.spacing
            so-up | gate.stagr=dag | --set gate.stagr=dag: gate.stagr is not a key here
            so-up | gate | write it as key=value
            """)
    void anOverrideIsCheckedLikeAnyOtherLine(String preset, String override, String message) {
        assertThatThrownBy(() -> Protocol.load(preset, List.of(override))).hasMessageContaining(message);
    }

    @Test
    void theTextThatIsKeptAndHashedHoldsTheOverrides() throws IOException {
        Protocol changed =
                Protocol.load("nicolas-2024", List.of("gate.stages=[N3]", "schedule.blocks.1.for=2min", "stop="));
        assertThat(changed.gate().stages()).containsExactly(Stage.N3);
        assertThat(changed.schedule().blocks().get(0).durationS()).isEqualTo(120);
        assertThat(changed.stop().afterS()).isInfinite();
        assertThat(Protocol.parse("kept", changed.text())).isEqualTo(changed);
        assertThat(changed.sha256())
                .hasSize(64)
                .isNotEqualTo(Protocol.load("nicolas-2024", List.of()).sha256());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
    void aFileSavedOnWindowsIsTheSameProtocol(String encoding) throws IOException {
        String text = SMALL.replace("0deg", "270°") + "slow_waves: {threshold: {level: -60 µV}}\n";
        Path file = Files.writeString(folder.resolve("p.yaml"), text.replace("\n", "\r\n"), Charset.forName(encoding));
        Protocol read = Protocol.load(file.toString(), List.of());
        assertThat(read).isEqualTo(Protocol.parse("p", text));
        assertThat(read.slowWaves().threshold().levelUv()).isEqualTo(-60);
    }

    @Test
    void quantitiesAreReadAsPapersPrintThem() {
        assertThat(Unit.MICROVOLTS.parse("−0.08 mV")).contains(-80.0);
        assertThat(Unit.SECONDS.parse("90min")).contains(5400.0);
        assertThat(Unit.HERTZ.parseRange("0.5–1.2 Hz")).contains(new Range(0.5, 1.2));
        assertThat(Unit.SECONDS.parseRange("500ms-3s")).contains(new Range(0.5, 3));
    }

    @Test
    void aFolderOfSoundsIsFoundBesideTheProtocol() throws IOException {
        Path cues = Files.createDirectory(folder.resolve("cues"));
        for (String name : List.of("dog.WAV", "cat.wav", "._cat.wav", "notes.txt")) {
            Files.createFile(cues.resolve(name));
        }
        Path file = Files.writeString(folder.resolve("p.yaml"), SMALL);
        Protocol read = Protocol.load(file.toString(), List.of("sounds.beep={type: folder, path: cues}"));
        assertThat(read.conditions().get(0).items()).extracting(Sound::name).containsExactly("cat", "dog");
    }
}
