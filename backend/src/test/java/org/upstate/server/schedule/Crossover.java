package org.upstate.server.schedule;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.upstate.core.design.Design;
import org.upstate.core.link.Agenda;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Role;
import org.upstate.server.access.Secrets;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.participant.SafetyReports;
import org.upstate.server.study.Designs;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Trial;

/** A blinded crossover with a briefing and two nights, one bed and one technician. */
final class Crossover {
    final LocalDate tomorrow = LocalDate.now(ZoneId.of("Europe/Brussels")).plusDays(1);

    final Trial trial = new Trial();
    final UUID bed = trial.lab.newBed();
    final String technician = trial.lab.account(Role.TECHNICIAN);
    final Visits visits = Lab.bean(Visits.class);

    Crossover(String yaml) {
        Designs designs = Lab.bean(Designs.class);
        Design old = designs.unchecked(trial.lab.study).design();
        LocalTime evening = LocalTime.of(22, 0);
        List<Design.Visit> planned = List.of(
                new Design.Visit("Briefing", false, 0, null, null, 0, 0, 0, LocalTime.of(10, 0), 60),
                new Design.Visit("Night 1", true, 1, null, "Briefing", 1, 2, 0, evening, 540),
                new Design.Visit("Night 2", true, 2, null, "Night 1", 5, 9, 7, evening, 540));
        designs.save(
                trial.coordinator,
                trial.lab.study,
                1,
                new Design(
                        true,
                        old.arms(),
                        Design.Order.ALL_ORDERS,
                        List.of(),
                        old.scheme(),
                        planned,
                        List.of(),
                        old.eligibility(),
                        List.of()),
                null);
        JdbcClient sql = Lab.bean(JdbcClient.class);
        sql.sql("insert into protocol (study_id, name, draft) values (?, 'so-up', ?)")
                .params(trial.lab.study, yaml)
                .update();
        sql.sql(
                        "insert into protocol_version (study_id, name, number, yaml, sha256, published_by) values (?, 'so-up', 1, ?, ?, 'test')")
                .params(trial.lab.study, yaml, Secrets.hash(yaml))
                .update();
    }

    Slot slot(String visit, int daysAhead) {
        return new Slot(visit, tomorrow.plusDays(daysAhead), null, visit.startsWith("Night") ? bed : null, null);
    }

    VisitView book(UUID participant, Slot slot) {
        return visits.book(trial.coordinator, participant, new Visits.Series(List.of(slot))).stream()
                .filter(visit -> visit.visit().equals(slot.visit()))
                .findFirst()
                .orElseThrow();
    }

    VisitView fresh(VisitView visit) {
        return Lab.bean(VisitLists.class).get(trial.coordinator, Permission.WATCH, visit.id());
    }

    List<Deviation.Kind> deviations(VisitView visit) {
        return fresh(visit).deviations().stream().map(Deviation::kind).toList();
    }

    Agenda agenda() {
        return Lab.bean(Handouts.class).agenda(new PairedBed(bed));
    }

    void rateSeven(UUID participant) {
        Lab.bean(SafetyReports.class)
                .rate(trial.coordinator, participant, new SafetyReports.Rating(7, 0, 0, null, null));
    }
}
