package org.upstate.server.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.link.Assignment;
import org.upstate.core.protocol.Presets;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.site.Sites;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.Trial;

class VisitTest {
    private final Crossover study = new Crossover(Presets.text("so-up"));
    private final Trial trial = study.trial;
    private final Visits visits = study.visits;

    @Test
    void theSeriesKeepsWindowsAndWashOutAndStepsRoundATakenBed() {
        study.book(trial.randomised(), study.slot("Night 1", 1));
        study.book(trial.randomised(), study.slot("Night 1", 2));
        UUID person = trial.randomised();

        Visits.Series series = visits.nextFree(trial.coordinator, person, study.tomorrow);

        assertThat(series.slots())
                .extracting(Slot::day)
                .containsExactly(study.tomorrow.plusDays(1), study.tomorrow.plusDays(3), study.tomorrow.plusDays(10));
        List<VisitView> booked = visits.book(trial.coordinator, person, series);
        assertThat(booked).allMatch(visit -> visit.deviations().isEmpty());
        assertThat(booked).extracting(VisitView::technician).containsExactly(null, study.technician, study.technician);
    }

    @Test
    void ofFiftyParallelBookingsOfOneBedOneWins() {
        List<UUID> people =
                IntStream.range(0, 50).mapToObj(i -> trial.randomised()).toList();

        List<String> answers = Trial.atOnce(50, i -> {
            try {
                return study.book(people.get(i), study.slot("Night 1", 0))
                        .state()
                        .name();
            } catch (ResponseStatusException refusal) {
                return String.valueOf(refusal.getReason());
            }
        });

        assertThat(answers)
                .containsOnlyOnce("BOOKED")
                .containsOnly("BOOKED", "That bed is already booked for some of that time.");
    }

    @Test
    void neitherATechnicianNorAParticipantIsInTwoPlaces() {
        UUID technician = Lab.bean(Sites.class)
                .technicians(trial.coordinator, trial.lab.site, null)
                .get(0)
                .id();
        UUID other = trial.lab.newBed();
        UUID person = trial.randomised();
        study.book(person, new Slot("Night 1", study.tomorrow, null, study.bed, technician));

        assertThatThrownBy(() ->
                        study.book(trial.randomised(), new Slot("Night 1", study.tomorrow, null, other, technician)))
                .hasMessageContaining("technician is already booked");
        assertThatThrownBy(() -> study.book(person, new Slot("Night 2", study.tomorrow, null, other, null)))
                .hasMessageContaining("another visit at that time");
    }

    @Test
    void deviationsFollowTheMovesAndAStaleMoveIsRefused() {
        UUID person = trial.randomised();
        VisitView first = study.book(person, study.slot("Night 1", -3));
        VisitView second = study.book(person, study.slot("Night 2", 1));
        assertThat(study.deviations(first)).containsExactly(Deviation.Kind.MISSED);
        assertThat(study.deviations(second))
                .containsExactly(Deviation.Kind.OUTSIDE_WINDOW, Deviation.Kind.SHORT_WASHOUT);
        assertThat(Lab.admin()
                        .get(trial.api + "/visits?show=DEVIATIONS&search=night+2")
                        .get("items"))
                .hasSize(1);

        Visits.Move move = new Visits.Move(second.version(), study.slot("Night 2", 4), "Too soon");
        String route = "/api/v1/visits/" + second.id() + "/move";
        assertThat(Lab.admin().call("POST", route, move, VisitView.class).deviations())
                .isEmpty();
        assertThat(Lab.admin().status("POST", route, move)).isEqualTo(409);
    }

    @Test
    void aNightNeedsConsentAndAnArmAndCannotBeAssignedByHand() {
        assertThatThrownBy(() -> study.book(trial.screened(30), study.slot("Night 1", 0)))
                .hasMessageContaining("not consented");
        assertThatThrownBy(() -> study.book(trial.consented(), study.slot("Night 1", 0)))
                .hasMessageContaining("not randomised");
        assertThatThrownBy(() -> Lab.bean(Bookings.class)
                        .assign(
                                trial.coordinator,
                                study.bed,
                                new Bookings.Tonight(trial.lab.study, "P9", "so-up", false)))
                .hasMessageContaining("randomises its arms");
    }

    @Test
    void theBedLearnsBothArmsUntilTheParticipantLeaves() {
        UUID person = trial.randomised();
        study.book(person, study.slot("Night 1", 0));
        VisitView second = study.book(person, study.slot("Night 2", 7));
        boolean shamFirst = Trial.isSham(person);
        assertThat(study.agenda().bookings()).extracting(Assignment::sham).containsExactly(shamFirst, !shamFirst);

        Lab.bean(Enrolment.class)
                .leave(
                        trial.coordinator,
                        person,
                        new Enrolment.Leaving(ParticipantView.Status.WITHDRAWN, "Moved away"));

        assertThat(study.fresh(second).state()).isEqualTo(VisitView.State.CANCELLED);
        assertThat(study.agenda().bookings()).isEmpty();
    }

    @Test
    void aRatingOfSevenEndsCurrentAndLeavesSoundAlone() {
        Crossover electric = new Crossover(Presets.text("jones-2018"));
        UUID person = electric.trial.randomised();
        electric.book(person, electric.slot("Night 1", 0));
        UUID listener = trial.randomised();
        study.book(listener, study.slot("Night 1", 0));
        assertThat(electric.agenda().bookings()).hasSize(1);

        electric.rateSeven(person);
        study.rateSeven(listener);

        assertThat(electric.agenda().bookings()).isEmpty();
        assertThatThrownBy(() -> electric.book(person, electric.slot("Night 2", 7)))
                .hasMessageContaining("no more current");
        assertThat(study.agenda().bookings()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "Europe/Brussels, 2027-03-27, 22:00, 2027-03-27T21:00:00Z, 08:00",
        "Europe/Brussels, 2027-10-30, 22:00, 2027-10-30T20:00:00Z, 06:00",
        "Europe/Brussels, 2027-03-28, 02:30, 2027-03-28T01:30:00Z, 12:30",
        "America/New_York, 2027-03-13, 22:00, 2027-03-14T03:00:00Z, 08:00",
        "America/New_York, 2027-11-06, 22:00, 2027-11-07T02:00:00Z, 06:00",
        "America/New_York, 2027-11-07, 01:30, 2027-11-07T05:30:00Z, 09:30"
    })
    void aNightKeepsItsLengthAndItsWashOutWhenTheClocksChange(
            String zone, LocalDate day, LocalTime start, Instant startsAt, LocalTime end) {
        Lab.admin()
                .call(
                        "PUT",
                        "/api/v1/sites/" + trial.lab.site,
                        new Sites.Settings(0L, "Site " + trial.lab.site, zone, 60),
                        String.class);
        UUID person = trial.randomised();

        VisitView night = study.book(person, new Slot("Night 1", day, start, study.bed, null));
        VisitView next = study.book(person, new Slot("Night 2", day.plusDays(7), start, study.bed, null));

        assertThat(night.startsAt()).isEqualTo(startsAt);
        assertThat(night.endsAt()).isEqualTo(startsAt.plus(Duration.ofHours(9)));
        assertThat(night.end()).isEqualTo(end);
        assertThat(next.start()).isEqualTo(start);
        assertThat(study.deviations(next)).doesNotContain(Deviation.Kind.SHORT_WASHOUT, Deviation.Kind.OUTSIDE_WINDOW);
    }
}
