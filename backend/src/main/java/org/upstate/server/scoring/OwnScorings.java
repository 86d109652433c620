package org.upstate.server.scoring;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.scoring.StoredScorings.Scored;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.session.StoredNights;
import org.upstate.server.web.Refusals;

/** The hypnogram that someone scores in the browser. Each person has one of a night, and it tells of no other. */
@Service
@Transactional
class OwnScorings {
    private static final double EPOCH_S = StoredScorings.EPOCH_S;

    /**
     * A person's own scoring.
     *
     * @param stages one for each epoch of the recording; null is unscored
     */
    record OwnScoring(double epochS, List<@Nullable Stage> stages, boolean finished, boolean counts) {}

    /**
     * Stages for epochs in a row.
     *
     * @param first counted from 0
     * @param stages null clears an epoch
     */
    record ScoredEpochs(@Nullable Integer first, @Nullable List<@Nullable Stage> stages) {}

    private final Sessions sessions;
    private final StoredNights nights;
    private final StoredScorings stored;
    private final ScoringTable table;
    private final Audit audit;

    OwnScorings(Sessions sessions, StoredNights nights, StoredScorings stored, ScoringTable table, Audit audit) {
        this.sessions = sessions;
        this.nights = nights;
        this.stored = stored;
        this.table = table;
        this.audit = audit;
    }

    OwnScoring get(Viewer viewer, UUID session) throws IOException {
        sessions.recorded(viewer, Permission.SCORE, session);
        Optional<Scored> own = find(viewer, session);
        return new OwnScoring(
                EPOCH_S,
                epochs(session, own),
                own.filter(one -> one.about().finishedAt() != null).isPresent(),
                own.filter(one -> one.about().counts()).isPresent());
    }

    void score(Viewer viewer, UUID session, ScoredEpochs change) throws IOException {
        SessionView night = sessions.recorded(viewer, Permission.SCORE, session);
        int first = Refusals.required(change.first(), "first epoch");
        List<@Nullable Stage> scored = Refusals.required(change.stages(), "list of stages");
        table.lock(night);
        Optional<Scored> own = find(viewer, session);
        List<@Nullable Stage> epochs = epochs(session, own);
        if (first < 0 || first > epochs.size() - scored.size()) {
            throw new BadInputException("The night has epochs 0 to " + (epochs.size() - 1) + ", so " + scored.size()
                    + " from epoch " + first + " on do not fit.");
        }
        List<String> changes = new ArrayList<>();
        for (int i = 0; i < scored.size(); i++) {
            Stage before = epochs.set(first + i, scored.get(i));
            if (before != scored.get(i)) {
                changes.add("epoch " + (first + i + 1) + " from " + name(before) + " to " + name(scored.get(i)));
            }
        }
        if (changes.isEmpty()) {
            return;
        }
        // From the first scored epoch to the last, which is the time in bed.
        Stages stages =
                Stages.of(new Hypnogram(Hypnogram.ofEpochs(epochs, EPOCH_S).spans()));
        if (own.isEmpty()) {
            table.add(night, viewer.username(), stages, null, null);
            return;
        }
        ScoringView about = own.get().about();
        if (about.finishedAt() != null) {
            if (stages.spans().isEmpty()) {
                throw Refusals.conflict("A finished scoring cannot be left empty. Withdraw it instead.");
            }
            audit.note(
                    night.studyId(),
                    night.siteId(),
                    "Rescored " + String.join(", ", changes) + " in the finished scoring " + about.id() + " of session "
                            + session);
        }
        table.rewrite(about, stages);
    }

    OwnScoring finish(Viewer viewer, UUID session) throws IOException {
        table.lock(sessions.recorded(viewer, Permission.SCORE, session));
        Scored own = find(viewer, session)
                .filter(one -> !one.stages().spans().isEmpty())
                .orElseThrow(() -> Refusals.conflict("You have scored no epoch of this night."));
        table.finish(session, own.about().id());
        return get(viewer, session);
    }

    private Optional<Scored> find(Viewer viewer, UUID session) {
        return stored.all(session).stream()
                .filter(one ->
                        one.about().fileName() == null && one.about().author().equals(viewer.username()))
                .findFirst();
    }

    /** A last epoch counts when half of it was recorded. */
    private List<@Nullable Stage> epochs(UUID session, Optional<Scored> own) throws IOException {
        Hypnogram hypnogram = own.map(one -> one.stages().hypnogram()).orElseGet(() -> new Hypnogram(List.of()));
        List<@Nullable Stage> epochs = new ArrayList<>();
        try (Recording recording = nights.open(session)) {
            long count = Math.max(1, Math.round(recording.durationS() / EPOCH_S));
            for (int epoch = 0; epoch < count; epoch++) {
                epochs.add(hypnogram.stageAt((epoch + 0.5) * EPOCH_S));
            }
        }
        return epochs;
    }

    private static String name(@Nullable Stage stage) {
        return stage == null ? "unscored" : stage.name();
    }
}
