package org.upstate.server.session;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;
import org.upstate.server.database.Row;

/** One run of an agent. Whoever changes it holds its row's lock. */
@Entity
@SuppressWarnings("UnusedVariable") // Queries read the fields.
class Session extends Row {
    private UUID bedId = UNSET;
    private @Nullable UUID bookingId;
    private Instant startedAt = Instant.EPOCH;
    private String source = "";
    private boolean simulated;
    private String protocolName = "";

    @Column(name = "protocol_sha256")
    private String protocolSha256 = "";

    private double rateHz;
    private List<String> signalChannels = List.of();
    private List<String> referenceChannels = List.of();

    @Enumerated(EnumType.STRING)
    private SessionState state = SessionState.RUNNING;

    private long storedThrough;
    private int stimuli;
    private long detections;

    @Column(name = "duration_s")
    private @Nullable Double durationS;

    Session() {}

    Session(UUID bedId, @Nullable UUID bookingId, SessionInfo info) {
        super(info.id());
        this.bedId = bedId;
        this.bookingId = bookingId;
        startedAt = info.startedAt();
        source = info.source();
        simulated = info.simulated();
        protocolName = info.protocolName();
        protocolSha256 = info.protocolSha256();
        rateHz = info.rateHz();
        signalChannels = List.copyOf(info.signalChannels());
        referenceChannels = List.copyOf(info.referenceChannels());
    }

    SessionInfo info() {
        return new SessionInfo(
                id(),
                bookingId,
                startedAt,
                source,
                simulated,
                protocolName,
                protocolSha256,
                rateHz,
                signalChannels,
                referenceChannels);
    }

    void attach(UUID visit) {
        bookingId = visit;
    }

    UUID bedId() {
        return bedId;
    }

    SessionState state() {
        return state;
    }

    long storedThrough() {
        return storedThrough;
    }

    long detections() {
        return detections;
    }

    void stored(List<Event> events) {
        storedThrough += events.size();
        for (Event event : events) {
            if (Event.isStimulus(event)) {
                stimuli++;
            } else if (Blindfold.DETECTIONS.contains(event.type())) {
                detections++;
            }
        }
    }

    void end(double nightS) {
        moveOn(SessionState.RUNNING, SessionState.UPLOADING);
        durationS = nightS;
    }

    void complete() {
        moveOn(SessionState.UPLOADING, SessionState.COMPLETE);
    }

    private void moveOn(SessionState from, SessionState to) {
        if (state != from) {
            throw new IllegalStateException("Session " + id() + " is " + state + " and cannot become " + to);
        }
        state = to;
    }
}
