package org.upstate.server.scoring;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.sleep.Agreement;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.session.Sessions;
import org.upstate.server.web.Refusals;

/** How a night's hypnograms agree with each other and with the live stager. */
@Service
class Comparisons {
    private static final String LIVE = "live";
    private static final double EPOCH_S = StoredScorings.EPOCH_S;

    /** A hypnogram; its key is its id, or {@code live}. */
    record Side(String key, String title, Stages stages) {}

    /** Epochs in a row on which the two differ in the same way. */
    record Disagreement(double onsetS, int epochs, Stage first, Stage second) {}

    /** Two hypnograms, over the 30 s epochs that both scored. */
    record Comparison(Side first, Side second, Agreement agreement, List<Disagreement> disagreements) {}

    private final Sessions sessions;
    private final StoredScorings stored;

    Comparisons(Sessions sessions, StoredScorings stored) {
        this.sessions = sessions;
        this.stored = stored;
    }

    /** By default the one that counts, against the live stager. */
    Comparison of(Viewer viewer, UUID session, @Nullable String first, @Nullable String second) {
        List<Side> sides = sides(viewer, session);
        return compare(first == null ? sides.get(0) : find(sides, first), find(sides, second == null ? LIVE : second));
    }

    /** Every pair, beginning with those of the one that counts. */
    List<Comparison> all(Viewer viewer, UUID session) {
        List<Side> sides = sides(viewer, session);
        List<Comparison> pairs = new ArrayList<>();
        for (int i = 0; i < sides.size(); i++) {
            for (Side other : sides.subList(i + 1, sides.size())) {
                pairs.add(compare(sides.get(i), other));
            }
        }
        return pairs;
    }

    /** The one that counts comes first. */
    private List<Side> sides(Viewer viewer, UUID session) {
        sessions.get(viewer, Permission.WATCH, session);
        List<Side> sides = new ArrayList<>();
        List<StoredScorings.Scored> people = stored.all(session);
        for (StoredScorings.Scored one : people) {
            ScoringView about = one.about();
            String title = about.title() + (about.finishedAt() == null ? " (draft)" : "");
            sides.add(about.counts() ? 0 : sides.size(), new Side(about.id().toString(), title, one.stages()));
        }
        boolean outranked = people.stream().anyMatch(one -> one.about().counts());
        sides.add(outranked ? sides.size() : 0, new Side(LIVE, "Live stager", Stages.of(stored.live(session))));
        return sides;
    }

    private static Side find(List<Side> sides, String key) {
        return sides.stream()
                .filter(side -> side.key().equals(key))
                .findFirst()
                .orElseThrow(() -> Refusals.notFound("hypnogram"));
    }

    private static Comparison compare(Side first, Side second) {
        Hypnogram one = first.stages().hypnogram();
        Hypnogram other = second.stages().hypnogram();
        List<Disagreement> runs = new ArrayList<>();
        Disagreement run = null;
        for (int epoch = 0; one.startS() + epoch * EPOCH_S < one.endS(); epoch++) {
            double onsetS = one.startS() + epoch * EPOCH_S;
            Stage said = one.commonest(onsetS, EPOCH_S);
            Stage answered = other.commonest(onsetS, EPOCH_S);
            if (said == null || answered == null || said == answered) {
                run = null;
            } else if (run != null && run.first() == said && run.second() == answered) {
                run = new Disagreement(run.onsetS(), run.epochs() + 1, said, answered);
                runs.set(runs.size() - 1, run);
            } else {
                run = new Disagreement(onsetS, 1, said, answered);
                runs.add(run);
            }
        }
        return new Comparison(first, second, Agreement.of(one, other, EPOCH_S), runs);
    }
}
