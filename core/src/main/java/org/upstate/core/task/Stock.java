package org.upstate.core.task;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.upstate.core.protocol.Library;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Sound;

/**
 * What a task's items are made from.
 *
 * @param sounds the names of the sounds that each name in the night's protocol stands for
 * @param conditions the round of sounds that each of the night's conditions plays
 * @param pictures the SHA-256 of each of the study's pictures, by its path
 */
public record Stock(
        Map<String, List<String>> sounds, Map<String, List<String>> conditions, Map<String, String> pictures) {

    public static Stock of(@Nullable Protocol night, Library library, Map<String, String> pictures) {
        Map<String, List<String>> sounds = new LinkedHashMap<>();
        Map<String, List<String>> conditions = new LinkedHashMap<>();
        if (night != null) {
            night.sounds(library)
                    .forEach((name, set) ->
                            sounds.put(name, set.stream().map(Sound::name).toList()));
            night.conditions().stream()
                    .filter(condition -> !condition.givesCurrent())
                    .forEach(condition -> conditions.put(
                            condition.name(),
                            condition.items().stream().map(Sound::name).toList()));
        }
        return new Stock(sounds, conditions, pictures);
    }

    /** The sounds that these names stand for. */
    List<String> named(Settings settings, String key, List<String> names) {
        List<String> all = new ArrayList<>();
        for (String name : names) {
            List<String> set = sounds.get(name);
            if (set == null) {
                throw settings.mistake(key + " names " + name + ", which is no sound of the night's protocol");
            }
            all.addAll(set);
        }
        return all;
    }

    /** Those of the setting {@code sounds}, or else all that these conditions play. */
    List<String> pool(Settings settings, Collection<String> of) {
        List<String> names = settings.list("sounds");
        return (names.isEmpty()
                        ? of.stream().flatMap(name -> conditions.getOrDefault(name, List.of()).stream())
                        : named(settings, "sounds", names).stream())
                .distinct()
                .toList();
    }

    /** The pictures under a folder, by the rest of their paths without the file's ending. */
    Map<String, String> folder(String folder) {
        String start = folder.replaceFirst("/*$", "/");
        Map<String, String> found = new TreeMap<>();
        pictures.forEach((path, sha256) -> {
            if (path.regionMatches(true, 0, start, 0, start.length())) {
                found.put(path.substring(start.length()).replaceFirst("\\.\\w+$", ""), sha256);
            }
        });
        return found;
    }
}
