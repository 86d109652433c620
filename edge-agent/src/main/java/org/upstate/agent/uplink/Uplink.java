package org.upstate.agent.uplink;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Progress;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.journal.JournalReader;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;

/** Sends one night on a thread of its own: the journal's events, the end, then the recording. It resumes by itself. */
public final class Uplink implements AutoCloseable {
    private static final List<String> FILES = List.of("recording.vhdr", "recording.vmrk", "recording.eeg");
    private static final int BATCH = 200;
    private static final int MOST_UNACKNOWLEDGED = 1000;
    private static final long VIEW_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final long ANSWER_NANOS = TimeUnit.SECONDS.toNanos(60);
    private static final long FIRST_RETRY_MS = 250;
    private static final long LONGEST_RETRY_MS = 4000;
    private static final int PROGRESS_STEPS = 1000;

    /** Where the night stands. */
    public enum State {
        CONNECTING,
        CONNECTED,
        AWAY,
        REFUSED,
        DELIVERED
    }

    private final Server server;
    private final Outbox.Ticket ticket;
    private final LiveNight night;
    private final TaskOnsets onsets = new TaskOnsets();
    private final Thread thread = new Thread(this::run, "uplink");
    private volatile State state = State.CONNECTING;
    private volatile String trouble = "";
    private volatile long advancedNanos = System.nanoTime();
    private volatile double uploadedShare;
    private long retryMs = FIRST_RETRY_MS;

    private Uplink(Server server, Outbox.Ticket ticket, LiveNight night) {
        this.server = server;
        this.ticket = ticket;
        this.night = night;
    }

    /** Starts sending. The ticket is struck off once all has arrived, and released in any case. */
    public static Uplink start(Server server, Outbox.Ticket ticket, LiveNight night) {
        Uplink uplink = new Uplink(server, ticket, night);
        uplink.thread.setDaemon(true);
        uplink.thread.start();
        return uplink;
    }

    public State state() {
        return state;
    }

    /** Why the night has not arrived, in a line. */
    public String trouble() {
        return trouble.isEmpty() ? server.url() + ": has not answered in time" : trouble;
    }

    public Path folder() {
        return ticket.folder();
    }

    /** Waits for as long as the night is getting through, and says whether it arrived. */
    public boolean await(Duration patience, BooleanSupplier giveUp) throws InterruptedException {
        long fromNanos = System.nanoTime();
        try (Progress progress = new Progress("Uploading", PROGRESS_STEPS)) {
            while (thread.isAlive() && !giveUp.getAsBoolean()) {
                long now = System.nanoTime();
                if (state != State.CONNECTED && Math.min(now - fromNanos, now - advancedNanos) > patience.toNanos()) {
                    break;
                }
                progress.update(Math.round(uploadedShare * PROGRESS_STEPS));
                thread.join(100);
            }
        }
        return state == State.DELIVERED;
    }

