package org.upstate.server.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.core.design.Design;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Sound;
import org.upstate.core.task.Round;
import org.upstate.core.task.Stock;
import org.upstate.core.task.Tasks;
import org.upstate.server.allocation.Allocations;
import org.upstate.server.allocation.NightPlan;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.cue.Shelf;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.protocol.StudyProtocols;

/** Works out what a participant's allocation and their night's protocol make of a task. */
@Component
class Setups {
    /** The task with its factors filled in, and what its items can be made from. */
    record Setup(Design.Task task, Stock stock, Map<String, Sound> sounds) {}

    private final JdbcClient sql;
    private final Allocations allocations;
    private final StudyProtocols protocols;
    private final CueLibrary cues;

    Setups(JdbcClient sql, Allocations allocations, StudyProtocols protocols, CueLibrary cues) {
        this.sql = sql;
        this.allocations = allocations;
        this.protocols = protocols;
        this.cues = cues;
    }

    Design.Task task(ParticipantView person, Round round) {
        if (!Tasks.namesFactors(round.task())) {
            return round.task();
        }
        requireRandomised(person, round);
        return Tasks.resolved(round.task(), allocations.levels(person.id(), period(round)));
    }

    Setup of(ParticipantView person, Round round) {
        Design.Visit night = round.night();
        if (night != null && night.period() > 0 && hasItems(round.task())) {
            requireRandomised(person, round);
        }
        return of(person.studyId(), task(person, round), night == null ? null : protocol(person, night, List.of()));
    }

    Setup of(UUID study, Design.Task task, @Nullable Protocol protocol) {
        Shelf shelf = cues.shelf(study);
        Map<String, Sound> sounds = new HashMap<>();
        if (protocol != null) {
            protocol.sounds(shelf).values().forEach(set -> set.forEach(sound -> sounds.put(sound.name(), sound)));
        }
        Map<String, String> pictures = new TreeMap<>();
        sql.sql("select path, sha256 from task_picture where study_id = ?")
                .param(study)
                .query(row -> {
                    pictures.put(row.getString(1), row.getString(2));
                });
        return new Setup(task, Stock.of(protocol, shelf, pictures), sounds);
    }

    /** What the bed would run, with these further settings. */
    @Nullable
    Protocol protocol(ParticipantView person, Design.Visit night, List<String> more) {
        NightPlan plan = night.bed() ? allocations.plan(person.id(), night).orElse(null) : null;
        return plan == null
                ? null
                : protocol(
                        person.studyId(),
                        plan.protocol(),
                        Stream.concat(plan.settings().stream(), more.stream()).toList());
    }

    @Nullable
    Protocol protocol(UUID study, String name, List<String> settings) {
        return protocols
                .newest(study, name)
                .map(published -> protocols.parse(study, name, published.yaml(), settings))
                .orElse(null);
    }

    /** From the study's sealed seed, so that a draw can be repeated and not foreseen. */
    long seed(ParticipantView person, Object... labels) {
        String sealed = sql.sql("select seed from study_design where study_id = ?")
                .param(person.studyId())
                .query(String.class)
                .single();
        String text = Stream.concat(Stream.of(sealed, "task", person.id()), Stream.of(labels))
                .map(String::valueOf)
                .collect(Collectors.joining("/"));
        return ByteBuffer.wrap(Sha256.digest().digest(text.getBytes(UTF_8))).getLong();
    }

    static int period(Round round) {
        return round.night() == null ? 1 : Math.max(1, round.night().period());
    }

    private static boolean hasItems(Design.Task task) {
        return task.kind() != Design.TaskKind.QUESTIONNAIRE && task.kind() != Design.TaskKind.VIGILANCE;
    }

    private static void requireRandomised(ParticipantView person, Round round) {
        if (person.randomisedAt() == null) {
            throw new BadInputException(round.task().name() + " depends on the allocation, and " + person.code()
                    + " is not randomised yet.");
        }
    }
}
