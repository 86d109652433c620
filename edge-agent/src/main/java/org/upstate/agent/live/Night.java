package org.upstate.agent.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Controls;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.loop.Montage;
import org.upstate.agent.loop.Reason;
import org.upstate.agent.report.NightFiles;
import org.upstate.agent.uplink.LiveNight;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.link.Message;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/**
 * A running night. The source's thread feeds the loop's and the recorder's through queues of their own, and a fourth
 * writes the journal, so that none of them waits for another.
 */
public final class Night implements LiveNight, Controls {
    private static final List<String> NIGHT_FILES = List.of(
            Journal.FILE_NAME,
            Recorder.HEADER_FILE,
            Recorder.MARKER_FILE,
            Recorder.DATA_FILE,
            NightFiles.EVENTS,
            NightFiles.STAGES);

    private static final double BLOCK_S = 0.01;
    private static final double FAST_BLOCK_S = 0.02;
    /** A minute's grace for the disk, and ten seconds' for the loop. */
    private static final int RECORDER_BLOCKS = 6000;

    private static final int LOOP_BLOCKS = 1000;

    private final Rig rig;
    private final Door door;
    private final SessionInfo session;
    private final Acquisition acquisition;
    private final BlockQueue toLoop;
    private final BlockQueue toDisk;
    private final Recorder recorder;
    private final Scribe scribe;
    private final Desk desk;
    private final Alarms alarms;
    private final Thread sourceThread;
    private final Worker alarmWorker;
    private final Worker loopWorker;
    private final Worker recorderWorker;
    private final Worker scribeWorker;
    private volatile boolean over;
    private Message.@Nullable Panel viewedPanel;
    private int views;

    /** Creates the night's files in this folder. Nothing runs until {@link #start}. */
    public Night(Rig rig, Path folder) throws IOException {
        this(rig, folder, null);
    }

    /** The same; or goes on with the night in this folder, as one session with a gap, if there is an earlier part. */
    public Night(Rig rig, Path folder, @Nullable Earlier earlier) throws IOException {
        this.rig = rig;
        door = rig.door;
        Plan plan = rig.plan;
        StreamInfo info = rig.feed.info();

        Double speed = plan.speed();
        int frames = (int) Math.max(1, info.rateHz() * (speed == null ? BLOCK_S : FAST_BLOCK_S));
        SampleBlock block = new SampleBlock(info.channels().size(), frames);
        toLoop = new BlockQueue(block, LOOP_BLOCKS);
        toDisk = new BlockQueue(block, RECORDER_BLOCKS);
        acquisition = new Acquisition(rig.feed.source, block, speed == null ? 1 : speed, plan.durationS());
        session = earlier == null ? describe(rig) : earlier.session();
        List<Event> before = earlier == null ? List.of() : earlier.events();
        BrainVisionWriter writer = earlier == null ? begin(folder) : takeUp(folder, earlier);
        recorder = new Recorder(writer, info.rateHz(), toDisk);
        acquisition.onMark(recorder::keep);
        Journal journal = earlier == null ? new Journal(folder, session) : new Journal(folder);
        recorder.restore(before);
        scribe = new Scribe(journal, folder, plan.protocol(), door, recorder::mark);
        desk = new Desk(rig, acquisition::stop, before);
        alarms = new Alarms(rig);
        alarmWorker = new Worker("alarms", 250, alarms::step, door::shut);
        loopWorker = new Worker("loop", 50, this::stepLoop, door::shut);
        recorderWorker = new Worker("recording", 100, recorder::step, door::shut);
        scribeWorker = new Worker("journal", 100, scribe::step, door::shut);
        door.onIntent(scribeWorker::wake);
        sourceThread = new Thread(
                () -> acquisition.run(speed == null ? this::handOn : this::stepInline, door::shut), "source");
        sourceThread.setDaemon(true);
    }

    /** Refuses a folder that holds an earlier night. */
    public static void requireUnused(Path folder) {
        if (Files.isRegularFile(folder)) {
            throw new BadInputException(folder + ": is a file; name a folder for the night");
        }
        if (NIGHT_FILES.stream().map(folder::resolve).anyMatch(Files::exists)) {
            throw new BadInputException(
                    folder + ": already holds a night, which is never replaced; name another folder");
        }
    }

    public UUID id() {
        return session.id();
    }

    public void start() {
        rig.start();
        alarmWorker.start();
        scribeWorker.start();
        recorderWorker.start();
        if (rig.plan.speed() == null) {
            loopWorker.start();
        }
        sourceThread.start();
    }

    /** Waits this long at most for the last sample, and says whether it has come. */
    public boolean awaitEnd(long waitMs) throws InterruptedException {
        sourceThread.join(waitMs);
        return !sourceThread.isAlive();
    }

    /** Once the last sample has come: accounts for every stimulus, closes the files, and sums the night up in a line. */
    public String finish() throws IOException, InterruptedException {
        try (scribe) {
            // Closed before the journal ends, so that a night which has ended has its whole recording.
            try (recorder) {
                alarmWorker.end();
                if (loopWorker.end()) {
                    rig.driver.cancel(Reason.STOPPED);
                }
                rig.silence();
                // The scribe first, since it hands the recorder its markers.
                boolean journalWritten = scribeWorker.end();
                if (!recorderWorker.end() || !journalWritten) {
                    throw new IOException("the disk has stopped answering, so the night's files may lack their end");
                }
            }
            return scribe.finish(acquisition.durationS(), facts());
        } finally {
            over = true;
        }
    }

