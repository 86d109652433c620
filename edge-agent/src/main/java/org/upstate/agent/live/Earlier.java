package org.upstate.agent.live;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.journal.JournalReader;
import org.upstate.core.BadInputException;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;

/**
 * What the journal holds of a night that was cut off.
 *
 * @param unconfirmed the stimuli that were on their way at a crash. Each counts as given, so that none is given twice
 */
public record Earlier(SessionInfo session, List<Event> events, List<Event> unconfirmed) {
    static final String CONTINUE = "continue";

    public Earlier(SessionInfo session, List<Event> events) {
        this(session, events, List.of());
    }

    public static Earlier read(Path folder) throws IOException {
        try (JournalReader journal = new JournalReader(folder)) {
            Earlier earlier = new Earlier(journal.session(), journal.all(), journal.unconfirmed());
            if (journal.endS().isPresent()) {
                throw new BadInputException(folder + ": this night has ended, and cannot be continued");
            }
            return earlier;
        }
    }

    public int stimuli() {
        return unconfirmed.size()
                + (int) events.stream().filter(Event::isStimulus).count();
    }

    /** The events, with each unconfirmed stimulus at the end of its run. */
    List<Event> history() {
        List<Event> history = new ArrayList<>();
        Deque<Event> left = new ArrayDeque<>(unconfirmed);
        for (Event event : events) {
            while (continues(event) && !left.isEmpty() && left.element().decidedS() < event.onsetS()) {
                history.add(left.remove());
            }
            history.add(event);
        }
        history.addAll(left);
        return history;
    }

    /** The events that open the next run: a note on each stimulus that this crash left in doubt, and the command. */
    List<Event> opening(double nowS) {
        double runBeganS = events.stream()
                .filter(Earlier::continues)
                .mapToDouble(Event::onsetS)
                .max()
                .orElse(0);
        Stream<Event> notes = unconfirmed.stream()
                .filter(stimulus -> stimulus.decidedS() >= runBeganS)
                .map(stimulus -> Event.at(
                        Event.NOTE,
                        stimulus.plannedS(),
                        null,
                        "The crash left it unknown whether " + Codes.name(stimulus)
                                + " was given; it counts as given."));
        return Stream.concat(notes, Stream.of(Event.at(Event.COMMAND, nowS, CONTINUE, null)))
                .toList();
    }

    /**
     * Where the night's clock stands now, which is never before anything that is written. Only the break is taken from the
     * wall clock, which may have been set since the night began.
     *
     * @param cutOffAt when the last sample was recorded; null if that is unknown
     */
    double nowS(double recordedS, @Nullable Instant cutOffAt) {
        Instant from = cutOffAt == null ? session.startedAt().plusMillis(Math.round(recordedS * 1e3)) : cutOffAt;
        double breakS = Duration.between(from, Instant.now()).toMillis() / 1e3;
        return Math.max(
                recordedS + Math.max(0, Math.min(breakS, Unfinished.LONGEST_BREAK.toMillis() / 1e3)),
                history().stream().mapToDouble(Event::onsetS).max().orElse(0));
    }

    private static boolean continues(Event event) {
        return event.type().equals(Event.COMMAND) && CONTINUE.equals(event.item());
    }
}
