package org.upstate.agent.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.NetworkInterface;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.upstate.agent.amplifier.Tape;
import org.upstate.agent.cli.Main;
import org.upstate.agent.device.Eventually;
import org.upstate.agent.device.Pause;
import org.upstate.agent.emulate.Emulator;
import org.upstate.agent.emulate.Ramp;
import org.upstate.agent.marker.MarkerOutlet;
import org.upstate.agent.marker.Markers;

/** The checks that use liblsl, LSL's usual ports or multicast. It refuses to run where there is a network. */
final class Isolated {
    static final String PASSED = "Every check passed.";

    private static final Search HERE = new Search("127.0.0.1", 0, false, "default");
    /** Clocks that were not synchronised would differ by hours or years. */
    private static final double CLOSE_S = 0.05;

    private final Liblsl liblsl;

    private Isolated(String library) {
        liblsl = new Liblsl(library);
    }

    public static void main(String[] args) {
        try {
            assertThat(NetworkInterface.networkInterfaces().map(NetworkInterface::getName))
                    .containsExactly("lo");
            theNetworkIsAskedOnlyOnRequest();
            Isolated checks = new Isolated(args[0]);
            checks.liblslReadsOurMarkersAcrossARestart();
            checks.liblslReadsOurEmulator();
            checks.weReadEveryFormat();
            checks.weRecordItsEegAndMarkersAcrossARestart();
            System.out.println(PASSED);
        } catch (Exception | AssertionError failure) {
            failure.printStackTrace(System.out);
        }
        // liblsl's threads are not waited for.
        Runtime.getRuntime().halt(0);
    }

    private static void theNetworkIsAskedOnlyOnRequest() throws IOException {
        InetSocketAddress group = new InetSocketAddress(Wire.GROUPS.get(1), Wire.SEARCH_PORT);
        try (MulticastSocket ear = new MulticastSocket(group);
                MarkerOutlet outlet = Markers.open("lsl://Wide?bind=0.0.0.0")) {
            ear.joinGroup(group, NetworkInterface.getByName("lo"));
            ear.setSoTimeout(100);
            assertThat(find("Wide").description().type()).isEqualTo("Markers");
            assertThatThrownBy(() -> Wire.receive(ear)).isInstanceOf(SocketTimeoutException.class);

            // Nothing listens on port 9, so only multicast can find the stream.
            assertThat(new Search("127.0.0.1", 9, true, "default").run(1500)).hasSize(1);
            assertThat(Wire.textOf(Wire.receive(ear))).startsWith("LSL:shortinfo");
            assertThat(discover()).contains("lsl://Wide  Markers, 1 of string, irregular");
            assertThat(outlet.trouble()).isNull();
        }
    }

    private void liblslReadsOurMarkersAcrossARestart() throws IOException {
        String[] text = new String[1];
        Pointer inlet;
        try (MarkerOutlet outlet = Markers.open("lsl://Cues?late=10s")) {
            inlet = liblsl.inlet("type", "Markers");
            double correctionS = liblsl.correctionS(inlet);
            for (String marker : List.of("cue up é", "long ".repeat(100))) {
                double beforeS = liblsl.clockS();
                outlet.send(1, marker, System.nanoTime()).join();
                double stampS = liblsl.pull(inlet, text, 30) + correctionS;
                assertThat(text).containsExactly(marker);
                assertThat(stampS).isBetween(beforeS - CLOSE_S, liblsl.clockS() + CLOSE_S);
            }
        }
        try (MarkerOutlet outlet = Markers.open("lsl://Cues?late=10s&send=code")) {
            for (int tries = 0; tries < 300 && !text[0].equals("42"); tries++) {
                outlet.send(42, "", System.nanoTime()).join();
                liblsl.pull(inlet, text, 0.1);
            }
            assertThat(text).containsExactly("42");
            liblsl.call("destroy_inlet").invokeVoid(new Object[] {inlet});
        }
    }

