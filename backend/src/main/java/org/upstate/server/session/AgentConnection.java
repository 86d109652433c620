package org.upstate.server.session;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.reactive.socket.WebSocketMessage;
import org.springframework.web.reactive.socket.WebSocketSession;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Link;
import org.upstate.core.link.Message;
import org.upstate.server.bed.Beds;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.database.Blocking;
import org.upstate.server.web.Sockets;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tools.jackson.core.JacksonException;

/** The server's side of one connection from an agent. Its frames are handled one at a time, in order. */
final class AgentConnection implements WebSocketHandler, LiveSessions.Agent {
    /** The pause is for an agent that is too old to know the rest. */
    static final List<Message> FORBIDDING = List.of(new Message.Pause(true), new Message.Forbid());

    private static final Logger LOG = LoggerFactory.getLogger(AgentConnection.class);
    private static final Duration CONTACT_EVERY = Duration.ofMinutes(1);

    private final PairedBed bed;
    private final Beds beds;
    private final Ingest ingest;
    private final LiveSessions live;
    private final TaskOnsets onsets;
    private final Sinks.Many<Message> outbox = Sinks.many().unicast().onBackpressureBuffer();
    private volatile @Nullable UUID session;
    private volatile boolean hungUp;
    private volatile long contactNotedNanos = System.nanoTime();

    AgentConnection(PairedBed bed, Beds beds, Ingest ingest, LiveSessions live, TaskOnsets onsets) {
        this.bed = bed;
        this.beds = beds;
        this.ingest = ingest;
        this.live = live;
        this.onsets = onsets;
    }

    @Override
    public Mono<Void> handle(WebSocketSession socket) {
        // An error must not cancel the receiving, which would close the socket before a refusal is sent.
        Mono<Void> receiving = socket.receive()
                .filter(frame -> frame.getType() == WebSocketMessage.Type.TEXT)
                .map(WebSocketMessage::getPayloadAsText)
                .concatMap(frame -> Mono.defer(() -> hungUp ? Mono.<Message>empty() : take(frame))
                        .doOnNext(this::send)
                        .doOnError(this::giveUp)
                        .onErrorComplete())
                .then();
        Mono<Void> sending =
                Sockets.send(socket, outbox.asFlux().map(Link::encode)).then(Mono.defer(socket::close));
        return Mono.firstWithSignal(receiving, sending).doFinally(signal -> leave());
    }

    private synchronized void leave() {
        hangUp();
        UUID id = session;
        if (id != null) {
            live.unlink(id, this);
        }
    }

    @Override
    public synchronized boolean send(Message message) {
        return outbox.tryEmitNext(message).isSuccess();
    }

    @Override
    public synchronized void hangUp() {
        hungUp = true;
        var unused = outbox.tryEmitComplete();
    }

    private Mono<Message> take(String frame) {
        Message message = Link.decode(frame, Message.class);
        UUID id = session;
        if (message instanceof Message.Unknown) {
            return Mono.empty();
        }
        if (id == null) {
            return message instanceof Message.Hello hello
                    ? Blocking.call(() -> ingest.open(bed, hello)).flatMap(opened -> welcome(hello, opened))
                    : Mono.error(new BadInputException("the first message must be a hello"));
        }
        if (message instanceof Message.Events batch) {
            return Blocking.call(() -> ingest.store(id, batch)).map(fresh -> {
                live.show(id, fresh);
                return new Message.Ack(
                        fresh.batch().firstSequence() + fresh.batch().events().size() - 1);
            });
        }
        if (message instanceof Message.Sync sync) {
            return Mono.just(onsets.answer(id, sync));
        }
        if (message instanceof Message.End end) {
            return Blocking.call(() -> {
                ingest.end(id, end);
                live.show(id, new Message.Ended());
                return new Message.Ended();
            });
        }
        if (message instanceof Message.Status || message instanceof Message.Trace || message instanceof Message.Panel) {
            live.show(id, message);
        } else if (message instanceof Message.Done done) {
            live.answered(id, done);
        }
        return noteContact();
    }

    /** Under the lock that {@link #send} takes, so that no command overtakes the welcome. */
    private synchronized Mono<Message> welcome(Message.Hello hello, Ingest.Opened opened) {
        if (!hungUp) {
            session = hello.session().id();
            live.link(hello.session().id(), this);
            send(new Message.Welcome(opened.storedThrough()));
            if (opened.forbidden()) {
                FORBIDDING.forEach(this::send);
            }
        }
        return Mono.empty();
    }

    private Mono<Message> noteContact() {
        if (System.nanoTime() - contactNotedNanos < CONTACT_EVERY.toNanos()) {
            return Mono.empty();
        }
        contactNotedNanos = System.nanoTime();
        return Blocking.call(() -> {
                    beds.heard(bed.id());
                    return bed;
                })
                .then(Mono.empty());
    }

    /** Anything but bad input just closes the connection, and the agent tries again. */
    private void giveUp(Throwable error) {
        LOG.warn("Closing the link of bed {}: {}", bed.id(), error.toString());
        if (error instanceof JacksonException) {
            send(new Message.Refused("a frame was not a message of the link"));
        } else if (error instanceof BadInputException) {
            send(new Message.Refused(String.valueOf(error.getMessage())));
        }
        hangUp();
    }
}
