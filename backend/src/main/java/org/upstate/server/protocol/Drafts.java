package org.upstate.server.protocol;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.link.Link;
import org.upstate.core.protocol.Presets;
import org.upstate.core.protocol.Protocol;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.cue.Shelf;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** Editing a study's protocols. Each has one draft, which may be invalid; publishing makes it the next version. */
@Service
@Transactional
public class Drafts {
    /** {@code published} is the newest version's number, or 0; {@code changed} is whether the draft differs from it. */
    public record ProtocolDraft(
            UUID id, long version, UUID studyId, String name, String yaml, int published, boolean changed) {}

    /** A new protocol, as a copy of a preset. */
    public record NewProtocol(
            @Nullable String name, @Nullable String preset) {}

    /** The reason is needed to publish once anyone is randomised. */
    public record ProtocolEdit(
            @Nullable Long version,
            @Nullable String yaml,
            @Nullable String reason) {}

    /** A published version. */
    public record ProtocolVersion(int number, String yaml, String sha256, String publishedBy, Instant publishedAt) {}

    /** A line, marked {@code +}, {@code -} or with a space. */
    public record DiffLine(String mark, String text) {}

    private static final String SELECT = """
            select p.*, p.draft as yaml, coalesce(v.number, 0) as published, p.draft is distinct from v.yaml as changed
            from protocol p left join lateral (select * from protocol_version
                where study_id = p.study_id and name = p.name order by number desc limit 1) v on true
            """;

    private final JdbcClient sql;
    private final Designs designs;
    private final StudyProtocols protocols;
    private final CueLibrary cues;
    private final Audit audit;

    Drafts(JdbcClient sql, Designs designs, StudyProtocols protocols, CueLibrary cues, Audit audit) {
        this.sql = sql;
        this.designs = designs;
        this.protocols = protocols;
        this.cues = cues;
        this.audit = audit;
    }

    public List<ProtocolDraft> list(Viewer viewer, UUID study) {
        designs.get(viewer, Permission.WATCH, study);
        return sql.sql(SELECT + "where p.study_id = ? order by p.name")
                .param(study)
                .query(ProtocolDraft.class)
                .list();
    }

    public ProtocolDraft get(Viewer viewer, UUID id) {
        return sql.sql(SELECT + "where p.id = ?")
                .param(id)
                .query(ProtocolDraft.class)
                .optional()
                .filter(draft -> Designs.may(viewer, Permission.WATCH, designs.unchecked(draft.studyId())))
                .orElseThrow(() -> Refusals.notFound("protocol"));
    }

    public List<ProtocolVersion> versions(Viewer viewer, UUID id) {
        ProtocolDraft draft = get(viewer, id);
        return sql.sql("select * from protocol_version where study_id = ? and name = ? order by number desc")
                .params(draft.studyId(), draft.name())
                .query(ProtocolVersion.class)
                .list();
    }

    public ProtocolDraft add(Viewer viewer, UUID study, NewProtocol form) {
        designs.getAlone(viewer, Permission.DESIGN, study);
        String name = Refusals.name(form.name(), "protocol's name");
        if (list(viewer, study).stream().anyMatch(other -> other.name().equalsIgnoreCase(name))) {
            throw Refusals.conflict("This study already has a protocol named " + name + ".");
        }
        String preset = Refusals.required(form.preset(), "preset");
        String yaml = Presets.text(preset);
        if (!name.equals(preset)) {
            yaml = yaml.replace("\nname: " + preset + "\n", "\nname: " + Link.encode(name) + "\n");
        }
        UUID id = UUID.randomUUID();
        sql.sql("insert into protocol (id, study_id, name, draft) values (?, ?, ?, ?)")
                .params(id, study, name, yaml)
                .update();
        return get(viewer, id);
    }

    public ProtocolDraft save(Viewer viewer, UUID id, ProtocolEdit edit) {
        designs.getAlone(viewer, Permission.DESIGN, get(viewer, id).studyId());
        Refusals.requireCurrent(
                Refusals.required(edit.version(), "version"), get(viewer, id).version(), "protocol");
        sql.sql("update protocol set draft = ?, version = version + 1 where id = ?")
                .params(Refusals.text(edit.yaml(), "protocol") + "\n", id)
                .update();
        return get(viewer, id);
    }

    /** Saves the text and makes it the version that later nights run. Nothing changes if it is refused. */
    public ProtocolDraft publish(Viewer viewer, UUID id, ProtocolEdit edit) {
        ProtocolDraft draft = save(viewer, id, edit);
        StudyDesign study = designs.unchecked(draft.studyId());
        Shelf shelf = cues.shelf(study.id());
        Protocol protocol = Protocol.parse(draft.name(), draft.yaml(), shelf, List.of());
        if (!draft.changed()) {
            throw Refusals.conflict("This is the same as version " + draft.published() + ".");
        }
        if (study.frozenAt() != null) {
            audit.because(edit.reason());
        }
        sql.sql("update protocol set draft = ? where id = ?")
                .params(protocol.text(), id)
                .update();
        sql.sql(
                        "insert into protocol_version (study_id, name, number, yaml, sha256, published_by) values (?, ?, ?, ?, ?, ?)")
                .params(
                        study.id(),
                        draft.name(),
                        draft.published() + 1,
                        protocol.text(),
                        protocol.sha256(),
                        viewer.username())
                .update();
        cues.keep(study.id(), shelf);
        protocols.requireRunnable(study.id(), study.design());
        return get(viewer, id);
    }

    ProtocolCheck check(Viewer viewer, UUID id, @Nullable String yaml, List<String> settings) {
        ProtocolDraft draft = get(viewer, id);
        Refusals.text(yaml, "protocol");
        settings.forEach(setting -> Refusals.text(setting, "setting"));
        return ProtocolCheck.of(
                draft.name(), Refusals.required(yaml, "protocol"), cues.shelf(draft.studyId()), settings);
    }

    /** The whole text with its changes between two versions, of which 0 is the draft. Empty when they are the same. */
    public List<DiffLine> diff(Viewer viewer, UUID id, int from, int to) {
        List<String> before = text(viewer, id, from).lines().toList();
        List<String> after = text(viewer, id, to).lines().toList();
        List<DiffLine> lines = new ArrayList<>();
        for (AbstractDelta<String> delta : DiffUtils.diff(before, after, true).getDeltas()) {
            boolean same = delta.getSource().getLines().equals(delta.getTarget().getLines());
            delta.getSource().getLines().forEach(line -> lines.add(new DiffLine(same ? " " : "-", line)));
            if (!same) {
                delta.getTarget().getLines().forEach(line -> lines.add(new DiffLine("+", line)));
            }
        }
        return before.equals(after) ? List.of() : lines;
    }

    private String text(Viewer viewer, UUID id, int number) {
        return number == 0
                ? get(viewer, id).yaml()
                : versions(viewer, id).stream()
                        .filter(version -> version.number() == number)
                        .findFirst()
                        .orElseThrow(() -> Refusals.notFound("version"))
                        .yaml();
    }
}
