package org.upstate.server.study;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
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

    Studies(StudyRows studies, SiteRows sites) {
        this.studies = studies;
        this.sites = sites;
    }

    public StudyView addStudy(Viewer by, @Nullable String name) {
        by.requireAdministrator();
        return studies.save(new Study(Refusals.name(name, "study's name"))).view();
    }

    public SiteView addSite(Viewer by, @Nullable String name, @Nullable String timeZone) {
        by.requireAdministrator();
        try {
            ZoneId zone = ZoneId.of(Refusals.name(timeZone, "time zone"));
            return sites.save(new Site(Refusals.name(name, "site's name"), zone))
                    .view();
        } catch (DateTimeException e) {
            throw new BadInputException(timeZone + " is not a time zone; an example is Europe/Brussels.", e);
        }
    }

    public List<StudyView> studies(Viewer viewer) {
        return studies.findAllByOrderByName().stream()
                .filter(study -> viewer.knowsStudy(study.id()))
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
