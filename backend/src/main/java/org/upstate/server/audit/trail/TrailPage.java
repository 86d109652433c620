package org.upstate.server.audit.trail;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.upstate.core.link.Link;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Page;
import tools.jackson.databind.JsonNode;

@Controller
class TrailPage {
    /** An entry, taken apart for reading. */
    public record Line(
            long number,
            Instant at,
            String actor,
            String what,
            String participant,
            String reason,
            List<Change> changes) {}

    /** One column's old and new value; empty where there was none. */
    public record Change(String field, String before, String after) {}

    private final Trail trail;
    private final Designs designs;

    TrailPage(Trail trail, Designs designs) {
        this.trail = trail;
        this.designs = designs;
    }

    @GetMapping({"/audit", "/studies/{id}/audit"})
    String audit(
            Viewer viewer,
            @PathVariable(required = false) @Nullable UUID id,
            @RequestParam(required = false) @Nullable UUID record,
            @RequestParam(defaultValue = "") String search,
            @RequestParam(defaultValue = "1") int page,
            @RequestParam(defaultValue = "false") boolean check,
            Model model) {
        Page<Trail.Entry> entries = trail.search(viewer, id, record, search, page);
        StudyDesign study = id == null ? null : designs.get(viewer, Permission.AUDIT, id);
        model.addAttribute("study", study);
        model.addAttribute("path", id == null ? "/audit" : "/studies/" + id + "/audit");
        model.addAttribute(
                "lines",
                new Page<>(entries.items().stream().map(TrailPage::line).toList(), page, entries.more()));
        model.addAttribute("search", search);
        model.addAttribute("record", record);
        model.addAttribute("check", check ? trail.check(viewer, id) : null);
        return "audit";
    }

    private static Line line(Trail.Entry entry) {
        JsonNode content = Link.decode(entry.content(), JsonNode.class);
        List<Change> changes = new ArrayList<>();
        for (Map.Entry<String, JsonNode> field : content.path("changes").properties()) {
            JsonNode change = field.getValue();
            if (!field.getKey().matches("(study|site|participant)_id|request_key")) {
                changes.add(new Change(
                        field.getKey().replace('_', ' '),
                        text(change.path("old")),
                        change.has("concealed") ? "(concealed)" : text(change.path("new"))));
            }
        }
        String verb = Map.of("insert", "Added", "update", "Changed").getOrDefault(entry.action(), "Removed");
        String what = entry.subject().equals("audit_note")
                ? "Noted"
                : verb + " " + entry.subject().replace('_', ' ');
        return new Line(
                entry.number(),
                entry.at(),
                entry.actor(),
                what,
                text(content.path("participant")),
                text(content.path("reason")),
                changes);
    }

    private static String text(JsonNode value) {
        return value.isContainer() ? value.toString() : value.asString("");
    }
}
