package org.upstate.core.task;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a participant learns: a picture, a word pair, a scene or a sequence.
 *
 * @param answer what is typed for it, or a sequence's keys
 * @param pictures each an uploaded file's SHA-256, or the recipe of a generated one
 * @param sounds one, or one for each key
 * @param x in pixels right of the centre
 * @param y in pixels below it
 * @param condition null until the evening's results have decided it, or when nothing is cued
 */
public record Item(
        String name,
        String category,
        String answer,
        List<String> pictures,
        List<String> sounds,
        int x,
        int y,
        @Nullable String condition) {

    /** The condition of what the night does not play. */
    public static final String UNCUED = "uncued";

    public Item in(@Nullable String decided) {
        return new Item(name, category, answer, pictures, sounds, x, y, decided);
    }

    public Item sounding(List<String> others) {
        return new Item(name, category, answer, pictures, others, x, y, condition);
    }

    @Nullable
    String sound() {
        return sounds.isEmpty() ? null : sounds.get(0);
    }
}
