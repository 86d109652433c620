package org.upstate.server.task;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.design.Design;
import org.upstate.core.protocol.Unit;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.scoring.StoredScorings;

/** What each night delivered, and whether it meets the design's inclusion rules. It checks no access. */
@Component
class Nights {
    /** Less than this is more likely the stager's error during a waking recording than a sleep. */
    private static final double LEAST_SLEEP_MINUTES = 10;

    private static final String OF_VISIT =
            "select id from booking where participant_id = ? and visit = ? and cancelled_at is null";

    record Recorded(UUID id, String state, int stimuli) {}

    record Played(String condition, String item, int cues) {}

    private final JdbcClient sql;
    private final EveningCues cues;
    private final StoredScorings scorings;

    Nights(JdbcClient sql, EveningCues cues, StoredScorings scorings) {
        this.sql = sql;
        this.cues = cues;
        this.scorings = scorings;
    }

    /** Whether the bed has reported a sleep for this visit, and is recording no more. */
    boolean slept(UUID participant, String visit) {
        List<Recorded> sessions = sessions(participant, visit);
        return isOver(sessions)
                && (sessions.stream().anyMatch(session -> session.stimuli() > 0)
                        || minutes(sessions, Stage.N2, Stage.N3, Stage.R) >= LEAST_SLEEP_MINUTES);
    }

    /** How often each sound was cued; empty until the visit has a night. A sham night counts its silent cues. */
    Optional<Map<String, Integer>> cueCounts(UUID participant, String visit) {
        return sessions(participant, visit).isEmpty()
                ? Optional.empty()
                : Optional.of(played(participant, visit).stream()
                        .collect(Collectors.toMap(Played::item, Played::cues, Integer::sum)));
    }

    TaskResults.NightVerdict judge(ParticipantView person, Design design, Design.Visit night) {
        List<Recorded> sessions = sessions(person.id(), night.name());
        List<TaskResults.RuleCheck> checks = new ArrayList<>();
        List<String> reasons = new ArrayList<>();
        boolean over = isOver(sessions);
        for (Design.InclusionRule rule : design.inclusion()) {
            Double value = over ? measure(rule.measure(), person, design, night, sessions) : null;
            checks.add(new TaskResults.RuleCheck(rule.measure(), value, rule.least()));
            if (value != null && value < rule.least()) {
                reasons.add(Unit.NONE.format(Math.floor(value * 100) / 100) + " " + words(rule.measure())
                        + ", fewer than " + Unit.NONE.format(rule.least()));
            }
        }
        if (over && cues.isSplit(person, design, night)) {
            Map<String, List<String>> lists = cues.lists(person, design, night);
            List<Played> played = played(person.id(), night.name());
            int stray = played.stream()
                    .filter(each ->
                            !lists.getOrDefault(each.condition(), List.of()).contains(each.item()))
                    .mapToInt(Played::cues)
                    .sum();
            if (stray > 0) {
                reasons.add(stray + " cues that were not on the evening's list");
            } else if (played.isEmpty()) {
                reasons.add("nothing of the evening's list was cued");
            }
        }
        if (person.status() == ParticipantView.Status.EXCLUDED) {
            reasons.add("the participant is excluded");
        }
        return new TaskResults.NightVerdict(
                person.id(),
                person.code(),
                night.name(),
                (over || !reasons.isEmpty()) ? Boolean.valueOf(reasons.isEmpty()) : null,
                reasons,
                checks);
    }

    static String words(Design.Measure measure) {
        return switch (measure) {
            case SLEEP_MINUTES -> "min of sleep";
            case N2_N3_MINUTES -> "min of N2 and N3";
            case STIMULI -> "stimuli";
            case CUE_ROUNDS -> "rounds of cues";
        };
    }

    /** Whole rounds of the list, and the share of the next that was played. */
    static double rounds(List<String> list, Map<String, Integer> counts) {
        Map<String, Integer> inRound = new HashMap<>();
        list.forEach(sound -> inRound.merge(sound, 1, Integer::sum));
        int whole = inRound.entrySet().stream()
                .mapToInt(each -> counts.getOrDefault(each.getKey(), 0) / each.getValue())
                .min()
                .orElse(0);
        int more = inRound.entrySet().stream()
                .mapToInt(each ->
                        Math.min(each.getValue(), counts.getOrDefault(each.getKey(), 0) - whole * each.getValue()))
                .sum();
        return list.isEmpty() ? 0 : whole + (double) more / list.size();
    }

    private double measure(
            Design.Measure measure,
            ParticipantView person,
            Design design,
            Design.Visit night,
            List<Recorded> sessions) {
        return switch (measure) {
            case SLEEP_MINUTES -> minutes(sessions, Stage.N1, Stage.N2, Stage.N3, Stage.R);
            case N2_N3_MINUTES -> minutes(sessions, Stage.N2, Stage.N3);
            case STIMULI -> sessions.stream().mapToInt(Recorded::stimuli).sum();
            case CUE_ROUNDS ->
                rounds(
                        cues.lists(person, design, night).values().stream()
                                .flatMap(List::stream)
                                .toList(),
                        cueCounts(person.id(), night.name()).orElse(Map.of()));
        };
    }

    private double minutes(List<Recorded> sessions, Stage... stages) {
        Set<Stage> wanted = Set.of(stages);
        return sessions.stream()
                        .flatMap(session -> scorings.best(session.id()).spans().stream())
                        .filter(span -> wanted.contains(span.stage()))
                        .mapToDouble(Hypnogram.Span::durationS)
                        .sum()
                / 60;
    }

    private static boolean isOver(List<Recorded> sessions) {
        return !sessions.isEmpty() && !sessions.get(sessions.size() - 1).state().equals("RUNNING");
    }

    private List<Recorded> sessions(UUID participant, String visit) {
        return sql.sql("select id, state, stimuli from session where booking_id in (" + OF_VISIT
                        + ") order by started_at")
                .params(participant, visit)
                .query(Recorded.class)
                .list();
    }

    private List<Played> played(UUID participant, String visit) {
        return sql.sql("""
                select coalesce(condition, '') as condition, item, count(*) as cues from session_event
                where type = 'cue' and item is not null and session_id in (select id from session where booking_id in (%s))
                group by 1, 2""".formatted(OF_VISIT))
                .params(participant, visit)
                .query(Played.class)
                .list();
    }
}
