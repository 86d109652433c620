package org.upstate.server.task;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Cell;
import org.upstate.core.design.Design;
import org.upstate.core.task.Item;
import org.upstate.core.task.Round;
import org.upstate.core.task.Stock;
import org.upstate.core.task.Tasks;
import org.upstate.server.web.Refusals;

/** Checks a design's tasks before it is saved. */
@Service
@Transactional
public class TaskDesigns {
    private final JdbcClient sql;
    private final Setups setups;

    TaskDesigns(JdbcClient sql, Setups setups) {
        this.sql = sql;
        this.setups = setups;
    }

    /** Refuses unless every sitting can be played in every cell, and every sitting with results is still there. */
    public void requireRunnable(UUID study, Design design) {
        List<@Nullable Cell> cells = new ArrayList<>(Cell.all(design));
        if (cells.isEmpty()) {
            cells.add(null);
        }
        Set<List<Object>> tried = new HashSet<>();
        Map<String, String> choosers = new HashMap<>();
        for (Design.Task task : design.tasks()) {
            if (!Tasks.runsInBrowser(task)) {
                if (!task.settings().isEmpty()) {
                    throw new BadInputException(
                            "The task " + task.name() + " is run by other software, so it takes no settings.");
                }
                continue;
            }
            for (Round round : Round.all(design, task)) {
                for (Cell cell : cells) {
                    if (rehearse(study, design, round, cell, tried)) {
                        String other = choosers.put(round.nightName(), task.name());
                        if (other != null && !other.equals(task.name())) {
                            throw new BadInputException(
                                    "Both " + other + " and " + task.name() + " would choose the cues of "
                                            + round.nightName() + "; give one of them conditions=none.");
                        }
                    }
                }
            }
        }
        requireKept(study, design);
    }

    /** Plans and scores the round as for a participant of this cell, and says whether it chooses the night's cues. */
    private boolean rehearse(UUID study, Design design, Round round, @Nullable Cell cell, Set<List<Object>> tried) {
        Map<String, String> levels = cell == null ? Map.of() : cell.levels(Setups.period(round));
        Round source = Tasks.source(design, round);
        Design.Task task = Tasks.resolved(round.task(), levels);
        Design.Task giver = Tasks.resolved(source.task(), levels);
        Design.Visit night = round.night();
        boolean arm = night != null && night.runsArm() && cell != null;
        String protocol = night == null || !night.bed()
                ? null
                : cell != null && arm ? cell.arm(night.period()).protocol() : night.protocol();
        List<String> settings = cell != null && arm ? cell.settings(Setups.period(round)) : List.of();
        if (!tried.add(List.of(task, giver, round.nightName(), String.valueOf(protocol), settings))) {
            return false;
        }
        Stock stock = setups.of(study, giver, protocol == null ? null : setups.protocol(study, protocol, settings))
                .stock();
        List<Item> items = Tasks.items(giver, stock, 0);
        for (Design.Sitting sitting : round.sittings()) {
            Tasks.steps(task, round, sitting, items, 0);
            Tasks.score(round, items, List.of(new Tasks.Finished(task, sitting, List.of(), Map.of())));
        }
        boolean chooses = !Tasks.splitInto(task, stock).isEmpty();
        if (chooses && round.before().isEmpty()) {
            throw new BadInputException("The task " + task.name() + " chooses the cues of " + round.nightName()
                    + ", so it needs a sitting before sleep, or else conditions=none.");
        }
        return chooses;
    }

    private void requireKept(UUID study, Design design) {
        sql.sql("""
                select distinct r.task, r.visit, r.phase, r.night, r.spec ->> 'kind' as kind
                from task_run r join participant p on p.id = r.participant_id where p.study_id = ? and r.voided_at is null""").param(study).query(row -> {
            Design.Sitting sitting =
                    new Design.Sitting(row.getString("visit"), Design.Phase.valueOf(row.getString("phase")));
            String kind = String.valueOf(row.getString("kind"));
            String night = row.getString("night");
            if (design.task(row.getString("task"))
                    .filter(task -> String.valueOf(task.kind()).equals(kind))
                    .flatMap(task -> Round.of(design, task, sitting))
                    .filter(round -> round.nightName().equals(night))
                    .isEmpty()) {
                throw Refusals.conflict(row.getString("task") + " has results at " + sitting.visit() + " ("
                        + sitting.phase().words() + "), so its name, its kind, that sitting and its night must stay.");
            }
        });
    }
}
