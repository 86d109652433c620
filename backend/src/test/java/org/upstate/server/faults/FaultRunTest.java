package org.upstate.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.testing.Needs;
import org.upstate.server.testing.Chromium;
import org.upstate.server.testing.FakeAgent;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

/**
 * Real nights under seeded faults: each kind once, or as many as {@code -Dupstate.faults} says. After each fault a cue
 * must be heard and an event acknowledged before the next comes.
 */
class FaultRunTest {
    private static final int FAULTS = Integer.getInteger("upstate.faults", 0);
    private static final long SEED = Long.getLong("upstate.seed", 1);
    private static final int FAULTS_IN_A_NIGHT = 25;

    /** Each has its share of a hundred faults. */
    private enum Fault {
        KILL_AGENT(22),
        KILL_SERVER(5),
        KILL_POSTGRES(6),
        CUT(12),
        LOSE_ANSWERS(12),
        STALL(12),
        HALF_CLOSE_TO_SERVER(6),
        HALF_CLOSE_TO_AGENT(6),
        FILL_DISK(7),
        JUMP_CLOCK(12);

        final int share;

        Fault(int share) {
            this.share = share;
        }
    }

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final Random random = new Random(SEED);
    private final Map<String, Long> counts = new TreeMap<>();
    private Centre centre;
    private Http admin;
    private Relay relay;
    private Ear ear;
    private Bedside bed;
    private Path night;
    private int restarts;

    @Test
    void noAcknowledgedEventIsLostOrDoubledAndNoStimulusIsRepeatedOrLate() throws Exception {
        Program.agentJar();
        Bedside.faketime();
        Needs.program("prlimit");
        Chromium.warmUp();
        centre = new Centre(folder);
        admin = centre.setUp();
        relay = new Relay(admin.address().getPort());
        ear = new Ear();
        bed = new Bedside(folder, ear);
        bed.pair(relay.url(), centre.pairingCodeOfANewBed());
        Deque<Fault> faults = deal();
        while (!faults.isEmpty()) {
            runANight(faults);
        }
        System.out.println("Fault run with seed " + SEED + ": " + counts);
    }

    @AfterEach
    void endEverything() throws Exception {
        for (AutoCloseable each : Arrays.asList(bed, ear, relay, centre)) {
            if (each != null) {
                each.close();
            }
        }
    }

    private Deque<Fault> deal() {
        List<Fault> deck = new ArrayList<>();
        do {
            for (Fault fault : Fault.values()) {
                deck.addAll(Collections.nCopies(FAULTS == 0 ? 1 : fault.share, fault));
            }
        } while (deck.size() < FAULTS);
        Collections.shuffle(deck, random);
        return new ArrayDeque<>(FAULTS == 0 ? deck : deck.subList(0, FAULTS));
    }

    private void runANight(Deque<Fault> faults) throws Exception {
        night = folder.resolve("night-" + count("nights", 1));
        restarts = 0;
        ear.heard.clear();
        relay.acknowledged.set(0);
        long beganNanos = System.nanoTime();
        bed.begin(night);
        awaitWork();
        for (int done = 0;
                done < FAULTS_IN_A_NIGHT && !faults.isEmpty() && ear.heard.size() < Bedside.ITEMS / 2;
                done++) {
            Fault fault = faults.remove();
            awaitAMoment(fault);
            long fromNanos = System.nanoTime();
            inflict(fault);
            awaitWork();
            count(fault.name(), 1);
            System.out.printf(
                    "%s, working again after %.1f s; %d left%n",
                    fault, (System.nanoTime() - fromNanos) / 1e9, faults.size());
        }
        relay.cutsNextUpload.set(true);
        bed.end();
        assertThat(relay.cutsNextUpload).as("the upload was cut").isFalse();
        Written journal = Written.in(night);
        checkEvents(journal);
        checkCues(journal);
        checkRecording(journal, (System.nanoTime() - beganNanos) / 1e9);
    }

    /** Half of the faults strike as a cue sounds or an event is acknowledged, when there is most to lose. */
    private void awaitAMoment(Fault fault) throws Exception {
        long delayMs = random.nextInt(1400) - 700L;
        LongSupplier sign = fault == Fault.KILL_AGENT ? ear.heard::size : relay.acks::get;
        long before = sign.getAsLong();
        await(() -> sign.getAsLong() > before);
        Thread.sleep(Math.max(0, delayMs));
    }

    private void inflict(Fault fault) throws Exception {
        switch (fault) {
            case KILL_AGENT -> restartAgent();
            case KILL_SERVER -> centre.killAndRestart();
            case KILL_POSTGRES -> centre.killPostgres();
            case CUT -> relay.cut();
            case LOSE_ANSWERS -> loseAnswers();
            case STALL -> stall();
            case HALF_CLOSE_TO_SERVER -> relay.halfClose(true);
            case HALF_CLOSE_TO_AGENT -> relay.halfClose(false);
            case FILL_DISK -> fillDisk();
            case JUMP_CLOCK ->
                bed.setClock(Duration.ofHours((random.nextBoolean() ? 1 : -1)
                        * List.of(1L, 24L, 8760L).get(random.nextInt(3))));
        }
    }

