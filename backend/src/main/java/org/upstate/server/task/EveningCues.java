package org.upstate.server.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.core.link.Link;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Sound;
import org.upstate.core.task.Item;
import org.upstate.core.task.Round;
import org.upstate.core.task.Tasks;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.schedule.CueLists;

/** Turns the evening's split into the night's cue list. Whenever the list is in doubt, the night gets none. */
@Component
class EveningCues implements CueLists {
    /** Any agent, however old, runs this as a night that only records. */
    private static final List<String> NO_STIMULATION = List.of("conditions=", "schedule=");

    private final Setups setups;
    private final Materials materials;

    EveningCues(Setups setups, Materials materials) {
        this.setups = setups;
        this.materials = materials;
    }

    @Override
    public CueList of(ParticipantView person, Design design, String visit) {
        try {
            return new CueList(settings(chosen(person, design, visit)), null);
        } catch (BadInputException doubt) {
            return new CueList(NO_STIMULATION, doubt.getMessage());
        }
    }

    /** The sounds that each condition of the night is to play; the split's, where there is one. */
    Map<String, List<String>> lists(ParticipantView person, Design design, Design.Visit night) {
        Map<String, List<String>> lists = new TreeMap<>();
        for (Round round : rounds(design, night.name())) {
            materials
                    .find(person.id(), round)
                    .filter(material -> !material.content().files().isEmpty())
                    .ifPresent(material -> {
                        material.content().played().forEach(lists::putIfAbsent);
                        lists.putAll(lists(material));
                    });
        }
        try {
            return lists.isEmpty() ? lists(setups.protocol(person, night, List.of())) : lists;
        } catch (BadInputException unfit) {
            return lists;
        }
    }

    /** Whether a split chooses this night's cues. */
    boolean isSplit(ParticipantView person, Design design, Design.Visit night) {
        return rounds(design, night.name()).stream()
                .anyMatch(round -> materials
                        .find(person.id(), round)
                        .filter(material -> material.split() != null)
                        .isPresent());
    }

    private Map<String, List<String>> chosen(ParticipantView person, Design design, String visit) {
        Map<String, List<String>> chosen = new TreeMap<>();
        for (Round round : rounds(design, visit)) {
            Design.Visit night = Objects.requireNonNull(round.night());
            Setups.Setup now = setups.of(person, round);
            Materials.Material material = materials.find(person.id(), round).orElse(null);
            List<String> into = material == null
                    ? Tasks.splitInto(now.task(), now.stock())
                    : material.content().splitInto();
            if (!into.isEmpty() && (material == null || material.split() == null)) {
                throw new BadInputException(person.code() + " has not finished the test before sleep of "
                        + round.task().name() + ", which chooses the cues.");
            }
            if (material != null && !material.content().files().isEmpty()) {
                requireUnchanged(person, round, material.content(), now);
                chosen.putAll(lists(material));
                // A set that is named like one of its sounds would be played whole.
                if (!lists(setups.protocol(person, night, settings(chosen)))
                        .entrySet()
                        .containsAll(chosen.entrySet())) {
                    throw new BadInputException("The protocol cannot name the sounds of "
                            + round.task().name() + " one by one.");
                }
            }
        }
        return chosen;
    }

    private static void requireUnchanged(
            ParticipantView person, Round round, Materials.Content then, Setups.Setup now) {
        boolean same = then.played().equals(now.stock().conditions())
                && then.recipes().entrySet().stream().allMatch(recipe -> {
                    Sound sound = now.sounds().get(recipe.getKey());
                    return sound != null && Materials.recipe(sound).equals(recipe.getValue());
                });
        if (!same) {
            throw new BadInputException("The protocol's sounds or cue lists have changed since " + person.code()
                    + " began " + round.task().name() + ". Publish them again as they were.");
        }
    }

    private static List<Round> rounds(Design design, String night) {
        return design.tasks().stream()
                .filter(Tasks::runsInBrowser)
                .flatMap(task -> Round.all(design, task).stream())
                .filter(round -> round.nightName().equals(night)
                        && round.night() != null
                        && round.night().bed())
                .toList();
    }

    private static Map<String, List<String>> lists(Materials.Material material) {
        Map<String, List<String>> lists = new TreeMap<>();
        for (Item item : material.split() == null ? List.<Item>of() : material.items()) {
            if (item.condition() != null && !item.condition().equals(Item.UNCUED)) {
                lists.computeIfAbsent(item.condition(), unused -> new ArrayList<>())
                        .addAll(item.sounds());
            }
        }
        return lists;
    }

    private static Map<String, List<String>> lists(@Nullable Protocol protocol) {
        Map<String, List<String>> lists = new TreeMap<>();
        if (protocol != null) {
            protocol.conditions()
                    .forEach(condition -> lists.put(
                            condition.name(),
                            condition.items().stream().map(Sound::name).toList()));
        }
        return lists;
    }

    private static List<String> settings(Map<String, List<String>> lists) {
        return lists.entrySet().stream()
                .map(list -> "conditions." + list.getKey() + ".items=" + Link.encode(list.getValue()))
                .toList();
    }
}