    private void liblslReadsOurEmulator() throws IOException {
        Emulator.Settings usual = new Emulator.Settings(Emulator.Settings.USUAL_PORT, 10, 200);
        try (Emulator emulator = Emulator.start("lsl", new Ramp(0), usual)) {
            Pointer inlet = liblsl.inlet("name", emulator.address().replace("lsl://", ""));
            assertThat(liblsl.fullXml(inlet)).contains("<label>EEG C3&amp;4</label>", "<unit>microvolts</unit>");
            float[] uv = new float[2];
            liblsl.pull(inlet, uv);
            long first = Ramp.sampleOf(uv[0]);
            for (long sample = first + 1; sample < first + 100; sample++) {
                double stampS = liblsl.pull(inlet, uv);
                assertThat(uv).containsExactly((float) sample / 4, (float) -sample / 4);
                assertThat(stampS).isCloseTo(emulator.nanosAt(sample) / 1e9, within(1e-5));
            }
            liblsl.call("destroy_inlet").invokeVoid(new Object[] {inlet});
        }
    }

    private void weReadEveryFormat() throws IOException {
        for (String format : List.of("float32", "double64", "int32", "int16", "int8", "int64")) {
            Pointer outlet = liblsl.outlet(format, format, 100, "Fz", "Cz", "Pz");
            try (Inlet inlet = new Inlet(find(format), 30_000)) {
                Eventually.holds(() -> liblsl.hasConsumers(outlet));
                double beforeS = System.nanoTime() / 1e9;
                liblsl.push(outlet, 0, 1, -2, 127);
                double[] values = new double[3];
                double localS = inlet.localS(inlet.next(values));
                assertThat(values).as(format).containsExactly(1, -2, 127);
                assertThat(localS).isBetween(beforeS - CLOSE_S, System.nanoTime() / 1e9 + CLOSE_S);
            }
        }
    }

    private void weRecordItsEegAndMarkersAcrossARestart() throws IOException {
        Pointer markers = liblsl.outlet("Triggers", "string", 0, "text");
        Pointer first = liblsl.outlet("Real Amp", "float32", 100, "Fz", "Cz");
        try (Tape tape = new Tape("lsl://Real Amp?markers=Triggers&wait=60s&timeout=30s&slack=5s")) {
            feedUntil(
                    first,
                    () -> tape.size() > 0
                            && liblsl.hasConsumers(markers)
                            && tape.source().trouble() == null);
            double nowS = liblsl.clockS();
            liblsl.push(markers, nowS + 0.01, "lights out");
            for (int uv = 1; uv <= 3; uv++) {
                liblsl.push(first, nowS + (uv - 1) / 100.0, uv, -uv);
            }
            feedUntil(first, () -> !tape.marks.isEmpty());
            assertThat(tape.await(3).uv).containsExactly(3, -3);
            assertThat(tape.marks.get(0).description()).isEqualTo("lights out");
            assertThat(tape.source().info().labels()).containsExactly("Fz", "Cz");

            liblsl.call("destroy_outlet").invokeVoid(new Object[] {first});
            Pointer second = liblsl.outlet("Real Amp", "float32", 100, "Fz", "Cz");
            feedUntil(second, () -> tape.notices.stream().anyMatch(notice -> notice.endsWith("coming again")));
            liblsl.push(second, 0, 4, -4);
            tape.await(4);
            assertThat(tape.story()).isEqualTo("1 2 3 | 4");
        }
    }

    /** Sends zeros at 100 Hz. */
    private void feedUntil(Pointer outlet, BooleanSupplier done) {
        long startNanos = System.nanoTime();
        for (int sample = 1; !done.getAsBoolean(); sample++) {
            assertThat(sample).as("samples sent in vain").isLessThan(6000);
            Pause.until(startNanos + sample * 10_000_000L);
            liblsl.push(outlet, 0, 0, 0);
        }
    }

    private static String discover() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process command = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), Main.class.getName(), "agent", "discover")
                .redirectErrorStream(true)
                .start();
        return new String(command.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private static Found find(String name) throws IOException {
        for (int tries = 0; tries < 100; tries++) {
            for (Found found : HERE.run(200)) {
                if (found.description().name().equals(name)) {
                    return found;
                }
            }
        }
        throw new AssertionError("No stream is called " + name);
    }
}