    private void restartAgent() throws Exception {
        bed.killAndContinue();
        restarts++;
        await(() -> Written.in(night).runAt(Double.MAX_VALUE) == restarts);
    }

    /** The server stores events, and the agent never learns of it. */
    private void loseAnswers() {
        relay.losesAnswers = true;
        long before = relay.acks.get();
        await(() -> relay.acks.get() > before + 1);
        relay.cut();
        relay.losesAnswers = false;
    }

    /** In a long run, one in eight outlasts the agent's patience. Cues go on meanwhile. */
    private void stall() {
        int cues = ear.heard.size() + (FAULTS > 0 && random.nextInt(8) == 0 ? 70 : 2 + random.nextInt(3));
        relay.stalled = true;
        await(() -> ear.heard.size() >= cues);
        relay.stalled = false;
    }

    /** A full disk ends stimulation, so the agent is restarted once it has reported that to the server. */
    private void fillDisk() throws Exception {
        int stops = Written.in(night).ofType(Event.STOP).size();
        // The recording is beyond this already, and the journal tears a line on it.
        long limit = Files.size(night.resolve("journal.log")) + 1 + random.nextInt(200);
        bed.limitFiles(limit);
        await(() -> Files.size(night.resolve("journal.log")) >= limit);
        Thread.sleep(500 + random.nextInt(1500));
        bed.limitFiles(null);
        await(() -> Written.in(night).ofType(Event.STOP).size() > stops);
        int written = Written.in(night).events().size();
        await(() -> relay.acknowledged.get() >= written);
        restartAgent();
    }

    private void awaitWork() {
        int cues = ear.heard.size();
        await(() -> ear.heard.size() > cues);
        long acks = relay.acks.get();
        await(() -> relay.acks.get() > acks);
    }

    private void await(Callable<Boolean> condition) {
        Lab.eventually()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .until(() -> {
                    bed.assertRunning();
                    return condition.call();
                });
    }

    private void checkEvents(Written journal) {
        String route = "/api/v1/sessions/" + journal.session();
        List<Event> stored = new ArrayList<>();
        for (boolean more = true; more; ) {
            more = stored.addAll(List.of(admin.get(route + "/events?after=" + stored.size(), Event[].class)));
        }
        assertThat(relay.brokenWords).isEmpty();
        assertThat(stored).isEqualTo(journal.events()).hasSize((int) relay.acknowledged.get());
        Lab.eventually().until(() -> admin.status(route + "/outcome") == 200);
        assertThat(admin.get(route + "/outcome").has("result")).isTrue();
        count("events", stored.size());
    }

    private void checkCues(Written journal) {
        List<String> heard = ear.heard.stream().map(Ear.Heard::item).toList();
        List<Event> cues = journal.ofType(Event.CUE);
        assertThat(heard)
                .doesNotHaveDuplicates()
                .containsSubsequence(cues.stream().map(Event::item).toList());
        assertThat(cues).allMatch(cue -> Math.abs(cue.onsetS() - cue.plannedS()) <= Bedside.LATE_S);
        assertThat(heard.size() - cues.size())
                .as("cues that a kill kept from the events")
                .isLessThanOrEqualTo(restarts);

        // The last intent for an item is the one that was heard.
        Map<String, Double> plannedS = new HashMap<>();
        journal.intents().forEach(intent -> plannedS.put(intent.item(), intent.plannedS()));
        assertThat(plannedS.keySet()).containsAll(heard);
        Map<Long, DoubleSummaryStatistics> lagByRun = ear.heard.stream()
                .collect(Collectors.groupingBy(
                        cue -> journal.runAt(plannedS.get(cue.item())),
                        Collectors.summarizingDouble(cue -> cue.nanos() / 1e9 - plannedS.get(cue.item()))));
        lagByRun.values()
                .forEach(lag -> counts.merge(
                        "worst lateness heard, ms", Math.round(1e3 * (lag.getMax() - lag.getMin())), Math::max));
        count("cues heard", heard.size());
        count("cues known only by their intent", heard.size() - cues.size());
        count("cues withheld", journal.ofType(Event.WITHHELD).size());
    }

    private void checkRecording(Written journal, double elapsedS) throws Exception {
        for (String name : FakeAgent.FILES) {
            assertThat(night.resolve(name))
                    .hasBinaryContent(admin.bytes("/api/v1/sessions/" + journal.session() + "/files/" + name));
        }
        try (Recording recording = Recording.open(night.resolve("recording.vhdr"))) {
            assertThat(recording.gaps()).as("one gap for each restart").hasSize(restarts);
            assertThat(recording.durationS())
                    .as("the night's length, whatever the clock did")
                    .isLessThan(elapsedS);
            assertThat(recording.annotations())
                    .filteredOn(note -> note.text().startsWith("Stimulus/"))
                    .hasSameSizeAs(journal.ofType(Event.CUE));
        }
        bed.command("verify", night).assertExit(restarts > 0 ? 3 : 0);
    }

    private long count(String what, long more) {
        return counts.merge(what, more, Long::sum);
    }
}