    @Override
    public void stop() {
        acquisition.stop();
    }

    @Override
    public void pause(boolean paused) {
        door.pauseAtBedside(paused);
    }

    @Override
    public void score(@Nullable Stage stage) {
        rig.driver.command(loop -> loop.score(stage));
    }

    @Override
    public Message.Status status() {
        return rig.driver.status();
    }

    @Override
    public @Nullable String fault() {
        return door.fault();
    }

    @Override
    public boolean isOver() {
        return over;
    }

    @Override
    public long syncedThrough() {
        return scribe.syncedThrough();
    }

    @Override
    public List<Message> view() {
        List<Message> messages = new ArrayList<>(rig.driver.trace.take());
        messages.add(status());
        Message.Panel panel = panel();
        // Now and then too, for a server that has restarted.
        if (!panel.equals(viewedPanel) || ++views % 10 == 0) {
            viewedPanel = panel;
            messages.add(panel);
        }
        return messages;
    }

    @Override
    public void pauseFromServer(boolean paused) {
        door.pauseFromServer(paused);
    }

    @Override
    public void markTask(Message.Onset onset, long nanos, double uncertaintyMs) {
        door.markTask(onset, nanos, uncertaintyMs);
    }

    @Override
    public void forbid() {
        door.forbid();
    }

    @Override
    public Message.Done obey(Message.Control control) {
        return desk.obey(control, true);
    }

    @Override
    public Message.Done obeyServer(Message.Control control) {
        return desk.obey(control, false);
    }

    @Override
    public @Nullable String heldBecause() {
        return rig.driver.heldBecause();
    }

    @Override
    public Message.Panel panel() {
        return new Message.Panel(
                rig.driver.volumeDb(),
                desk.lights(),
                rig.followed(),
                rig.driver.spares(),
                rig.feed.info().labels(),
                alarms.all());
    }

    private static SessionInfo describe(Rig rig) {
        Plan plan = rig.plan;
        Montage montage = rig.driver.montage();
        return new SessionInfo(
                UUID.randomUUID(),
                plan.booking(),
                Instant.now(),
                Sources.name(plan.source()),
                rig.isSimulated(),
                plan.protocol().name(),
                plan.protocol().sha256(),
                rig.feed.info().rateHz(),
                montage.signalChannels(),
                montage.referenceChannels());
    }

    private BrainVisionWriter begin(Path folder) throws IOException {
        requireUnused(folder);
        return new BrainVisionWriter(
                Disk.createFolders(folder),
                Recorder.NAME,
                rig.feed.info(),
                LocalDateTime.ofInstant(session.startedAt(), ZoneId.systemDefault()));
    }

    private BrainVisionWriter takeUp(Path folder, Earlier earlier) throws IOException {
        if (!earlier.session().protocolSha256().equals(rig.plan.protocol().sha256())) {
            throw new BadInputException(
                    folder + ": its protocol has changed since, so this night cannot be continued; start a new one");
        }
        BrainVisionWriter writer = new BrainVisionWriter(folder, Recorder.NAME, rig.feed.info());
        double rateHz = session.rateHz();
        long first = Math.max(
                writer.samples(), Math.round(earlier.nowS(writer.samples() / rateHz, writer.cutOffAt()) * rateHz));
        acquisition.startAt(first);
        rig.driver.resume(earlier.history(), writer.samples());
        door.resumeAt(first / rateHz, earlier.stimuli());
        door.events.addAll(earlier.opening(first / rateHz));
        return writer;
    }

    private void handOn(SampleBlock block, long arrivalNanos) {
        toLoop.offer(acquisition.trusted(block), arrivalNanos);
        loopWorker.wake();
        if (!toDisk.offer(block, arrivalNanos)) {
            door.shut("the disk is too slow, and the recording has a gap");
        }
        alarms.meter.take(block);
    }

    private boolean stepLoop() {
        BlockQueue.Slot slot = toLoop.poll();
        if (slot == null) {
            rig.driver.step(null, 0);
            return false;
        }
        rig.driver.step(slot.block, slot.arrivalNanos);
        toLoop.release(slot);
        return true;
    }

    /** Faster than real time there is no deadline, and a simulated sleeper must hear each cue before it sleeps on. */
    private void stepInline(SampleBlock block, long arrivalNanos) {
        while (!toDisk.offer(block, arrivalNanos)) {
            if (acquisition.isStopping()) {
                return;
            }
            recorderWorker.wake();
            LockSupport.parkNanos(1_000_000);
        }
        rig.driver.step(block, arrivalNanos);
        alarms.meter.take(block);
    }

    /** Never the arm. */
    private Map<String, Object> facts() {
        Map<String, Object> facts = new HashMap<>(rig.facts());
        facts.put("session", session.id().toString());
        facts.put("started_at", session.startedAt().toString());
        facts.put("source", session.source());
        facts.put("rate_hz", session.rateHz());
        facts.put("signal_channels", session.signalChannels());
        facts.put("reference_channels", session.referenceChannels());
        String fault = door.fault();
        if (fault != null) {
            facts.put("fault", fault);
        }
        return facts;
    }
}
