package org.upstate.server.schedule;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.design.Design;
import org.upstate.server.participant.ParticipantView;

/** Lets the evening's tasks decide what a night plays. */
public interface CueLists {
    /**
     * Overrides to apply after all others.
     *
     * @param withheldBecause why they take all stimulation away, if they do
     */
    record CueList(List<String> settings, @Nullable String withheldBecause) {}

    CueList of(ParticipantView person, Design design, String visit);
}
