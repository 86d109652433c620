package org.upstate.core.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One mapping of a protocol file. It remembers which keys were asked for, so that the readers are the only list of
 * what is allowed, and it knows the line of each.
 */
final class Section {
    private final String path;
    private final Node place;
    private final Map<String, NodeTuple> entries = new LinkedHashMap<>();
    private final Set<String> asked = new LinkedHashSet<>();
    private final List<Section> children = new ArrayList<>();

    /** An absent section, with a null {@code node}, gives every default. */
    Section(String path, @Nullable Node node, Node place) {
        this.path = path;
        this.place = place;
        if (node == null) {
            return;
        }
        if (!(node instanceof MappingNode mapping)) {
            throw mistake(node, path.isEmpty() ? "the protocol" : path, "must hold lines of the form key: value");
        }
        for (NodeTuple entry : mapping.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw mistake(entry.getKeyNode(), path, "has a key that is not a word");
            }
            if (entries.put(key.getValue(), entry) != null) {
                throw mistake(key, pathOf(key.getValue()), "is given twice");
            }
        }
    }

    boolean has(String key) {
        return value(key) != null;
    }

    Section section(String key) {
        return child(pathOf(key), value(key), placeOf(key));
    }

    /** The sections of a mapping whose keys are the author's own names. */
    Map<String, Section> named(String key) {
        Section parent = section(key);
        Map<String, Section> named = new LinkedHashMap<>();
        parent.entries.keySet().forEach(name -> named.put(name, parent.section(name)));
        return named;
    }

    List<Section> sections(String key) {
        List<Section> all = new ArrayList<>();
        for (Node item : items(key)) {
            all.add(child(pathOf(key) + "." + (all.size() + 1), item, item));
        }
        return all;
    }

    String text(String key) {
        return optionalText(key).orElseThrow(() -> missing(key, "any text"));
    }

    Optional<String> optionalText(String key) {
        return Optional.ofNullable(value(key)).map(node -> scalar(key, node));
    }

    /** A list; one value alone is a list of one. */
    List<String> texts(String key, String... fallback) {
        return has(key) ? items(key).stream().map(node -> scalar(key, node)).toList() : List.of(fallback);
    }

    double quantity(String key, Unit unit, double least, double most) {
        String allowed = unit.describe(least, most);
        String written = optionalText(key).orElseThrow(() -> missing(key, allowed));
        return unit.parse(written)
                .filter(new Range(least, most)::contains)
                .orElseThrow(() -> refused(key, written, allowed));
    }

    double quantity(String key, Unit unit, double least, double most, double fallback) {
        return has(key) ? quantity(key, unit, least, most) : fallback;
    }

    /** A percentage, as a share of 1. */
    double share(String key, double fallback) {
        return quantity(key, Unit.PERCENT, 0, 100, 100 * fallback) / 100;
    }

    int count(String key, int least, int most, int fallback) {
        Optional<String> written = optionalText(key);
        if (written.isEmpty()) {
            return fallback;
        }
        return Unit.NONE
                .parse(written.get())
                .filter(value -> value >= least && value <= most && value == Math.rint(value))
                .orElseThrow(() -> refused(key, written.get(), "a whole number from " + least + " to " + most))
                .intValue();
    }

    /** One value, or a range. */
    Range range(String key, Unit unit, double least, double most) {
        String allowed = unit.describe(least, most) + ", or a range written low-high";
        String written = optionalText(key).orElseThrow(() -> missing(key, allowed));
        return unit.parseRange(written)
                .filter(range -> least <= range.low() && range.low() <= range.high() && range.high() <= most)
                .orElseThrow(() -> refused(key, written, allowed));
    }

    /** A range with some width. */
    Range band(String key, Unit unit, double least, double most, Range fallback) {
        Range band = has(key) ? range(key, unit, least, most) : fallback;
        if (band.low() == band.high()) {
            throw refused(key, text(key), "a range written low-high");
        }
        return band;
    }

    boolean flag(String key, boolean fallback) {
        String written = optionalText(key).orElse(String.valueOf(fallback));
        return switch (written.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw refused(key, written, "true, false");
        };
    }

    <E extends Enum<E>> E choice(String key, Class<E> type) {
        return constant(key, type, optionalText(key).orElseThrow(() -> missing(key, spellings(type))));
    }

    <E extends Enum<E>> E choice(String key, E fallback) {
        return has(key) ? choice(key, fallback.getDeclaringClass()) : fallback;
    }

    <E extends Enum<E>> List<E> choices(String key, Class<E> type, String... fallback) {
        List<E> chosen = texts(key, fallback).stream()
                .map(written -> constant(key, type, written))
                .toList();
        if (chosen.isEmpty()) {
            throw missing(key, spellings(type));
        }
        return chosen;
    }

    /** One of the names that the protocol defines elsewhere. */
    String reference(String key, Set<String> names) {
        String allowed = String.join(", ", names);
        String written = optionalText(key).orElseThrow(() -> missing(key, allowed));
        if (!names.contains(written)) {
            throw refused(key, written, allowed);
        }
        return written;
    }

    /** Call it after everything is read. */
    void refuseUnknownKeys() {
        for (String key : entries.keySet()) {
            if (!asked.contains(key)) {
                throw mistake(key, "is not a key here; allowed: " + String.join(", ", asked));
            }
        }
        children.forEach(Section::refuseUnknownKeys);
    }

    BadInputException refused(String key, String written, String allowed) {
        return mistake(key, "cannot be '" + written + "'; allowed: " + (allowed.isEmpty() ? "nothing yet" : allowed));
    }

    BadInputException missing(String key, String allowed) {
        for (String other : entries.keySet()) {
            if (!asked.contains(other) && looksLike(other, key)) {
                return mistake(other, "is not a key here; did you mean " + key + "?");
            }
        }
        return mistake(key, "is missing; allowed: " + allowed);
    }

    BadInputException mistake(String key, String problem) {
        return mistake(placeOf(key), pathOf(key), problem);
    }

    private static BadInputException mistake(Node node, String key, String problem) {
        return new BadInputException(YamlText.where(node.getStartMark()) + ": " + key + " " + problem);
    }

    /** Whether two words differ only in case, or in one short stretch. */
    private static boolean looksLike(String written, String key) {
        String word = written.toLowerCase(Locale.ROOT);
        int shorter = Math.min(word.length(), key.length());
        int same = 0;
        while (same < shorter && word.charAt(same) == key.charAt(same)) {
            same++;
        }
        for (int back = 1; same < shorter && word.charAt(word.length() - back) == key.charAt(key.length() - back); ) {
            same++;
            back++;
        }
        return same >= 3 && Math.max(word.length(), key.length()) - same <= 2;
    }

    private <E extends Enum<E>> E constant(String key, Class<E> type, String written) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.name().equalsIgnoreCase(written.replace('-', '_')))
                .findFirst()
                .orElseThrow(() -> refused(key, written, spellings(type)));
    }

    private static String spellings(Class<? extends Enum<?>> type) {
        return Arrays.stream(type.getEnumConstants())
                .map(Enum::name)
                .map(name -> name.length() <= 2 ? name : name.toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(", "));
    }

    private Section child(String childPath, @Nullable Node node, Node childPlace) {
        Section child = new Section(childPath, node, childPlace);
        children.add(child);
        return child;
    }

    private List<Node> items(String key) {
        Node node = value(key);
        if (node == null) {
            return List.of();
        }
        return node instanceof SequenceNode sequence ? sequence.getValue() : List.of(node);
    }

    private String scalar(String key, Node node) {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue().strip();
        }
        throw mistake(key, "must be a single value");
    }

    private @Nullable Node value(String key) {
        asked.add(key);
        NodeTuple entry = entries.get(key);
        return entry == null || entry.getValueNode().getTag().equals(Tag.NULL) ? null : entry.getValueNode();
    }

    private Node placeOf(String key) {
        NodeTuple entry = entries.get(key);
        return entry == null ? place : entry.getKeyNode();
    }

    private String pathOf(String key) {
        return path.isEmpty() ? key : path + "." + key;
    }
}
