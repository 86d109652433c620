package org.upstate.server.scoring;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.upstate.core.recording.Stage;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.session.NightFrames;

@Controller
class HypnogramsPage {
    private final NightFrames frames;
    private final Scorings scorings;
    private final Comparisons comparisons;

    HypnogramsPage(NightFrames frames, Scorings scorings, Comparisons comparisons) {
        this.frames = frames;
        this.scorings = scorings;
        this.comparisons = comparisons;
    }

    @GetMapping("/sessions/{id}/hypnograms")
    String hypnograms(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable String first,
            @RequestParam(required = false) @Nullable String second,
            Model model) {
        if (!frames.open(viewer, Permission.WATCH, id, model).complete()) {
            return "redirect:/sessions/" + id;
        }
        List<Comparisons.Comparison> pairs = comparisons.all(viewer, id);
        List<ScoringView> all = scorings.list(viewer, id);
        model.addAttribute("scorings", all);
        model.addAttribute("liveCounts", all.stream().noneMatch(ScoringView::counts));
        model.addAttribute("pairs", pairs);
        model.addAttribute(
                "shown",
                pairs.stream()
                        .filter(pair -> pair.first().key().equals(first)
                                && pair.second().key().equals(second))
                        .findFirst()
                        .or(() -> pairs.stream().findFirst())
                        .orElse(null));
        model.addAttribute("stages", Stage.values());
        return "hypnograms";
    }
}
