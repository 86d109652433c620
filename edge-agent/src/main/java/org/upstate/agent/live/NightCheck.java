package org.upstate.agent.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.report.NightFiles;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Integrity;
import org.upstate.core.recording.Recording;
import org.upstate.core.table.Text;

/** Says what is whole in a night's folder and what was lost. It changes nothing. */
public final class NightCheck {
    private static final int MOST_LISTED = 10;

    /** From the best to the worst. */
    public enum Verdict {
        WHOLE,
        /** It was cut off or has gaps, but all that was synced is there. */
        INCOMPLETE,
        /** Something that was synced has changed or gone. */
        DAMAGED
    }

    private final Path folder;
    private final List<String> findings = new ArrayList<>();
    private Verdict verdict = Verdict.WHOLE;
    private OptionalDouble endS = OptionalDouble.empty();
    private double lastEventS;

    public NightCheck(Path folder) throws IOException {
        this.folder = folder;
        if (Stream.of(Journal.FILE_NAME, Recorder.HEADER_FILE)
                .map(folder::resolve)
                .noneMatch(Files::isRegularFile)) {
            throw new BadInputException(folder + ": is no folder that upstate agent run left");
        }
        check("journal", this::journal);
        check("recording", this::recording);
    }

    public Verdict verdict() {
        return verdict;
    }

    /** A line each. */
    public List<String> findings() {
        return List.copyOf(findings);
    }

    private interface Part {
        void check() throws IOException;
    }

    private void check(String name, Part part) throws IOException {
        try {
            part.check();
        } catch (NoSuchFileException gone) {
            find(Verdict.DAMAGED, "%s: %s is missing", name, gone.getFile());
        } catch (BadInputException unreadable) {
            if (String.valueOf(unreadable.getMessage()).endsWith("needs a later Upstate")) {
                throw unreadable;
            }
            find(Verdict.DAMAGED, "%s: %s", name, unreadable.getMessage());
        }
    }

    private void journal() throws IOException {
        try (JournalReader journal = new JournalReader(folder)) {
            List<Event> events = journal.next(Long.MAX_VALUE);
            lastEventS = events.stream().mapToDouble(Event::decidedS).max().orElse(0);
            endS = journal.endS();
            JournalReader.Rest rest = journal.rest();
            if (rest.damaged()) {
                find(
                        Verdict.DAMAGED,
                        "journal: %d events are whole; it is damaged from %.2f s on, and at least %d more cannot be read",
                        events.size(),
                        lastEventS,
                        rest.events());
            } else if (endS.isPresent()) {
                find(
                        Verdict.WHOLE,
                        "journal: %d events are whole, and the night ended in order at %.2f s",
                        events.size(),
                        endS.getAsDouble());
            } else {
                find(
                        Verdict.INCOMPLETE,
                        "journal: %d events are whole, through %.2f s; the night was cut off, or is still running",
                        events.size(),
                        lastEventS);
            }
            Path torn = Disk.torn(folder.resolve(Journal.FILE_NAME));
            long tornBytes = (rest.damaged() ? 0 : rest.bytes()) + (Files.exists(torn) ? Files.size(torn) : 0);
            if (tornBytes > 0) {
                find(
                        Verdict.INCOMPLETE,
                        "journal: a crash tore %d bytes%s",
                        tornBytes,
                        rest.events() > 0 ? ", with at least " + rest.events() + " events" : "");
            }
            for (Event stimulus : journal.unconfirmed()) {
                find(
                        Verdict.INCOMPLETE,
                        "journal: %s at %.2f s may or may not have been given",
                        Codes.name(stimulus),
                        stimulus.plannedS());
            }
            if (endS.isPresent()) {
                check("tables", () -> tables(events));
            }
        }
    }

    private void tables(List<Event> events) throws IOException {
        for (String name : NightFiles.NAMES) {
            if (Text.read(folder.resolve(name)).isEmpty()) {
                find(Verdict.DAMAGED, "tables: %s is empty", name);
            }
        }
        long rows = Text.read(folder.resolve(NightFiles.EVENTS)).lines().count() - 1;
        long expected = events.stream()
                .filter(event -> !event.type().equals(Event.STAGE))
                .count();
        if (rows != expected) {
            find(Verdict.DAMAGED, "tables: events.tsv has %d rows, where the journal has %d", rows, expected);
        }
    }

    private void recording() throws IOException {
        Integrity integrity = Integrity.of(folder, Recorder.NAME);
        list(Verdict.DAMAGED, "are not what was recorded", integrity.damaged());
        if (integrity.markersChanged()) {
            find(Verdict.DAMAGED, "recording: its markers are not the ones that were written");
        }
        if (integrity.untrustedS() > 0) {
            find(
                    Verdict.INCOMPLETE,
                    "recording: %.2f s that no checksum vouches for are left out",
                    integrity.untrustedS());
        }
        if (integrity.checked()
                && integrity.checkedS() == 0
                && (integrity.untrustedS() > 0 || Files.size(folder.resolve(Recorder.DATA_FILE)) == 0)) {
            find(Verdict.INCOMPLETE, "recording: holds no samples");
            return;
        }
        try (Recording recording = Recording.open(folder.resolve(Recorder.HEADER_FILE))) {
            double durationS = recording.durationS();
            double damagedS = integrity.damaged().stream()
                    .mapToDouble(Recording.Gap::durationS)
                    .sum();
            find(
                    Verdict.WHOLE,
                    "recording: %.2f s of %d channels, %s",
                    durationS,
                    recording.signals().size(),
                    integrity.checked()
                            ? String.format(
                                    Locale.ROOT,
                                    "of which %.2f s match their checksums",
                                    Math.abs(integrity.checkedS() - damagedS))
                            : "with no checksums to compare them with");
            list(Verdict.INCOMPLETE, "are a gap", recording.gaps());
            double lackingS = endS.orElse(lastEventS) - durationS;
            if (lackingS > 1 / recording.signals().get(0).rateHz()) {
                list(Verdict.INCOMPLETE, "are missing at the end", List.of(new Recording.Gap(durationS, lackingS)));
            }
        }
    }

    private void list(Verdict weight, String fate, List<Recording.Gap> stretches) {
        stretches.stream()
                .limit(MOST_LISTED)
                .forEach(lost ->
                        find(weight, "recording: %.2f s from %.2f s %s", lost.durationS(), lost.onsetS(), fate));
        if (stretches.size() > MOST_LISTED) {
            find(
                    weight,
                    "recording: in all, %.2f s in %d stretches %s",
                    stretches.stream().mapToDouble(Recording.Gap::durationS).sum(),
                    stretches.size(),
                    fate);
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // Its annotation is not on the class path.
    private void find(Verdict weight, String format, @Nullable Object... values) {
        findings.add(String.format(Locale.ROOT, format, values));
        verdict = weight.compareTo(verdict) > 0 ? weight : verdict;
    }
}
