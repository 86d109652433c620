package org.upstate.server.quality;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;

@Controller
class QualityPage {
    record Cell(String text, boolean flagged) {}

    record Line(String place, long recordings, List<Cell> cells) {}

    private final Designs designs;
    private final Quality quality;

    QualityPage(Designs designs, Quality quality) {
        this.designs = designs;
        this.quality = quality;
    }

    @GetMapping("/studies/{id}/quality")
    String quality(Viewer viewer, @PathVariable UUID id, @RequestParam(defaultValue = "site") String by, Model model) {
        Quality.StudyQuality found = quality.of(viewer, id);
        Trends trends = by.equals("bed") ? found.beds() : found.sites();
        model.addAttribute("study", designs.get(viewer, Permission.WATCH, id));
        model.addAttribute("quality", found);
        model.addAttribute("byBed", by.equals("bed"));
        model.addAttribute("figures", trends.figures());
        model.addAttribute(
                "headings",
                Stream.of(Indicator.values()).map(each -> each.label).toList());
        model.addAttribute(
                "lines",
                trends.rows().stream().map(row -> line(row, found.flags())).toList());
        return "quality";
    }

    private static Line line(Trends.PlaceRow row, List<Flags.QualityFlag> flags) {
        return new Line(
                row.place(),
                row.recordings(),
                Stream.of(Indicator.values())
                        .map(indicator -> new Cell(
                                Optional.ofNullable(row.values().get(indicator))
                                        .map(indicator::text)
                                        .orElse("–"),
                                flags.stream()
                                        .anyMatch(flag -> flag.indicator() == indicator
                                                && flag.place().equals(row.place()))))
                        .toList());
    }
}
