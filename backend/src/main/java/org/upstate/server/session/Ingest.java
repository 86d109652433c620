package org.upstate.server.session;

import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.schedule.Handouts;
import org.upstate.server.storage.RecordingStore;

/**
 * Stores what agents send, each method in one transaction under the session's lock. Anything may be sent twice.
 * {@link BadInputException} means that sending it again cannot help.
 */
@Service
@Transactional
class Ingest {
    /** The agent is ahead of what is stored. A new connection's welcome tells it where to go on from. */
    static final class OutOfStep extends RuntimeException {
        private static final long serialVersionUID = 1;

        OutOfStep(long storedThrough, long assumed) {
            super("events are stored through " + storedThrough + ", not " + assumed);
        }
    }

    private static final int MAX_FILES = 100;

    private final SessionRows sessions;
    private final SessionFileRows files;
    private final EventStore events;
    private final Handouts handouts;
    private final ApplicationEventPublisher publisher;

    Ingest(
            SessionRows sessions,
            SessionFileRows files,
            EventStore events,
            Handouts handouts,
            ApplicationEventPublisher publisher) {
        this.sessions = sessions;
        this.files = files;
        this.events = events;
        this.handouts = handouts;
        this.publisher = publisher;
    }

    /**
     * The last stored sequence number, and whether the night must stop stimulating: its participant may have left or been barred
     * while the bed was offline.
     */
    record Opened(long storedThrough, boolean forbidden) {}

    Opened open(PairedBed bed, Message.Hello hello) {
        Link.requireSpoken(hello.linkVersion());
        SessionInfo info = hello.session();
        if (info == null || !isWhole(info)) {
            throw new BadInputException("the hello does not describe its session fully");
        }
        Session session = sessions.findLockedById(info.id()).orElseGet(() -> {
            // A night is never turned away over its booking: it is kept without one.
            UUID booking = info.booking();
            if (booking == null || !handouts.belongsTo(bed, booking)) {
                return sessions.save(new Session(bed.id(), null, info));
            }
            handouts.ran(booking, bed.id(), info);
            return sessions.save(new Session(bed.id(), booking, info));
        });
        if (!session.bedId().equals(bed.id())) {
            throw new BadInputException("this session belongs to another bed");
        }
        return new Opened(session.storedThrough(), isForbidden(session));
    }

    @Transactional(readOnly = true)
    boolean isForbidden(UUID id) {
        return isForbidden(sessions.findById(id).orElseThrow());
    }

    private boolean isForbidden(Session session) {
        UUID booked = session.info().booking();
        return booked != null
                && session.state() == SessionState.RUNNING
                && handouts.prohibition(booked).isPresent();
    }

    /** The events that were new. They end at the last stored sequence number, even when there are none. */
    record Fresh(Message.Events batch, long earlierDetections) {}

    Fresh store(UUID id, Message.Events batch) {
        if (batch.firstSequence() < 1
                || batch.events() == null
                || !batch.events().stream().allMatch(Ingest::isSound)) {
            throw new BadInputException("the events from " + batch.firstSequence() + " on are malformed");
        }
        Session session = lock(id);
        long next = session.storedThrough() + 1;
        if (batch.firstSequence() > next) {
            throw new OutOfStep(next - 1, batch.firstSequence() - 1);
        }
        int size = batch.events().size();
        List<Event> fresh = batch.events().subList((int) Math.min(size, next - batch.firstSequence()), size);
        events.append(id, next, fresh);
        long earlierDetections = session.detections();
        session.stored(fresh);
        return new Fresh(new Message.Events(next, fresh), earlierDetections);
    }

    void end(UUID id, Message.End end) {
        Session session = lock(id);
        if (end.lastSequence() > session.storedThrough()) {
            throw new OutOfStep(session.storedThrough(), end.lastSequence());
        }
        if (session.state() != SessionState.RUNNING) {
            return;
        }
        if (!(end.durationS() >= 0 && Double.isFinite(end.durationS())) || !arePlainNames(end.files())) {
            throw new BadInputException("the end needs a duration, and distinct file names with no folder");
        }
        session.end(end.durationS());
        end.files().forEach(name -> files.save(new SessionFile(id, name)));
        completeIfWhole(session);
    }

    void verified(UUID id, String name, long bytes, String sha256) {
        Session session = lock(id);
        files.findBySessionIdAndName(id, name).orElseThrow().verified(bytes, sha256);
        completeIfWhole(session);
    }

    private void completeIfWhole(Session session) {
        if (session.state() == SessionState.UPLOADING && !files.existsBySessionIdAndSha256IsNull(session.id())) {
            session.complete();
            publisher.publishEvent(new SessionCompleted(session.id()));
        }
    }

    private Session lock(UUID id) {
        return sessions.findLockedById(id).orElseThrow();
    }

    private static boolean arePlainNames(@Nullable List<String> names) {
        return names != null
                && names.size() <= MAX_FILES
                && names.stream()
                                .filter(name -> name != null && RecordingStore.Key.isPlain(name))
                                .map(name -> name.toLowerCase(Locale.ROOT))
                                .distinct()
                                .count()
                        == names.size();
    }

    private static boolean isWhole(SessionInfo info) {
        return info.id() != null
                && info.startedAt() != null
                && info.signalChannels() != null
                && info.referenceChannels() != null
                && Stream.of(info.source(), info.protocolName(), info.protocolSha256())
                        .allMatch(Ingest::isText)
                && info.signalChannels().stream().allMatch(Ingest::isText)
                && info.referenceChannels().stream().allMatch(Ingest::isText);
    }

    private static boolean isSound(@Nullable Event event) {
        return event != null
                && isText(event.type())
                && Stream.of(event.condition(), event.item(), event.reason())
                        .allMatch(text -> text == null || isText(text))
                && DoubleStream.of(event.onsetS(), event.durationS(), event.decidedS(), event.plannedS())
                        .allMatch(Double::isFinite)
                && event.values().values().stream().allMatch(value -> value != null && Double.isFinite(value));
    }

    /** PostgreSQL's text cannot hold a NUL. */
    private static boolean isText(@Nullable String text) {
        return text != null && text.indexOf('\0') < 0;
    }
}
