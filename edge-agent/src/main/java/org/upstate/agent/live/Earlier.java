package org.upstate.agent.live;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.upstate.agent.journal.JournalReader;
import org.upstate.core.BadInputException;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;

/** What the journal holds of a night that was cut off. */
public record Earlier(SessionInfo session, List<Event> events) {
    public static Earlier read(Path folder) throws IOException {
        try (JournalReader journal = new JournalReader(folder)) {
            Earlier earlier = new Earlier(journal.session(), journal.next(Long.MAX_VALUE));
            if (journal.endS().isPresent()) {
                throw new BadInputException(folder + ": this night has ended, and cannot be continued");
            }
            return earlier;
        }
    }

    public int stimuli() {
        return (int) events.stream()
                .filter(event -> event.type().equals(Event.CUE) || event.type().equals(Event.BURST))
                .count();
    }

    /** Where the night's clock stands now: by the wall clock, but never before anything that is written. */
    double nowS(double recordedS) {
        double wallS = Duration.between(session.startedAt(), Instant.now()).toMillis() / 1e3;
        return Math.max(
                Math.max(wallS, recordedS),
                events.stream().mapToDouble(Event::onsetS).max().orElse(0));
    }
}
