package org.upstate.server.design;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.upstate.core.design.Design;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.inference.Answer;
import org.upstate.core.inference.Answers;
import org.upstate.core.inference.Observation;
import org.upstate.core.stats.Correction;
import org.upstate.core.stats.Tail;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Role;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.inference.Plans;
import org.upstate.server.inference.StudyData;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.task.SimulatedSittings;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;

class TemplatePlansTest {
    private final Lab lab = new Lab();
    private final Viewer admin = Lab.bean(Accounts.class).viewer("admin").orElseThrow();

    /** One simulated participant plays every sitting, so a misnamed task, measure or level would leave them with nothing. */
    @ParameterizedTest
    @ValueSource(strings = {"shimizu-2018", "antony-2018", "nicolas-2024", "jones-2018", "sequence-tmr"})
    void eachTemplatesPlanAsksForScoresThatItsTasksGive(String template) {
        StudyDesign study = start(template);
        ParticipantView person = Lab.bean(Participants.class)
                .add(admin, study.id(), new Participants.Candidate(lab.site, null, Map.of("sex", "F"), null));
        Enrolment enrolment = Lab.bean(Enrolment.class);
        enrolment.addForm(admin, study.id(), new Enrolment.NewForm("Form", "I agree."));
        enrolment.screen(
                admin,
                person.id(),
                new Enrolment.Screening(
                        person.version(),
                        study.design().eligibility().stream()
                                .collect(Collectors.toMap(
                                        Design.Criterion::question,
                                        each -> each.eligible() == Design.Answer.NUMBER
                                                ? "25"
                                                : each.eligible().name())),
                        null));
        enrolment.consent(admin, person.id(), new Enrolment.Signature(1, LocalDate.of(2024, 1, 1)));
        Lab.bean(Allocations.class).randomise(admin, person.id());
        Random random = new Random(1);
        for (Design.Visit visit : study.design().visits()) {
            Lab.bean(SimulatedSittings.class)
                    .play(
                            admin,
                            person.id(),
                            visit.name(),
                            (phase, step, condition) -> step.mayBeSkipped()
                                            || "question".equals(step.screen().get("module"))
                                    ? null
                                    : new SimulatedSittings.Response(
                                            step.answers().isEmpty()
                                                    ? null
                                                    : step.answers().get(0),
                                            random.nextDouble(300, 600),
                                            step.screen().containsKey("x")
                                                    ? List.of(random.nextDouble(100), 0.0)
                                                    : null));
        }
        AnalysisPlan plan = Lab.bean(Plans.class).get(admin, study.id(), null).plan();
        StudyData.Snapshot data = Lab.bean(StudyData.class)
                .of(
                        admin,
                        Lab.bean(Designs.class).lock(admin, study.id(), "Done").id());

        assertThat(plan.questions()).isNotEmpty();
        for (AnalysisPlan.Question question : plan.questions()) {
            if (!question.outcome().source().equals(Observation.NIGHT)) {
                Design.TaskKind kind = study.design()
                        .task(question.outcome().source())
                        .orElseThrow()
                        .kind();
                AnalysisPlan.Question bare = new AnalysisPlan.Question(
                        question.title(),
                        question.outcome(),
                        question.factors(),
                        List.of(),
                        AnalysisPlan.Test.ANOVA,
                        Tail.TWO_SIDED,
                        null);
                Answer answer = Answers.of(
                                new AnalysisPlan(List.of(bare), List.of(), List.of(), Correction.NONE, true, false),
                                data.members(),
                                data.observations())
                        .get(0);
                assertThat(answer.participants())
                        .as("%s: %s", question.title(), answer.leftOut())
                        .isEqualTo(kind == Design.TaskKind.NAVIGATION ? 0 : 1);
            }
        }
        assertThat(Lab.admin().get("/studies/" + study.id() + "/report", String.class))
                .contains("version 1 of the analysis plan")
                .doesNotContain("NaN");
    }

    @Test
    void aPlanKeepsItsVersionsAndRefusesAStaleOrUnfitEdit() {
        String route = "/api/v1/studies/" + start("antony-2018").id() + "/plan";
        Http investigator = lab.as(Role.INVESTIGATOR);
        Plans.PlanEdit emptied = new Plans.PlanEdit(1, AnalysisPlan.EMPTY, null);
        assertThat(investigator
                        .call("PUT", route, emptied, Plans.PlanVersion.class)
                        .version())
                .isEqualTo(2);
        assertThat(investigator.status("PUT", route, emptied)).isEqualTo(409);
        assertThat(investigator
                        .send(
                                "PUT",
                                route,
                                Map.of(
                                        "version",
                                        2,
                                        "plan",
                                        Map.of("correction", "FDR", "designRules", true, "keepsWithdrawn", true)))
                        .body())
                .contains("The questions must be a list");
        assertThat(investigator
                        .get(route + "?version=1", Plans.PlanVersion.class)
                        .plan()
                        .questions())
                .hasSize(3);
    }

    private StudyDesign start(String template) {
        return Lab.bean(Planning.class)
                .start(
                        admin,
                        new Planning.NewStudy(
                                template + lab.site, template, List.of(new Planning.SiteTarget(lab.site, 1))));
    }
}
