package org.upstate.server.session;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.stream.LongStream;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import org.upstate.core.link.Message;
import org.upstate.server.bed.Beds;
import org.upstate.server.bed.PairedBed;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The database work of agents' connections. It has threads of its own, so that no export or upload makes a bed wait. */
@Component
class AgentLinks {
    private static final int THREADS = 4;

    final Beds beds;
    final Ingest ingest;
    final LiveSessions live;

    private final TaskOnsets onsets;
    private final Scheduler threads = Schedulers.fromExecutorService(
            Executors.newFixedThreadPool(THREADS, new CustomizableThreadFactory("ingest-")));
    private final Timer storing;
    private final Counter stored;

    AgentLinks(Beds beds, Ingest ingest, LiveSessions live, TaskOnsets onsets, MeterRegistry meters) {
        this.beds = beds;
        this.ingest = ingest;
        this.live = live;
        this.onsets = onsets;
        stored = meters.counter("upstate.events.stored");
        storing = Timer.builder("upstate.ingest")
                .serviceLevelObjectives(LongStream.of(10, 25, 100, 250, 1000, 5000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
    }

    <T> Mono<T> call(Callable<T> work) {
        return Mono.fromCallable(work).subscribeOn(threads);
    }

    /** Commits the batch, shows what was new in it, and gives the acknowledgement. */
    Mono<Message> store(UUID session, Message.Events batch) {
        Timer.Sample arrival = Timer.start();
        return call(() -> {
            Ingest.Fresh fresh = ingest.store(session, batch);
            int count = fresh.batch().events().size();
            arrival.stop(storing);
            stored.increment(count);
            if (count > 0) {
                live.show(session, fresh.batch(), fresh.earlierDetections());
            }
            return new Message.Ack(fresh.batch().firstSequence() + count - 1);
        });
    }

    Mono<Message> answer(UUID session, Message.Sync sync) {
        Mono<List<Message.Onset>> waiting = onsets.mayHaveAny(session)
                ? call(() -> onsets.after(session, sync.onsetsThrough()))
                : Mono.just(List.of());
        return waiting.map(
                found -> new Message.Synced(sync.askedNanos(), onsets.now().serverMs(), found));
    }

    Mono<Message> end(UUID session, Message.End end) {
        return call(() -> {
            ingest.end(session, end);
            live.show(session, new Message.Ended(), 0);
            return new Message.Ended();
        });
    }

    Mono<Message> heard(PairedBed bed) {
        return Mono.<Message>fromRunnable(() -> beds.heard(bed.id())).subscribeOn(threads);
    }

    @PreDestroy
    void stop() {
        threads.dispose();
    }
}
