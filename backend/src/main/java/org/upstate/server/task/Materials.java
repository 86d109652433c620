package org.upstate.server.task;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.upstate.core.Sha256;
import org.upstate.core.link.Link;
import org.upstate.core.protocol.Sound;
import org.upstate.core.sound.Samples;
import org.upstate.core.task.Item;
import org.upstate.core.task.MatchedSplit;
import org.upstate.core.task.Round;
import org.upstate.core.task.Tasks;
import org.upstate.core.task.Trial;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.web.Refusals;

/** What each participant learns around a night. It is drawn when they begin, and stands from then on. */
@Component
class Materials {
    private static final int FORMAT = 1;

    /**
     * The items, with the sounds as they were then.
     *
     * @param files the SHA-256 of the WAV file that the browser plays for each sound
     * @param recipes what the protocol made each sound from
     * @param played what the protocol's conditions played
     * @param splitInto the conditions that the test before sleep will fill; empty when it chooses no cues
     */
    record Content(
            List<Item> items,
            Map<String, String> files,
            Map<String, String> recipes,
            Map<String, List<String>> played,
            List<String> splitInto) {}

    /** The split gives each item's condition, once it is made. */
    record Material(Content content, @Nullable Map<String, String> split) {
        List<Item> items() {
            Map<String, String> conditions = split;
            return conditions == null
                    ? content.items()
                    : content.items().stream()
                            .map(item -> item.in(conditions.get(item.name())))
                            .toList();
        }

        /** With files in place of the sounds' names, which might give a condition away. */
        List<Item> forBrowser() {
            return content.items().stream()
                    .map(item -> item.sounding(item.sounds().stream()
                            .map(sound -> content.files().getOrDefault(sound, ""))
                            .toList()))
                    .toList();
        }
    }

    private record Split(Map<String, String> conditions) {}

    private final JdbcClient sql;
    private final Setups setups;
    private final CueLibrary cues;

    Materials(JdbcClient sql, Setups setups, CueLibrary cues) {
        this.sql = sql;
        this.setups = setups;
        this.cues = cues;
    }

    Optional<Material> find(UUID participant, Round source) {
        return sql.sql("select content, split from task_material where participant_id = ? and task = ? and night = ?")
                .params(participant, source.task().name(), source.nightName())
                .query((row, number) -> new Material(
                        Link.decode(row.getString(1), Content.class),
                        row.getString(2) == null
                                ? null
                                : Link.decode(row.getString(2), Split.class).conditions()))
                .optional();
    }

    /** The caller holds the participant's lock. */
    Material obtain(ParticipantView person, Round source) {
        return find(person.id(), source).orElseGet(() -> draw(person, source));
    }

    /** Makes the split, if this round has one and it is not made yet. */
    void split(ParticipantView person, Round source, List<Trial> test) {
        Material material = find(person.id(), source).orElse(null);
        if (material != null
                && material.split() == null
                && !material.content().splitInto().isEmpty()) {
            Map<String, String> split = MatchedSplit.of(
                    material.items(),
                    test,
                    material.content().splitInto(),
                    setups.seed(person, source.task().name(), source.nightName(), "split"));
            sql.sql("update task_material set split = ?::jsonb where participant_id = ? and task = ? and night = ?")
                    .params(
                            Link.encode(new Split(split)),
                            person.id(),
                            source.task().name(),
                            source.nightName())
                    .update();
        }
    }

    /** Lets a round whose every sitting was voided be drawn afresh, from the design and protocol as they now are. */
    void discard(UUID participant, Round source) {
        sql.sql("delete from task_material where participant_id = ? and task = ? and night = ? and split is null")
                .params(participant, source.task().name(), source.nightName())
                .update();
    }

    /** A picture or a sound of this participant's. */
    byte[] file(UUID participant, String sha256) {
        return sql.sql("""
                select content from cue_content where sha256 = :sha
                and exists (select from task_material where participant_id = :person and strpos(content::text, :sha) > 0)""")
                .param("sha", sha256.matches("[0-9a-f]{64}") ? sha256 : "none")
                .param("person", participant)
                .query((row, number) -> row.getBytes(1))
                .optional()
                .orElseThrow(() -> Refusals.notFound("file"));
    }

    /** A published protocol's files never change, so a path stands for its content. */
    static String recipe(Sound sound) {
        return sound.source() instanceof Sound.Wav wav ? path(wav) : Link.encode(sound.source());
    }

    private Material draw(ParticipantView person, Round source) {
        Setups.Setup setup = setups.of(person, source);
        List<Item> items = Tasks.items(
                setup.task(), setup.stock(), setups.seed(person, source.task().name(), source.nightName()));
        Map<String, String> files = new TreeMap<>();
        Map<String, String> recipes = new TreeMap<>();
        for (String name : items.stream()
                .flatMap(item -> item.sounds().stream())
                .distinct()
                .toList()) {
            Sound sound = Objects.requireNonNull(setup.sounds().get(name));
            files.put(name, keep(Samples.wav(samples(person.studyId(), sound))));
            recipes.put(name, recipe(sound));
        }
        Content content = new Content(
                items, files, recipes, setup.stock().conditions(), Tasks.splitInto(setup.task(), setup.stock()));
        if (!items.isEmpty()) {
            sql.sql("insert into task_material values (?, ?, ?, ?, ?::jsonb)")
                    .params(person.id(), source.task().name(), source.nightName(), FORMAT, Link.encode(content))
                    .update();
        }
        return new Material(content, null);
    }

    private float[] samples(UUID study, Sound sound) {
        if (!(sound.source() instanceof Sound.Wav wav)) {
            return Samples.of(sound);
        }
        String sha256 = cues.files(study).stream()
                .filter(file -> file.path().equals(path(wav)))
                .findFirst()
                .orElseThrow()
                .sha256();
        return Samples.of(wav.file(), cues.content(study, sha256));
    }

    /** Stores a file under its SHA-256, and returns that. */
    String keep(byte[] file) {
        String sha256 = Sha256.of(file);
        sql.sql("insert into cue_content values (?, ?) on conflict do nothing")
                .params(sha256, file)
                .update();
        return sha256;
    }

    private static String path(Sound.Wav wav) {
        return wav.file().toString().replace('\\', '/');
    }
}
