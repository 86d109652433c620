package org.upstate.server.design;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.inference.Plans;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.protocol.StudyProtocols;
import org.upstate.server.study.Designs;
import org.upstate.server.study.Studies;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.task.TaskDesigns;
import org.upstate.server.web.Refusals;

/** Starts studies and edits their designs, so that a design only ever names protocols that can run. */
@Service
@Transactional
public class Planning {
    /** A site, and how many it should randomise. */
    public record SiteTarget(
            @Nullable UUID siteId, @Nullable Integer target) {}

    /** With no template, the study starts from nothing. */
    public record NewStudy(
            @Nullable String name,
            @Nullable String template,
            @Nullable List<SiteTarget> sites) {}

    /** The reason is needed once anyone is randomised. */
    public record DesignEdit(
            @Nullable Long version,
            @Nullable Design design,
            @Nullable String reason) {}

    private final Studies studies;
    private final Designs designs;
    private final Drafts drafts;
    private final StudyProtocols protocols;
    private final TaskDesigns tasks;
    private final Plans plans;

    Planning(
            Studies studies, Designs designs, Drafts drafts, StudyProtocols protocols, TaskDesigns tasks, Plans plans) {
        this.plans = plans;
        this.studies = studies;
        this.designs = designs;
        this.drafts = drafts;
        this.protocols = protocols;
        this.tasks = tasks;
    }

    public StudyDesign start(Viewer viewer, NewStudy form) {
        Map<UUID, Integer> targets = new HashMap<>();
        for (SiteTarget site : Objects.requireNonNullElse(form.sites(), List.<SiteTarget>of())) {
            targets.put(
                    Refusals.required(Refusals.required(site, "site").siteId(), "site"),
                    Objects.requireNonNullElse(site.target(), 0));
        }
        UUID id = studies.start(viewer, form.name(), targets).id();
        String name = form.template();
        if (name == null || name.isEmpty()) {
            return designs.unchecked(id);
        }
        Templates.StudyTemplate template = Templates.named(name);
        for (String preset : template.protocols()) {
            Drafts.ProtocolDraft draft = drafts.add(viewer, id, new Drafts.NewProtocol(preset, preset));
            drafts.publish(viewer, draft.id(), new Drafts.ProtocolEdit(draft.version(), draft.yaml(), null));
        }
        plans.start(viewer, id, name);
        return save(viewer, id, new DesignEdit(0L, template.design(), null));
    }

    public StudyDesign save(Viewer viewer, UUID id, DesignEdit edit) {
        designs.get(viewer, Permission.DESIGN, id);
        StudyDesign study = designs.save(
                viewer,
                id,
                Refusals.required(edit.version(), "version"),
                Refusals.required(edit.design(), "design"),
                edit.reason());
        protocols.requireRunnable(id, study.design());
        tasks.requireRunnable(id, study.design());
        return study;
    }

    public StudyDesign recruit(Viewer viewer, UUID id, SiteTarget site) {
        designs.getOpen(viewer, Permission.DESIGN, id);
        designs.recruitAt(
                viewer, id, Refusals.required(site.siteId(), "site"), Refusals.required(site.target(), "target"));
        return designs.unchecked(id);
    }
}
