package org.upstate.agent.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.live.FrailDisk.Fate;
import org.upstate.agent.live.NightCheck.Verdict;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Recording;

/** Cuts the power after every write and sync of a night, and of the recovery from such a cut. */
class PowerCutTest {
    private static final int MIXTURES = Integer.getInteger("upstate.cuts", 2);
    private static final String NIGHT = "nights/first";

    /** What had been reported as safe. */
    private record Promise(long events, long samples, boolean ended) {}

    @TempDir
    Path folder;

    private final Random random = new Random(Long.getLong("upstate.seed", 1));
    private final NavigableMap<Integer, Promise> promises = new TreeMap<>();
    private int cuts;

    @Test
    void whateverWasSyncedIsRecoveredAndNothingElsePassesForSignal() throws IOException {
        FrailDisk disk = new FrailDisk(folder.resolve("disk"));
        ScriptedNight night = new ScriptedNight(disk.root().resolve(NIGHT), false);
        Unfinished.note(disk.root(), new UUID(1, 2), disk.root().resolve(NIGHT), List.of())
                .close();
        promises.put(disk.point(), new Promise(0, 0, false));
        run(disk, night, 0, 1, 2, 5, 6, 7);
        cutEverywhere(disk);
    }

    @Test
    void aCutDuringTheRecoveryLosesNoMore() throws IOException {
        FrailDisk first = new FrailDisk(folder.resolve("first"));
        ScriptedNight night = new ScriptedNight(first.root().resolve(NIGHT), false);
        Unfinished.note(first.root(), new UUID(1, 2), first.root().resolve(NIGHT), List.of())
                .close();
        night.offer(0);
        night.write();
        night.writer.sync();
        night.offer(1);
        night.write();
        night.offer(2);
        night.write();
        int beforeTheJournalsSync = first.point() + 2;
        night.offer(3);
        night.write();
        night.end();

        FrailDisk disk =
                new FrailDisk(first.cut(beforeTheJournalsSync, () -> Fate.GARBLED, random, folder.resolve("disk")));
        promises.put(0, new Promise(3, ScriptedNight.FRAMES, false));
        run(disk, new ScriptedNight(disk.root().resolve(NIGHT), true), 6, 7);
        assertThat(folder.resolve("disk/" + NIGHT + "/journal.log.torn")).isNotEmptyFile();
        cutEverywhere(disk);
    }

    @Test
    void aDiskThatFillsAtAnyWriteAndIsClearedLosesNothing() throws IOException {
        for (int writes = 0; writes < 24; writes++) {
            FrailDisk disk = new FrailDisk(folder.resolve("full" + writes));
            ScriptedNight night = new ScriptedNight(disk.root().resolve(NIGHT), false);
            disk.writesLeft = writes;
            int refusals = 0;
            for (int number : new int[] {0, 1, 3}) {
                night.offer(number);
                refusals += catchThrowable(night.scribe::step) == null ? 0 : 1;
                refusals += catchThrowable(night.recorder::step) == null ? 0 : 1;
                refusals += catchThrowable(night.writer::sync) == null ? 0 : 1;
            }
            assertThat(refusals).isPositive();
            disk.writesLeft = Long.MAX_VALUE;
            night.write();
            night.end();

            Path left = folder.resolve("full" + writes).resolve(NIGHT);
            assertThat(EventTable.read(left.resolve("events.tsv")))
                    .extracting(Event::item)
                    .containsExactly("é0", "é1", "é3");
            assertThat(new NightCheck(left).findings())
                    .containsExactly(
                            "journal: 3 events are whole, and the night ended in order at 1.00 s",
                            "recording: 1.00 s of 2 channels, of which 1.00 s match their checksums",
                            "recording: 0.25 s from 0.50 s are a gap");
            assertMarked(left, events(left));
            assertThat(goodSamples(left)).isEqualTo(75);
        }
    }

