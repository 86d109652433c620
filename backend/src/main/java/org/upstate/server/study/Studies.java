package org.upstate.server.study;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.web.Refusals;

/** Studies and sites. */
@Service
@Transactional
public class Studies {
    private final StudyRows studies;
    private final SiteRows sites;
    private final Designs designs;

    Studies(StudyRows studies, SiteRows sites, Designs designs) {
        this.designs = designs;
        this.studies = studies;
        this.sites = sites;
    }

    public StudyView addStudy(Viewer by, @Nullable String name) {
        by.requireAdministrator();
        return add(name);
    }

    /** Starts a study at these sites, with their targets. The viewer must be allowed to design any study there. */
    public StudyView start(Viewer by, @Nullable String name, Map<UUID, Integer> targets) {
        if (sitesForNewStudy(by).isEmpty()) {
            throw Refusals.forbidden();
        }
        if (targets.isEmpty()) {
            throw new BadInputException("Choose at least one site.");
        }
        StudyView study = add(name);
        targets.forEach((site, target) -> designs.recruitAt(by, study.id(), site, target));
        return study;
    }

    public List<SiteView> sitesForNewStudy(Viewer viewer) {
        UUID unheardOf = UUID.randomUUID();
        return sites(viewer, Permission.DESIGN).stream()
                .filter(site -> viewer.may(Permission.DESIGN, site.id(), unheardOf))
                .toList();
    }

    private StudyView add(@Nullable String typed) {
        String name = Refusals.name(typed, "study's name");
        if (studies.existsByNameIgnoreCase(name)) {
            throw Refusals.conflict("There is already a study named " + name + ".");
        }
        return studies.saveAndFlush(new Study(name)).view();
    }

    public SiteView addSite(Viewer by, @Nullable String name, @Nullable String timeZone) {
        by.requireAdministrator();
        try {
            ZoneId zone = ZoneId.of(Refusals.name(timeZone, "time zone"));
            return sites.saveAndFlush(new Site(Refusals.name(name, "site's name"), zone))
                    .view();
        } catch (DateTimeException e) {
            throw new BadInputException(timeZone + " is not a time zone; an example is Europe/Brussels.", e);
        }
    }

    public List<StudyView> studies(Viewer viewer) {
        return studies.findAllByOrderByName().stream()
                .filter(study -> Designs.may(viewer, Permission.WATCH, designs.unchecked(study.id())))
                .map(Study::view)
                .toList();
    }

    /** The sites at which the viewer may do this. */
    public List<SiteView> sites(Viewer viewer, Permission permission) {
        return sites.findAllByOrderByName().stream()
                .filter(site -> viewer.may(permission, site.id(), null))
                .map(Site::view)
                .toList();
    }
}
