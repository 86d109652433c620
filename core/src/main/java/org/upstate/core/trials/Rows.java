package org.upstate.core.trials;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.upstate.core.table.Table;

/** Turns rows of named cells into a {@link Table}, each on a line of its choosing. */
final class Rows {
    private final Set<String> columns = new LinkedHashSet<>();
    private final Map<Integer, Map<String, String>> byLine = new TreeMap<>();

    private final String name;

    Rows(String name) {
        this.name = name;
    }

    /** Line 1 is the header's. */
    void add(int line, Map<String, String> cells) {
        columns.addAll(cells.keySet());
        byLine.put(line, cells);
        Limits.require(name, "columns or more", columns.size(), Limits.COLUMNS);
        Limits.require(name, "cells or more", (long) columns.size() * byLine.size(), Limits.CELLS);
    }

    Table table() {
        if (columns.isEmpty()) {
            throw new BadInputException(name + ": holds no trials");
        }
        StringBuilder text = new StringBuilder(joined(columns.stream()));
        int written = 1;
        for (Map.Entry<Integer, Map<String, String>> row : byLine.entrySet()) {
            text.append("\n".repeat(row.getKey() - written));
            text.append(joined(columns.stream().map(column -> row.getValue().getOrDefault(column, ""))));
            written = row.getKey();
            Limits.require(name, "characters or more as a table", text.length(), Limits.TEXT_BYTES);
        }
        return Table.parse(name, text.toString());
    }

    private static String joined(Stream<String> cells) {
        return cells.map(cell -> '"' + cell.replaceAll("\\R|\\x00", " ").replace("\"", "\"\"") + '"')
                .collect(Collectors.joining("\t"));
    }
}
