package org.upstate.server.task;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.upstate.core.design.Design;
import org.upstate.core.link.Link;
import org.upstate.core.testing.Needs;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Role;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.design.Planning;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.Participants;
import org.upstate.server.protocol.Drafts;
import org.upstate.server.schedule.Slot;
import org.upstate.server.schedule.Visits;
import org.upstate.server.study.Designs;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Program;

/** A study with the given tasks around one nap, and a bed. */
final class TaskStudy {
    static final String NAP = "Nap";
    static final Design.Visit NAP_VISIT = new Design.Visit(NAP, true, 1, null, null, 0, 0, 0, LocalTime.NOON, 300);

    /** Six sounds, one every three seconds of deep sleep. */
    static final String PROTOCOL = """
            name: cues
            gate: {stages: [N2, N3]}
            sounds:
              cue: {type: harmonics, count: 6, frequency: 220-880Hz, harmonics: 2, duration: 100ms}
            conditions:
              cued: {trigger: interval, interval: 3s, items: [cue]}
            """;

    final Lab lab = new Lab();
    final String username = lab.account(Role.COORDINATOR);
    final Http staff = Lab.byToken(username);
    final Viewer coordinator = Lab.bean(Accounts.class).viewer(username).orElseThrow();
    final String api = "/api/v1/studies/" + lab.study;
    UUID bed;

    private final UUID protocol;

    TaskStudy(String yaml) {
        protocol = Lab.bean(Drafts.class)
                .add(coordinator, lab.study, new Drafts.NewProtocol("cues", "so-up"))
                .id();
        publish(yaml);
        Lab.bean(Enrolment.class).addForm(coordinator, lab.study, new Enrolment.NewForm("Taking part", "I agree."));
    }

    static Design.Task task(String name, Design.TaskKind kind, String settings, Design.Phase... phases) {
        return new Design.Task(
                name,
                "",
                List.of(),
                kind,
                Stream.of(settings.split(";", -1))
                        .map(String::strip)
                        .filter(setting -> !setting.isEmpty())
                        .toList(),
                Stream.of(phases).map(phase -> new Design.Sitting(NAP, phase)).toList(),
                List.of());
    }

    void publish(String yaml) {
        Drafts drafts = Lab.bean(Drafts.class);
        drafts.publish(
                coordinator,
                protocol,
                new Drafts.ProtocolEdit(drafts.get(coordinator, protocol).version(), yaml, "A test"));
    }

    TaskStudy with(Design.Task... tasks) {
        return with(false, List.of(), tasks);
    }

    TaskStudy with(boolean blinded, List<Design.InclusionRule> rules, Design.Task... tasks) {
        List<Design.Arm> arms =
                List.of(new Design.Arm("audible", "cues", false), new Design.Arm("silent", "cues", true));
        Design design = new Design(
                blinded,
                blinded ? arms : arms.subList(0, 1),
                Design.Order.ONE,
                List.of(),
                Design.Scheme.DEFAULT,
                List.of(NAP_VISIT),
                List.of(tasks),
                List.of(),
                rules);
        Lab.bean(Planning.class)
                .save(
                        coordinator,
                        lab.study,
                        new Planning.DesignEdit(
                                Lab.bean(Designs.class).unchecked(lab.study).version(), design, "A test"));
        return this;
    }

    UUID enrol(String code) {
        UUID id = Lab.bean(Participants.class)
                .add(coordinator, lab.study, new Participants.Candidate(lab.site, code, Map.of(), null))
                .id();
        Lab.bean(Enrolment.class).screen(coordinator, id, new Enrolment.Screening(0L, Map.of(), null));
        Lab.bean(Enrolment.class).consent(coordinator, id, new Enrolment.Signature(1, LocalDate.of(2024, 1, 1)));
        Lab.bean(Allocations.class).randomise(coordinator, id);
        return id;
    }

    /** Books the nap in a new bed, so many hours from now. */
    UUID book(UUID participant, int hours) {
        bed = lab.newBed();
        LocalDateTime start = LocalDateTime.now(ZoneId.of("Europe/Brussels")).plusHours(hours);
        Slot slot = new Slot(NAP, start.toLocalDate(), start.toLocalTime().withNano(0), bed, null);
        return Lab.bean(Visits.class)
                .book(coordinator, participant, new Visits.Series(List.of(slot)))
                .get(0)
                .id();
    }

    String link(UUID visit) {
        return staff.call("POST", "/api/v1/visits/" + visit + "/task-link", null, TaskLinks.MadeLink.class)
                .path();
    }

    void wake(UUID visit) {
        staff.call("PUT", "/api/v1/visits/" + visit + "/morning", Map.of("open", true), String.class);
    }

    TaskResults results() {
        return staff.get(api + "/scores", TaskResults.class);
    }

    /** The one score with exactly these levels, given as factor and level in turn. */
    static Double score(TaskResults results, String task, Design.Phase phase, String measure, String... levels) {
        Map<String, String> wanted = new HashMap<>();
        for (int i = 0; i < levels.length; i += 2) {
            wanted.put(levels[i], levels[i + 1]);
        }
        List<TaskResults.ScoreRow> rows = results.scores().stream()
                .filter(row -> row.task().equals(task)
                        && row.phase() == phase
                        && row.measure().equals(measure)
                        && row.levels().equals(wanted))
                .toList();
        assertThat(rows).as("%s, %s, %s, %s", task, phase, measure, wanted).hasSize(1);
        return rows.get(0).value();
    }

    /** Lets robot.js take part, with a function for each task. */
    static void automate(Page page, Map<String, String> policies) throws IOException {
        String functions = policies.entrySet().stream()
                .map(policy -> Link.encode(policy.getKey()) + ": (s, n, sitting, known) => (" + policy.getValue() + ")")
                .collect(Collectors.joining(", "));
        page.addInitScript("window.policies = {" + functions + "};\n"
                + Files.readString(Needs.root().resolve("backend/src/test/resources/robot.js")));
    }

    /** Runs the real agent to its end, and returns what it printed. */
    static String agent(Path home, Object... words) throws IOException, InterruptedException {
        try (Program agent = startAgent(home, words)) {
            agent.assertExit(0);
            return agent.out() + agent.err();
        }
    }

    static Program startAgent(Path home, Object... words) throws IOException {
        return Program.agent(
                home,
                Stream.of(List.<Object>of("agent"), List.of(words), List.<Object>of("--home", home))
                        .flatMap(List::stream)
                        .toArray());
    }
}
