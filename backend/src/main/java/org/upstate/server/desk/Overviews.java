package org.upstate.server.desk;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.allocation.Balances;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;

/** Recruitment and the CONSORT flow, counted from the records at the viewer's sites. */
@Service
@Transactional
public class Overviews {
    /**
     * A study's progress.
     *
     * @param waiting neither randomised nor out, by status
     * @param notRandomised those who are out before randomisation, by reason
     * @param groups one for each arm or order of arms; one for everyone while the arms are hidden
     */
    public record Overview(
            List<Recruitment> sites,
            int assessed,
            Map<String, Integer> waiting,
            Map<String, Integer> notRandomised,
            int randomised,
            List<FlowGroup> groups) {}

    /** One site against its target. */
    public record Recruitment(String site, int target, int candidates, int randomised) {}

    /** Those of one group: how many have had a night, left (by reason), and remain. */
    public record FlowGroup(String name, int allocated, int slept, Map<String, Integer> left, int remaining) {}

    /** What the flow needs of one participant. */
    record Person(
            UUID id,
            UUID siteId,
            String status,
            boolean randomised,
            boolean slept,
            @Nullable String out) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Balances balances;

    Overviews(JdbcClient sql, Designs designs, Balances balances) {
        this.sql = sql;
        this.designs = designs;
        this.balances = balances;
    }

    public Overview of(Viewer viewer, UUID studyId) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        List<Person> people = sql.sql("select p.id, p.site_id, " + Participants.STATUS_SQL + """
                        , p.randomised_at is not null,
                          p.id in (select k.participant_id from session s join booking k on k.id = s.booking_id),
                          coalesce(initcap(p.left_as) || ': ' || p.left_because, 'Not eligible: ' || p.ineligible_because)
                        from participant p where p.study_id = ? and
                        """
                        + viewer.maySql(Permission.WATCH, "p.site_id", "p.study_id"))
                .param(studyId)
                .query((row, number) -> new Person(
                        row.getObject(1, UUID.class),
                        row.getObject(2, UUID.class),
                        row.getString(3),
                        row.getBoolean(4),
                        row.getBoolean(5),
                        row.getString(6)))
                .list();
        List<Person> before =
                people.stream().filter(person -> !person.randomised()).toList();
        Map<UUID, String> arms = balances.arms(viewer, studyId);
        Map<String, List<Person>> groups = people.stream()
                .filter(Person::randomised)
                .collect(Collectors.groupingBy(
                        person -> arms.getOrDefault(person.id(), "All arms (blinded)"),
                        TreeMap::new,
                        Collectors.toList()));
        return new Overview(
                study.sites().stream()
                        .filter(site -> viewer.may(Permission.WATCH, site.id(), studyId))
                        .map(site -> new Recruitment(
                                site.name(),
                                site.target(),
                                count(people, person -> person.siteId().equals(site.id())),
                                count(
                                        people,
                                        person -> person.randomised()
                                                && person.siteId().equals(site.id()))))
                        .toList(),
                people.size(),
                tally(before, person -> person.out() == null ? person.status() : null),
                tally(before, Person::out),
                people.size() - before.size(),
                groups.entrySet().stream()
                        .map(group -> flow(group.getKey(), group.getValue()))
                        .toList());
    }

    private static FlowGroup flow(String name, List<Person> people) {
        return new FlowGroup(
                name,
                people.size(),
                count(people, Person::slept),
                tally(people, Person::out),
                count(people, person -> person.out() == null));
    }

    private static int count(List<Person> people, Predicate<Person> test) {
        return (int) people.stream().filter(test).count();
    }

    private static Map<String, Integer> tally(List<Person> people, Function<Person, @Nullable String> key) {
        Map<String, Integer> counts = new TreeMap<>();
        people.stream().map(key).filter(Objects::nonNull).forEach(each -> counts.merge(each, 1, Integer::sum));
        return counts;
    }
}
