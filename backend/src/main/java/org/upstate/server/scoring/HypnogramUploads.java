package org.upstate.server.scoring;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.HypnogramFile;
import org.upstate.core.recording.Recording;
import org.upstate.core.report.Numbers;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.session.StoredNights;
import org.upstate.server.web.Refusals;

/** Takes the hypnograms that scoring programs save. */
@Service
@Transactional
public class HypnogramUploads {
    static final int MOST_MEGABYTES = 20;

    private static final double FARTHEST_START_S = 7 * 86_400;

    /**
     * How to read a file.
     *
     * @param codes what its numbers or unusual words mean, as in {@code 0=W,1=N1,2=N2,3=N3,5=R}
     * @param epochS where the file gives none; 30 s when null
     * @param startS when it starts in the recording, whatever their clocks say
     * @param counts whether it takes the place of another person's hypnogram that counts now
     * @param despiteMisfit whether to take one that covers more or less than the recording
     */
    public record Reading(
            @Nullable String name,
            @Nullable String codes,
            @Nullable Double epochS,
            @Nullable Double startS,
            boolean counts,
            boolean despiteMisfit) {}

    private final Sessions sessions;
    private final StoredNights nights;
    private final StoredScorings stored;
    private final ScoringTable table;

    HypnogramUploads(Sessions sessions, StoredNights nights, StoredScorings stored, ScoringTable table) {
        this.sessions = sessions;
        this.nights = nights;
        this.stored = stored;
        this.table = table;
    }

    /** Refuses with 400 what cannot be read or misses the recording, and with 409 what only fits in part. */
    public ScoringView add(Viewer viewer, UUID session, Reading reading, byte[] bytes) throws IOException {
        SessionView night = sessions.recorded(viewer, Permission.SCORE, session);
        String name = fileName(reading.name());
        HypnogramFile file = read(name, bytes, reading);
        HypnogramFile.Aligned aligned;
        String how;
        double recordingS;
        try (Recording recording = nights.open(session)) {
            recordingS = recording.durationS();
            Double startS = reading.startS();
            if (startS == null) {
                aligned = file.alignedTo(recording.startedAt(), recordingS);
                how = file.startTime() == null || recording.startedAt() == null
                        ? "starts with the recording"
                        : "aligned by its clock, which starts at "
                                + file.startTime().withNano(0);
            } else if (Math.abs(startS) <= FARTHEST_START_S) {
                aligned = new HypnogramFile.Aligned(file.hypnogram().shifted(startS), file.warnings());
                how = "set to start " + Numbers.text(startS, 3) + " s into the recording";
            } else {
                throw new BadInputException(
                        "The start must lie within a week of the recording's, not " + startS + " s from it.");
            }
        }
        List<String> notices = new ArrayList<>(
                aligned.notices().stream().map(HypnogramUploads::withoutFlags).toList());
        notices.addAll(checkFit(name + " (" + how + ")", aligned.hypnogram(), recordingS, reading.despiteMisfit()));

        String sha256 = Sha256.of(bytes);
        ScoringTable.Source source =
                new ScoringTable.Source(name, sha256, describe(file, reading) + "; " + how, notices);
        table.lock(night);
        UUID id = table.add(night, viewer.username(), Stages.of(aligned.hypnogram()), source, bytes);
        table.finish(session, id);
        if (reading.counts()) {
            table.choose(session, id);
        }
        return stored.one(session, id).about();
    }

    private static List<String> checkFit(String name, Hypnogram hypnogram, double recordingS, boolean despiteMisfit) {
        List<String> misfits = hypnogram.misfits(recordingS);
        String message = name + ": " + String.join(" ", misfits);
        if (hypnogram.spans().stream().noneMatch(span -> span.endS() > 0 && span.onsetS() < recordingS)) {
            throw new BadInputException(message);
        }
        if (!misfits.isEmpty() && !despiteMisfit) {
            throw Refusals.conflict(message);
        }
        return misfits;
    }

    private static HypnogramFile read(String name, byte[] bytes, Reading reading) throws IOException {
        String codes = reading.codes();
        Path copy = Files.createTempFile("upstate-hypnogram", null);
        try {
            return HypnogramFile.read(
                    name,
                    Files.write(copy, bytes),
                    codes == null || codes.isBlank() ? null : Refusals.text(codes, "list of stage codes"),
                    reading.epochS());
        } catch (BadInputException mistake) {
            throw new BadInputException(withoutFlags(String.valueOf(mistake.getMessage())), mistake);
        } finally {
            Files.delete(copy);
        }
    }

    private static String describe(HypnogramFile file, Reading reading) {
        String codes = reading.codes();
        Double epochS = reading.epochS();
        return file.format()
                + (codes == null || codes.isBlank() ? "" : "; codes " + codes.strip())
                + (epochS == null ? "" : "; epochs of " + Numbers.text(epochS, 3) + " s");
    }

    /** The readers' messages are worded for the command line. */
    private static String withoutFlags(String message) {
        return message.replace("with --codes", "in the stage codes")
                .replace("--codes", "the stage codes")
                .replace('\0', ' ');
    }

    private static String fileName(@Nullable String typed) {
        String name = Refusals.required(typed, "file's name")
                .replaceAll("\\p{Cntrl}", " ")
                .replaceFirst(".*[/\\\\]", "")
                .strip();
        if (name.isEmpty() || name.length() > 255) {
            throw new BadInputException("The file's name must have 1 to 255 characters.");
        }
        return name;
    }
}
