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
import org.upstate.server.bed.PairedBed;
import org.upstate.server.web.Sockets;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.util.concurrent.Queues;
import tools.jackson.core.JacksonException;

/** The server's side of one connection from an agent. Its frames are handled one at a time, in order. */
final class AgentConnection implements WebSocketHandler, LiveSessions.Agent {
    /** The pause is for an agent that is too old to know the rest. */
    static final List<Message> FORBIDDING = List.of(new Message.Pause(true), new Message.Forbid());

    private static final Logger LOG = LoggerFactory.getLogger(AgentConnection.class);
    private static final Duration CONTACT_EVERY = Duration.ofMinutes(1);

    private static final Duration PROHIBITION_EVERY = Duration.ofSeconds(30);
    private static final int MOST_UNSENT = 4096;

    /** An agent shows about ten small frames a second. Past these limits they are dropped; events never are. */
    private static final int MOST_SHOWN_A_SECOND = 1000;

    private static final int LONGEST_SHOWN_CHARS = 100_000;

    private final PairedBed bed;
    private final AgentLinks links;
    private final Sinks.Many<Message> outbox = Sinks.many()
            .unicast()
            .onBackpressureBuffer(Queues.<Message>get(MOST_UNSENT).get());
    private final Every contact = new Every(CONTACT_EVERY);
    private final Every prohibition = new Every(PROHIBITION_EVERY);
    private final Every second = new Every(Duration.ofSeconds(1));
    private volatile @Nullable UUID session;
    private volatile boolean hungUp;
    private volatile boolean forbidden;
    private int shownThisSecond;

    private static final class Every {
        private final long periodNanos;
        private volatile long lastNanos = System.nanoTime();

        Every(Duration period) {
            periodNanos = period.toNanos();
        }

        boolean isDue() {
            long now = System.nanoTime();
            boolean due = now - lastNanos >= periodNanos;
            if (due) {
                lastNanos = now;
            }
            return due;
        }
    }

    AgentConnection(PairedBed bed, AgentLinks links) {
        this.bed = bed;
        this.links = links;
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
            links.live.unlink(id, this);
        }
    }

    @Override
    public synchronized boolean send(Message message) {
        forbidden |= message instanceof Message.Forbid;
        return outbox.tryEmitNext(message).isSuccess();
    }

    @Override
    public synchronized void hangUp() {
        hungUp = true;
        var unused = outbox.tryEmitComplete();
    }

    /** The prohibition is sent when it arises. This catches one that was lost between replicas. */
    @Override
    public void review() {
        UUID id = session;
        if (!links.beds.isStillPaired(bed)) {
            hangUp();
        } else if (id != null && !forbidden && prohibition.isDue() && links.ingest.isForbidden(id)) {
            FORBIDDING.forEach(this::send);
        }
    }

    private Mono<Message> take(String frame) {
        Message message = Link.decode(frame, Message.class);
        UUID id = session;
        if (message instanceof Message.Unknown) {
            return Mono.empty();
        }
        if (id == null) {
            return message instanceof Message.Hello hello
                    ? links.call(() -> links.ingest.open(bed, hello)).flatMap(opened -> welcome(hello, opened))
                    : Mono.error(new BadInputException("the first message must be a hello"));
        }
        if (message instanceof Message.Events batch) {
            return links.store(id, batch);
        }
        if (message instanceof Message.Sync sync) {
            return links.answer(id, sync);
        }
        if (message instanceof Message.End end) {
            return links.end(id, end);
        }
        if (message instanceof Message.Done || (isShown(message) && isWithinLimits(frame))) {
            links.live.show(id, message, 0);
        }
        return contact.isDue() ? links.heard(bed) : Mono.empty();
    }

    private static boolean isShown(Message message) {
        return message instanceof Message.Status
                || message instanceof Message.Trace
                || message instanceof Message.Panel;
    }

    private boolean isWithinLimits(String frame) {
        shownThisSecond = second.isDue() ? 1 : shownThisSecond + 1;
        return shownThisSecond <= MOST_SHOWN_A_SECOND && frame.length() <= LONGEST_SHOWN_CHARS;
    }

    /** Under the lock that {@link #send} takes, so that no command overtakes the welcome. */
    private synchronized Mono<Message> welcome(Message.Hello hello, Ingest.Opened opened) {
        if (!hungUp) {
            session = hello.session().id();
            links.live.link(hello.session().id(), this);
            send(new Message.Welcome(opened.storedThrough()));
            if (opened.forbidden()) {
                FORBIDDING.forEach(this::send);
            }
        }
        return Mono.empty();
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
