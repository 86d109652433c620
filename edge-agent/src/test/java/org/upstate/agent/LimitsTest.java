package org.upstate.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.device.Incoming;
import org.upstate.agent.device.Playback;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.journal.JournalReader;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.core.sound.Samples;
import org.upstate.core.table.Table;
import org.upstate.core.testing.Xlsx;
import org.upstate.core.trials.TrialFile;
import tools.jackson.core.JacksonException;

/** Each limit is passed in a JVM of 96 MB, where reading on would end in running out of memory. */
class LimitsTest {
    private interface Attempt {
        void run() throws IOException;
    }

    @Test
    void whatIsBeyondALimitIsRefusedInASmallHeap(@TempDir Path folder) throws IOException, InterruptedException {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx96m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        LimitsTest.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        String said = new String(child.getInputStream().readAllBytes(), UTF_8);
        assertThat(child.waitFor()).as(said).isZero();
        System.out.print(said);
    }

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        Path huge = folder.resolve(Journal.FILE_NAME);
        try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
            sparse.setLength(1L << 30);
        }
        refused("is over 64 MB", () -> EventTable.read(huge));
        refused("is over 64 MB", () -> Hypnogram.read(huge));
        refused("is over 1 MB", () -> Protocol.load(huge.toString(), List.of()));
        refused("is damaged, or no journal", () -> new JournalReader(folder).close());
        tables();
        nesting(folder.resolve("stages.xml"));
        signals(folder);
    }

    private static void tables() {
        refused("has 3000001 lines; allowed", () -> Table.parse("a", "a\n" + "1\n".repeat(3_000_000), "a"));
        refused("has 3000001 columns; allowed", () -> Table.parse("a", "a,".repeat(3_000_000), "a"));
        refused("a row of over 16384 cells", () -> Table.parse("a", "a,b\n" + "1,".repeat(3_000_000), "a", "b"));
        refused("cells; allowed", () -> Table.parse("a", "a,b\n" + (",".repeat(11_000) + "\n").repeat(1000), "a", "b"));
        refused(
                "cells or more; allowed",
                () -> trials(IntStream.range(0, 9000)
                        .mapToObj(i -> "{\"" + i + "\":1}")
                        .collect(Collectors.joining())));
        refused("once unpacked; allowed", () -> workbook(" ".repeat(1 << 20), 257));
        refused("has 2000000000 rows; allowed", () -> workbook("<row r='2000000000'><c r='A1'><v>1</v></c></row>", 1));
        refused("is not an Excel workbook", () -> workbook("<row r='1'><c r='A1' t='s'><v>999999999</v></c></row>", 1));
        refused("at most 16384 columns", () -> workbook("<row r='1'><c r='ZZZZZZ1'><v>1</v></c></row>", 1));
    }

    private static void nesting(Path xml) {
        refused("levels of XML", () -> workbook("<a>", 1_000_000));
        refused("JSON with over 50 levels", () -> trials("{\"a\":".repeat(1_000_000)));
        refused(
                "exceeds the maximum allowed (50",
                () -> Link.decode("{\"message\":\"ack\",\"a\":" + "[".repeat(1_000_000), Message.class));
        refused("Nesting Depth exceeded max 50", () -> Protocol.parse("a", "[".repeat(500_000)));
        refused("exceeds the specified max=50", () -> Protocol.parse("a", "a: &a [1]\nb: [" + "*a,".repeat(51) + "]"));
        refused(
                "more than 100000 sounds",
                () -> Protocol.load(
                        "shimizu-2018-awake",
                        List.of("sounds.cue.count=500", "conditions.awake.items=[" + "cue,".repeat(60_000) + "]")));
        refused("maxElementDepth", () -> Hypnogram.read(Files.writeString(xml, "<a>".repeat(1_000_000))));
        refused(
                "DOCTYPE is disallowed",
                () -> Hypnogram.read(
                        Files.writeString(xml, "<!DOCTYPE a [<!ENTITY b 'c'><!ENTITY d '&b;&b;'>]><a>&d;</a>")));
    }

    private static void signals(Path folder) throws IOException {
        Path header = folder.resolve("a.vhdr");
        String sound = BrainVisionWriter.header("a", List.of("Fz"), 100);
        Files.write(folder.resolve("a.eeg"), new byte[400]);
        refused(
                "must be from 1 to 10000",
                () -> Recording.open(Files.writeString(header, sound.replace("Channels=1", "Channels=2000000000")))
                        .close());
        refused(
                "at most 366 days",
                () -> Recording.open(Files.writeString(header, sound.replace("Interval=10000", "Interval=1e15")))
                        .close());
        refused(
                "has 30000 channels; allowed",
                () -> Samples.of(header, wav().putShort(22, (short) 30_000).array()));
        refused(
                "samples a second; allowed",
                () -> Samples.of(header, wav().putInt(24, Integer.MAX_VALUE).array()));
        refused("allowed: at most 33554432", () -> new Incoming(new Playback(new byte[0]), 1).take(Integer.MAX_VALUE));
    }

    private static ByteBuffer wav() {
        return ByteBuffer.wrap(Samples.wav(new float[] {1, -1})).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static void trials(String text) {
        TrialFile.read("a", text.getBytes(UTF_8), List.of());
    }

    private static void workbook(String rows, int times) throws IOException {
        Table.decodeAny("a", Xlsx.of(rows.getBytes(UTF_8), times));
    }

    private static void refused(String words, Attempt attempt) {
        long fromNanos = System.nanoTime();
        assertThatThrownBy(attempt::run)
                .isInstanceOfAny(BadInputException.class, IOException.class, JacksonException.class)
                .hasMessageContaining(words);
        System.out.println((System.nanoTime() - fromNanos) / 1_000_000 + " ms: " + words);
    }
}
