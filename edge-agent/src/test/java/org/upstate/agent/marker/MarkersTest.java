package org.upstate.agent.marker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.upstate.agent.device.Peer.ascii;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.agent.device.Eventually;
import org.upstate.agent.device.Peer;
import org.upstate.agent.marker.MarkerOutlet.Fate;
import org.upstate.agent.marker.MarkerOutlet.Outcome;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MarkersTest {
    private static final long MS = 1_000_000;
    private static final long HOUR = 3_600_000 * MS;
    /** So that a busy machine makes nothing late. */
    private static final String PATIENT = "late=10s";

    private final Peer peer = new Peer();

    @TempDir
    Path folder;

    @AfterEach
    void unplug() throws IOException {
        peer.close();
    }

    @ParameterizedTest
    @CsvSource({
        "triggerbox,'',00 C8 00 0A 00 FF 00",
        "biosemi,'',C8 0A FF",
        "mmbts,'',C8 0A FF",
        "mmbts,&switch=s,00 C8 00 0A 00 FF 00"
    })
    void aCodeIsOneRawByteAndALineThatStaysSetIsLowered(String kind, String setting, String bytes) throws IOException {
        try (MarkerOutlet outlet = Markers.open(kind + ":" + plugIn() + "?" + PATIENT + setting)) {
            long now = System.nanoTime();
            CompletableFuture<Outcome> first = outlet.send(200, "a", now);
            CompletableFuture<Outcome> second = outlet.send(10, "b", now);
            assertThat(outlet.send(256, "c", now).join().cause())
                    .endsWith("cannot send the code 256; allowed: 1 to 255");
            outlet.send(255, "d", now).join();
            peer.expect(bytes);
            assertThat(second.join().nanos() - first.join().nanos())
                    .as("a pulse and the gap after it")
                    .isGreaterThanOrEqualTo(16 * MS);
        }
    }

    @Test
    void aCedrusIsPutInItsModeAndToldThePulsesLength() throws Exception {
        String address = "cedrus:" + plugIn() + "?" + PATIENT;
        FutureTask<MarkerOutlet> opening = new FutureTask<>(() -> Markers.open(address));
        new Thread(opening).start();
        peer.expect(ascii("_c1"));
        // Silence, as at the wrong speed, makes it try the next.
        peer.expect(ascii("_c1"));
        peer.write(ascii("_xid3"));
        try (MarkerOutlet outlet = opening.get()) {
            outlet.send(5, "", System.nanoTime()).join();
            outlet.send(0x0102, "", System.nanoTime()).join();
            assertThat(peer.readThrough("c10")).matches("(_c1)*c10");
            peer.expect("6D 70 0A 00 00 00  6D 68 05 00  6D 68 02 01");
        }
    }

    @Test
    void closingInTheMiddleOfAPulseLeavesTheLinesLow() throws IOException {
        CompletableFuture<Outcome> never;
        try (MarkerOutlet outlet = Markers.open("triggerbox:" + plugIn() + "?pulse=200ms&gap=0ms&" + PATIENT)) {
            never = outlet.send(2, "", System.nanoTime() + HOUR);
            outlet.send(1, "", System.nanoTime()).join();
        }
        peer.expect("00 01 00");
        assertThat(never.join().fate()).isEqualTo(Fate.CANCELLED);
    }

    @Test
    void anUnpluggedBoxIsReportedAndTakenBack() throws IOException {
        try (MarkerOutlet outlet = Markers.open("triggerbox:" + plugIn() + "?" + PATIENT)) {
            peer.hangUp();
            Eventually.holds(() -> outlet.trouble() != null);
            assertThat(outlet.send(1, "", System.nanoTime()).join().fate()).isEqualTo(Fate.FAILED);
            plugIn();
            Eventually.holds(() -> outlet.trouble() == null);
            assertThat(outlet.send(2, "", System.nanoTime()).join().wasSent()).isTrue();
            peer.expect("00 02 00");
        }
        assertThatThrownBy(() -> Markers.open("biosemi:" + folder.resolve("none")))
                .hasMessageEndingWith("none: there is no such serial port");
    }

    @Test
    void markersLeaveAtTheirTimeAndNeverLateOrAfterACancel() throws IOException {
        try (DatagramSocket screen = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                MarkerOutlet outlet =
                        Markers.open("udp://127.0.0.1:" + screen.getLocalPort() + "?send=both&" + PATIENT)) {
            CompletableFuture<Outcome> cancelled = outlet.send(1, "cancelled", System.nanoTime() + HOUR);
            outlet.cancel();
            assertThat(cancelled.join().fate()).isEqualTo(Fate.CANCELLED);
            assertThat(outlet.send(2, "late", System.nanoTime() - HOUR).join().fate())
                    .isEqualTo(Fate.LATE);

            CompletableFuture<Outcome> waiting = outlet.send(3, "waiting", System.nanoTime() + HOUR);
            long dueNanos = System.nanoTime() + 100 * MS;
            CompletableFuture<Outcome> sent = outlet.send(4, "chat é", dueNanos);
            DatagramPacket packet = new DatagramPacket(new byte[99], 99);
            screen.receive(packet);
            assertThat(System.nanoTime() - dueNanos).isNotNegative();
            assertThat(sent.join().nanos() - dueNanos).isNotNegative();
            assertThat(new String(packet.getData(), 0, packet.getLength(), UTF_8))
                    .isEqualTo("4 chat é");
            assertThat(waiting).isNotDone();
        }
    }

    @Test
    void nicGetsItsTags() throws IOException {
        try (MarkerOutlet outlet = Markers.open("nic://127.0.0.1:" + peer.port() + "?" + PATIENT)) {
            peer.accept();
            outlet.send(300, "", System.nanoTime()).join();
            peer.expect(ascii("<TRIGGER>300</TRIGGER>"));
        }
    }

    private Path plugIn() throws IOException {
        peer.plugIn(folder.resolve("box"));
        return folder.resolve("box");
    }
}
