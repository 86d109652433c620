package org.upstate.server.decoding;

import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.PredictorFile;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Signals;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.protocol.StudyProtocols;
import org.upstate.server.web.Refusals;

/** Publishes a run's predictor as the gate of a protocol's next version, in the same study or in another. */
@Service
@Transactional
class Publications {
    /**
     * Where a predictor goes.
     *
     * @param passPercent the share of cues that it should let through; 30 when left out
     * @param reason needed once anyone is randomised in the protocol's study
     */
    record Publication(
            @Nullable UUID protocolId,
            @Nullable Integer passPercent,
            @Nullable String reason) {}

    record Target(UUID id, String name, String study) {}

    private final JdbcClient sql;
    private final Decodings decodings;
    private final Drafts drafts;
    private final StudyProtocols protocols;
    private final CueLibrary cues;

    Publications(JdbcClient sql, Decodings decodings, Drafts drafts, StudyProtocols protocols, CueLibrary cues) {
        this.sql = sql;
        this.decodings = decodings;
        this.drafts = drafts;
        this.protocols = protocols;
        this.cues = cues;
    }

    /** The protocols that the viewer may change, this study's first. */
    List<Target> targets(Viewer viewer, UUID study) {
        return sql.sql("""
                select p.id, p.name, t.name as study from protocol p join study t on t.id = p.study_id
                where not exists (select from study_design where study_id = t.id and locked_at is not null)
                  and exists (select from study_site s where s.study_id = t.id and %s)
                order by t.id <> ?, t.name, p.name""".formatted(viewer.maySql(Permission.DESIGN, "s.site_id", "s.study_id")))
                .param(study)
                .query(Target.class)
                .list();
    }

    Drafts.ProtocolDraft publish(Viewer viewer, UUID id, Publication wanted) {
        decodings.requireOpen(viewer, Permission.DESIGN, decodings.unchecked(id).studyId());
        byte[] file = decodings.predictor(viewer, id);
        int percent = Objects.requireNonNullElse(wanted.passPercent(), 30);
        if (percent < 1 || percent > 100) {
            throw new BadInputException("The share of cues to pass is 1 to 100 %, not " + percent + ".");
        }
        Drafts.ProtocolDraft draft = drafts.get(viewer, Refusals.required(wanted.protocolId(), "protocol"));
        CueLibrary.SoundFile stored = cues.addPredictor(viewer, draft.studyId(), file);
        if (draft.published() > 0 && draft.changed()) {
            throw Refusals.conflict(draft.name() + " has changes that are not published. Publish or undo them first.");
        }
        Protocol gated = protocols.parse(
                draft.studyId(),
                draft.name(),
                draft.yaml(),
                List.of("gate.predictor={path: " + stored.path() + ", sha256: " + stored.sha256() + ", pass: " + percent
                        + "%}"));
        requireFit(gated, PredictorFile.decode(stored.path(), file).input());
        return drafts.publish(
                viewer, draft.id(), new Drafts.ProtocolEdit(draft.version(), gated.text(), wanted.reason()));
    }

    /** The bed checks again, on the channels that it really has. */
    private static void requireFit(Protocol protocol, Predictor.Input input) {
        if (protocol.conditions().stream().allMatch(Condition::givesCurrent)) {
            throw new BadInputException(
                    protocol.name() + " plays no sound, so a predictor would have nothing to hold back.");
        }
        Signals.Signal eeg = protocol.signals().eeg();
        boolean fits = eeg.firstOf()
                ? eeg.channels().stream().anyMatch(channel -> input.isOn(List.of(channel), eeg.reference()))
                : input.isOn(eeg.channels(), eeg.reference());
        if (!fits) {
            throw new BadInputException("The predictor was trained on " + input.signal() + ", which " + protocol.name()
                    + " does not follow. Change its signals.eeg first.");
        }
    }
}
