package org.upstate.agent.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.Event;

class JournalTest {
    private static final SessionInfo SESSION = new SessionInfo(
            new UUID(1, 2), null, Instant.EPOCH, "test", true, "so-up", "ab", 250, List.of("Fz"), List.of());
    private static final List<Event> EVENTS =
            List.of(Event.at(Event.CUE, 1.5, "é\n".repeat(400), null), Event.span(Event.GAP, 2, 3, 5));

    @TempDir
    Path folder;

    @Test
    void aReaderFollowsAGrowingJournal() throws IOException {
        try (Journal journal = new Journal(folder, SESSION);
                JournalReader reader = new JournalReader(folder)) {
            assertThat(reader.session()).isEqualTo(SESSION);
            for (Event event : EVENTS) {
                assertThat(reader.next(9)).isEmpty();
                journal.append(event);
                assertThat(reader.next(9)).containsExactly(event);
            }
            assertThat(journal.syncedThrough()).isZero();
            journal.end(7);
            assertThat(journal.syncedThrough()).isEqualTo(2);
            assertThat(reader.next(9)).isEmpty();
            assertThat(reader.endS()).hasValue(7);
        }
    }

    @Test
    void aTailThatIsCutOrSpoiltAnywhereLeavesTheEventsBeforeIt() throws IOException {
        Path file = folder.resolve(Journal.FILE_NAME);
        long firstEnds;
        try (Journal journal = new Journal(folder, SESSION)) {
            journal.append(EVENTS.get(0));
            firstEnds = Files.size(file);
            journal.append(EVENTS.get(1));
        }
        byte[] whole = Files.readAllBytes(file);
        for (int at = (int) firstEnds; at < whole.length; at++) {
            byte[] spoilt = whole.clone();
            spoilt[at == firstEnds + 8 ? at + 1 : at] ^= 1;
            for (byte[] bytes : List.of(spoilt, Arrays.copyOf(whole, at))) {
                Files.write(file, bytes);
                try (JournalReader reader = new JournalReader(folder)) {
                    assertThat(reader.next(9)).containsExactly(EVENTS.get(0));
                }
            }
        }
    }

    @Test
    void aLaterFormatIsRefused() throws IOException {
        Files.write(folder.resolve(Journal.FILE_NAME), new Entry(2, SESSION, null, null, null, null, null).line());
        assertThatThrownBy(() -> new JournalReader(folder)).hasMessageContaining("format 2 needs a later Upstate");
    }
}