    @Test
    void aSavedCeilingOutlastsACutAndNoCutLeavesHalfAFile() throws IOException {
        FrailDisk disk = new FrailDisk(folder.resolve("disk"));
        BedFile.edit(disk.root().resolve("home"), Map.of("highest_level", "50dB"))
                .save();

        for (int point = 0; point <= disk.point(); point++) {
            for (Fate fate : Fate.values()) {
                Path left = disk.cut(point, () -> fate, random, folder.resolve("cut" + point + fate));
                double ceilingDb = Bed.read(left.resolve("home")).ceilings().levelDb();
                assertThat(ceilingDb)
                        .as("%s at %d", fate, point)
                        .isIn(point == disk.point() ? List.of(50.0) : List.of(50.0, Ceilings.DEFAULT.levelDb()));
            }
        }
    }

    @Test
    void aDiskThatStaysFullLeavesAMarkedGap() throws IOException {
        FrailDisk disk = new FrailDisk(folder.resolve("disk"));
        ScriptedNight night = new ScriptedNight(disk.root().resolve(NIGHT), false);
        disk.writesLeft = 0;
        for (int number = 0; number < 8; number++) {
            assertThat(night.offer(number)).isTrue();
            assertThatThrownBy(night.recorder::step).hasMessageContaining("No space");
        }
        disk.writesLeft = Long.MAX_VALUE;
        night.write();
        night.end();
        Path left = folder.resolve("disk").resolve(NIGHT);
        assertThat(goodSamples(left)).isEqualTo(75);
        assertThat(new NightCheck(left).findings()).contains("recording: 1.25 s from 0.00 s are a gap");
        assertThat(events(left)).hasSize(8);
    }

    @Test
    void aStimulusOnItsWayAtACrashCountsAsGivenAndIsNotedOnce() throws IOException {
        ScriptedNight night = new ScriptedNight(folder, false);
        night.offer(0);
        night.door.intents.addAll(List.of(ScriptedNight.cue(1), ScriptedNight.cue(2)));
        night.door.events.add(ScriptedNight.cue(1).withheld("late"));
        night.write();
        Earlier earlier = Earlier.read(folder);
        assertThat(earlier.stimuli()).isEqualTo(2);
        assertThat(earlier.opening(9)).extracting(Event::type).containsExactly(Event.NOTE, Event.COMMAND);
        assertThat(new NightCheck(folder).findings())
                .contains("journal: cue up é2 at 0.50 s may or may not have been given");

        night.door.events.addAll(earlier.opening(9));
        night.offer(40);
        night.write();
        Earlier later = Earlier.read(folder);
        night.door.events.add(Event.at(Event.NOTE, 11, null, "typed as the night ends"));
        night.end();
        assertThat(events(folder)).last().extracting(Event::type).isEqualTo(Event.NOTE);
        assertThat(later.opening(20)).hasSize(1);
        assertThat(later.history())
                .filteredOn(event -> event.type().equals(Event.CUE))
                .containsExactly(ScriptedNight.cue(0), ScriptedNight.cue(2), ScriptedNight.cue(40));
    }

    private void run(FrailDisk disk, ScriptedNight night, int... numbers) throws IOException {
        for (int number : numbers) {
            night.offer(number);
            night.scribe.step();
            promises.put(
                    disk.point(),
                    new Promise(
                            night.scribe.syncedThrough(),
                            promises.lastEntry().getValue().samples(),
                            false));
            night.write();
            if (number % 2 == 0) {
                night.writer.sync();
                promises.put(
                        disk.point(),
                        new Promise(
                                night.scribe.syncedThrough(),
                                goodSamples(folder.resolve("disk").resolve(NIGHT)),
                                false));
            }
        }
        night.end();
        promises.put(
                disk.point(),
                new Promise(
                        night.scribe.syncedThrough(),
                        goodSamples(folder.resolve("disk").resolve(NIGHT)),
                        true));
    }