    @Override
    public void close() {
        thread.interrupt();
        try {
            thread.join(2000);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (ticket) {
            while (!attempt()) {
                Thread.sleep(retryMs);
                retryMs = Math.min(LONGEST_RETRY_MS, 2 * retryMs);
            }
        } catch (InterruptedException stopped) {
            state = State.AWAY;
        } catch (IOException error) {
            trouble = String.valueOf(error.getMessage());
        }
    }

    /** Whether there is nothing more to try. */
    private boolean attempt() throws InterruptedException {
        try {
            deliver();
            ticket.strikeOff();
            state = State.DELIVERED;
            return true;
        } catch (RefusedException | BadInputException | FileSystemException error) {
            trouble = error.getMessage() + (error instanceof FileSystemException ? ": cannot be read" : "");
            state = State.REFUSED;
            return true;
        } catch (IOException | RuntimeException error) {
            trouble = String.valueOf(error.getMessage());
            state = State.AWAY;
            return false;
        }
    }

    private void deliver() throws IOException, InterruptedException {
        if (night.isOver()) {
            settle();
        }
        UUID session;
        try (JournalReader journal = new JournalReader(folder());
                Connection link = new Connection(server)) {
            session = journal.session().id();
            link.send(new Message.Hello(Link.VERSION, journal.session()));
            long stored = expect(link, Message.Welcome.class).storedThrough();
            state = State.CONNECTED;
            while (journal.sequence() < stored) {
                if (journal.next(Math.min(BATCH, stored - journal.sequence())).isEmpty()) {
                    throw new RefusedException(folder() + ": the server holds " + stored
                            + " events, but the journal only " + journal.sequence());
                }
            }
            stream(link, journal);
            link.send(new Message.End(journal.sequence(), durationS(journal), files()));
            expect(link, Message.Ended.class);
        }
        for (String name : files()) {
            Path file = folder().resolve(name);
            double size = Files.size(file);
            FileUpload.send(server, session, file, bytes -> {
                uploadedShare = name.endsWith(".eeg") ? bytes / size : 0;
                advanced();
            });
        }
    }

    /** A crash may have left bytes that are not on the disk yet, or are not what was written. Neither may be sent. */
    private void settle() throws IOException {
        try (JournalReader journal = new JournalReader(folder())) {
            journal.next(Long.MAX_VALUE);
            if (journal.endS().isEmpty() && Files.isWritable(folder().resolve(Journal.FILE_NAME))) {
                BrainVisionWriter.closeCutOff(folder(), "recording");
                Disk.sync(folder().resolve(Journal.FILE_NAME));
            }
        }
    }

    /** Returns once the night is over and each of its events is acknowledged. */
    private void stream(Connection link, JournalReader journal) throws IOException, InterruptedException {
        onsets.reconnected();
        long acknowledged = journal.sequence();
        long waitingSinceNanos = System.nanoTime();
        long viewedNanos = waitingSinceNanos - VIEW_NANOS;
        while (true) {
            boolean over = night.isOver();
            long now = System.nanoTime();
            long unacknowledged = journal.sequence() - acknowledged;
            if (unacknowledged == 0) {
                waitingSinceNanos = now;
            } else if (now - waitingSinceNanos > ANSWER_NANOS) {
                throw new IOException(server.url() + ": has stopped storing events");
            }
            long allowed = over ? BATCH : Math.min(BATCH, night.syncedThrough() - journal.sequence());
            List<Event> events = journal.next(Math.min(allowed, MOST_UNACKNOWLEDGED - unacknowledged));
            if (!events.isEmpty()) {
                link.send(new Message.Events(journal.sequence() - events.size() + 1, events));
            } else if (over && unacknowledged == 0) {
                return;
            }
            if (!over && now - viewedNanos >= VIEW_NANOS) {
                viewedNanos = now;
                for (Message message : night.view()) {
                    link.send(message);
                }
            }
            Message.Sync sync = over ? null : onsets.due(System.nanoTime());
            if (sync != null) {
                link.send(sync);
            }
            for (Message message = link.receive(events.isEmpty() ? 40 : 0);
                    message != null;
                    message = link.receive(0)) {
                if (message instanceof Message.Ack ack && ack.storedThrough() > acknowledged) {
                    acknowledged = Math.min(ack.storedThrough(), journal.sequence());
                    waitingSinceNanos = System.nanoTime();
                    advanced();
                } else if (message instanceof Message.Synced synced) {
                    onsets.answered(synced, System.nanoTime(), night);
                } else {
                    obey(link, message);
                }
            }
        }
    }

    private <T extends Message> T expect(Connection link, Class<T> type) throws IOException, InterruptedException {
        long fromNanos = System.nanoTime();
        while (System.nanoTime() - fromNanos < ANSWER_NANOS) {
            Message message = link.receive(100);
            if (type.isInstance(message)) {
                return type.cast(message);
            }
            obey(link, message);
        }
        throw new IOException(server.url() + ": has not answered in time");
    }

    private void obey(Connection link, @Nullable Message message) throws IOException {
        if (message instanceof Message.Pause pause) {
            night.pauseFromServer(pause.paused());
        } else if (message instanceof Message.Forbid) {
            night.forbid();
        } else if (message instanceof Message.Control control) {
            link.send((night.isOver() ? LiveNight.OVER : night).obeyServer(control));
        }
    }

    private void advanced() {
        advancedNanos = System.nanoTime();
        retryMs = FIRST_RETRY_MS;
    }

    private List<String> files() {
        return FILES.stream()
                .filter(name -> Files.exists(folder().resolve(name)))
                .toList();
    }

    /** A night that was cut off lasted as long as its recording. */
    private double durationS(JournalReader journal) throws IOException {
        if (journal.endS().isPresent()) {
            return journal.endS().getAsDouble();
        }
        try (Recording recording = Recording.open(folder().resolve(FILES.get(0)))) {
            return recording.durationS();
        } catch (BadInputException | FileSystemException nothingRecorded) {
            return 0;
        }
    }
}
