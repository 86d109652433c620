package org.upstate.server.participant;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Studies;
import org.upstate.server.web.Refusals;

/** Participants. A code is unique in its study, whatever its letter case. */
@Service
@Transactional
public class Participants {
    private final ParticipantRows rows;
    private final Studies studies;

    Participants(ParticipantRows rows, Studies studies) {
        this.rows = rows;
        this.studies = studies;
    }

    /** The id of the participant with this code, who is added to the site if new. */
    public UUID findOrAdd(Viewer viewer, UUID studyId, UUID siteId, @Nullable String typedCode) {
        viewer.require(Permission.ASSIGN, siteId, studyId, "study");
        if (studies.studies(viewer).stream().noneMatch(study -> study.id().equals(studyId))) {
            throw Refusals.notFound("study");
        }
        String code = Refusals.name(typedCode, "participant's code");
        Participant participant = rows.findByStudyIdAndCodeIgnoreCase(studyId, code)
                .orElseGet(() -> rows.saveAndFlush(new Participant(studyId, siteId, code)));
        if (!participant.siteId().equals(siteId)) {
            throw new BadInputException("The code " + code + " is in use at another site of this study.");
        }
        return participant.id();
    }
}
