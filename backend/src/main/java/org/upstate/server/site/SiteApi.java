package org.upstate.server.site;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.core.link.BedCalibration;
import org.upstate.core.link.Link;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.PairedBed;

@RestController
@Tag(name = "Sites")
class SiteApi {
    private final Sites sites;

    SiteApi(Sites sites) {
        this.sites = sites;
    }

    @PostMapping("/api/v1/sites")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Add a site")
    Sites.SiteDetail addSite(Viewer viewer, @RequestBody Sites.Settings settings) {
        return sites.add(viewer, settings);
    }

    @GetMapping("/api/v1/sites/{id}")
    @Operation(summary = "A site, with its beds, calibrations, amplifiers and technicians")
    Sites.SiteDetail site(Viewer viewer, @PathVariable UUID id) {
        return sites.get(viewer, id);
    }

    @PutMapping("/api/v1/sites/{id}")
    @Operation(summary = "Change a site's name, time zone and mains frequency")
    Sites.SiteDetail editSite(Viewer viewer, @PathVariable UUID id, @RequestBody Sites.Settings settings) {
        return sites.edit(viewer, id, settings);
    }

    @PostMapping("/api/v1/sites/{id}/amplifiers")
    @Operation(summary = "Add an amplifier, or move a listed one to another bed")
    Sites.SiteDetail addAmplifier(Viewer viewer, @PathVariable UUID id, @RequestBody Sites.NewAmplifier amplifier) {
        return sites.addAmplifier(viewer, id, amplifier);
    }

    @DeleteMapping("/api/v1/amplifiers/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove an amplifier")
    void removeAmplifier(Viewer viewer, @PathVariable UUID id) {
        sites.removeAmplifier(viewer, id);
    }

    @PostMapping(Link.CALIBRATION)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @SecurityRequirement(name = "bed")
    @Operation(summary = "Report this bed's calibration")
    void reportCalibration(@AuthenticationPrincipal PairedBed bed, @RequestBody BedCalibration calibration) {
        sites.report(bed, calibration);
    }
}
