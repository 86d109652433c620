package org.upstate.agent.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.device.SerialPorts;
import org.upstate.agent.emulate.Emulator;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.BedFile;
import org.upstate.agent.live.Wiring;
import org.upstate.agent.source.SimulatedSource;
import org.upstate.core.BadInputException;

class SetupTest {
    private static final Interview.Computer COMPUTER = new Interview.Computer(
            List.of(new SerialPorts.Port("COM3", "USB serial"), new SerialPorts.Port("COM4", "TriggerBox")),
            List.of("Speakers", "DC interface"));

    @TempDir
    Path home;

    @Test
    void theAnswersMakeABedAndEnterAloneKeepsItWithItsCeilingsAndComments() throws IOException {
        Files.writeString(
                home.resolve("bed.yaml"),
                "# Room 2\nhighest_level: 55dB # agreed with the ethics board\nsource: simulated: # for now\n");
        try (Emulator amplifier =
                Emulator.start("rda", SimulatedSource.open("?channels=3"), new Emulator.Settings(0, 0, 0))) {
            String first = amplifier.info().labels().get(0);
            String said = interview(
                    "1",
                    "http://wrong",
                    amplifier.address(),
                    "y",
                    "Nowhere=Oz",
                    first.toUpperCase(Locale.ROOT) + " = AFz",
                    "3",
                    "2",
                    "1",
                    "yes",
                    "AUX1",
                    "n",
                    "99",
                    "2",
                    "2",
                    "",
                    "1");
            assertThat(said)
                    .contains(
                            "COM4 (TriggerBox)",
                            "That is no such address",
                            "has no channel Nowhere",
                            "Type a number from 1 to",
                            "calibrate current");

            Bed bed = Bed.read(home);
            assertThat(bed.source()).isEqualTo(amplifier.address());
            assertThat(bed.sound().device()).isEqualTo("Speakers");
            assertThat(bed.wiring().relabel(amplifier.info()).labels())
                    .startsWith("AFz")
                    .hasSize(3);
            assertThat(bed.wiring().stimulator()).isEqualTo(new Wiring.Analog("DC interface", Double.NaN, 0));
            assertThat(bed.wiring().markers()).containsExactly("triggerbox:COM4");
            assertThat(bed.wiring().syncInput()).isEqualTo("AUX1");

            BedFile.edit(home, Map.of("stimulator_full_scale", "4mA", "hardware_delay", "12ms", "full_scale", "90dB"))
                    .save();
            String before = Files.readString(home.resolve("bed.yaml"));
            interview("\n".repeat(30));
            assertThat(home.resolve("bed.yaml"))
                    .content()
                    .isEqualTo(before.replace(" = ", "="))
                    .contains("# Room 2", "55dB # agreed with the ethics board", " # for now");
            assertThatThrownBy(() -> interview("1", "rda://127.0.0.1:1", "n")).hasMessageContaining("no answer came");
            assertThat(Bed.read(home).source()).isEqualTo(amplifier.address());
        }
    }

    @Test
    void wiringThatCouldGiveCurrentByAccidentIsRefused() throws IOException {
        Map.of(
                        "stimulator_device: Default", "cannot be the default device",
                        "stimulator_trigger: mmbts:COM3\nmarkers: udp://localhost:5005, triggerbox:com3?late=5ms",
                                "cannot share its port",
                        "stimulator_trigger: mmbts:COM3\nstimulator_device: DC", "exclude each other",
                        "channels: Ch1=Fpz, Ch2", "cannot hold \"Ch2\"",
                        "sync: left", "line 1: sync cannot be \"left\"")
                .forEach((text, cause) -> assertThatThrownBy(() -> Bed.read(write(text)))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(cause));
        assertThatThrownBy(() -> Bed.read(write("stimulator_device: DC")).soundOn("default"))
                .hasMessageContaining("may be the stimulator's device");
    }

    @Test
    void theStaircaseFindsAListenersThresholdOrSaysThatThereIsNone() {
        for (double trueDb = 3.5; trueDb < 60; trueDb += 7) {
            assertThat(climb(trueDb).orElseThrow()).isCloseTo(trueDb, within(1.5));
        }
        assertThat(climb(70)).isEmpty();
        assertThat(climb(-1)).isEmpty();
    }

    @Test
    void aStimulatorsScaleNeedsEqualSteadyCurrentInBothDirections() {
        assertThat(Meters.fullScaleMa(0.41, -0.39)).isCloseTo(4, within(1e-9));
        assertThatThrownBy(() -> Meters.fullScaleMa(0, 0)).hasMessageContaining("not DC-coupled");
        assertThatThrownBy(() -> Meters.fullScaleMa(-0.4, 0.4)).hasMessageContaining("wrong way");
        assertThatThrownBy(() -> Meters.fullScaleMa(0.5, -0.3)).hasMessageContaining("offset of 0.1mA");
    }

    private static OptionalDouble climb(double trueDb) {
        Staircase stairs = new Staircase(38, 65);
        while (!stairs.isOver()) {
            assertThat(stairs.levelDb()).isBetween(0.0, 65.0);
            stairs.answer(stairs.levelDb() >= trueDb);
        }
        return stairs.thresholdDb();
    }

    private Path write(String text) throws IOException {
        return Files.writeString(home.resolve("bed.yaml"), text).getParent();
    }

    private String interview(String... answers) throws IOException {
        StringWriter said = new StringWriter();
        new Interview(
                        home,
                        COMPUTER,
                        new Dialogue(
                                new BufferedReader(new StringReader(String.join("\n", answers) + "\n")),
                                new PrintWriter(said)))
                .run();
        return said.toString();
    }
}