    private void cutEverywhere(FrailDisk disk) throws IOException {
        List<Supplier<Fate>> ways = new ArrayList<>();
        for (Fate fate : List.of(Fate.KEPT, Fate.DROPPED, Fate.GARBLED)) {
            ways.add(() -> fate);
        }
        ways.addAll(Collections.nCopies(
                MIXTURES,
                () -> random.nextBoolean()
                        ? Fate.KEPT
                        : List.of(Fate.values()).get(random.nextInt(Fate.values().length))));
        for (int point = 0; point <= disk.point(); point++) {
            for (Supplier<Fate> way : ways) {
                Path home = disk.cut(point, way, random, folder.resolve("cut" + ++cuts));
                Map.Entry<Integer, Promise> promise = promises.floorEntry(point);
                assertThatCode(() -> {
                            if (promise != null) {
                                recover(home, promise.getValue());
                            } else if (Files.exists(home.resolve(NIGHT + "/recording.vhdr"))) {
                                assertThat(new NightCheck(home.resolve(NIGHT)).verdict())
                                        .isNotEqualTo(Verdict.WHOLE);
                            }
                        })
                        .as("point %d, way %d", point, ways.indexOf(way))
                        .doesNotThrowAnyException();
            }
        }
        System.out.println(cuts + " power cuts at " + (disk.point() + 1) + " points");
    }

    private static void recover(Path home, Promise promise) throws IOException {
        Path night = home.resolve(NIGHT);
        assertThat(home.resolve("running/" + new UUID(1, 2) + ".json"))
                .content()
                .endsWith("}");
        List<Event> events = events(night);
        assertThat(events).hasSizeGreaterThanOrEqualTo((int) promise.events()).doesNotHaveDuplicates();
        long samples = goodSamples(night);
        assertThat(samples).isGreaterThanOrEqualTo(promise.samples());
        NightCheck check = new NightCheck(night);
        assertThat(check.verdict()).as("%s", check.findings()).isEqualTo(Verdict.INCOMPLETE);
        if (check.findings().get(0).contains("ended in order")) {
            assertMarked(night, events);
            return;
        }
        assertThat(promise.ended()).isFalse();

        ScriptedNight continued = new ScriptedNight(new FrailDisk(home).root().resolve(NIGHT), true);
        continued.offer(10);
        continued.write();
        continued.end();
        assertThat(events(night))
                .isEqualTo(Stream.concat(events.stream(), Stream.of(ScriptedNight.cue(10)))
                        .toList());
        assertThat(new NightCheck(night).verdict()).isEqualTo(Verdict.INCOMPLETE);
        assertMarked(night, events(night));
        // Other programs know nothing of the checksums.
        Files.delete(night.resolve("recording.sums"));
        assertThat(goodSamples(night)).isEqualTo(samples + ScriptedNight.FRAMES);
    }

    private static List<Event> events(Path night) throws IOException {
        try (JournalReader journal = new JournalReader(night)) {
            return journal.all();
        }
    }

    private static void assertMarked(Path night, List<Event> events) throws IOException {
        try (Recording recording = Recording.open(night.resolve("recording.vhdr"))) {
            assertThat(recording.annotations())
                    .extracting(Recording.Annotation::text)
                    .isEqualTo(events.stream()
                            .map(event -> "Stimulus/cue up " + event.item())
                            .toList());
        }
    }

    /** Counts the frames outside gaps, each of which must be the one that was written. */
    private static long goodSamples(Path night) throws IOException {
        try (Recording recording = Recording.open(night.resolve("recording.vhdr"))) {
            long good = 0;
            for (int channel = 0; channel < 2; channel++) {
                float[] uv = recording.read(channel, 0, 1000);
                for (int sample = 0; sample < uv.length; sample++) {
                    if (!Float.isNaN(uv[sample]) && uv[sample] != ScriptedNight.uv(sample, channel)) {
                        throw new AssertionError("sample " + sample + " reads as " + uv[sample]);
                    }
                    good += Float.isNaN(uv[sample]) ? 0 : 1;
                }
            }
            return good / 2;
        } catch (BadInputException empty) {
            assertThat(empty).hasMessageEndingWith("holds no samples");
            return 0;
        }
    }
}
