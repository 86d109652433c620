package org.upstate.server.export;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table that describes its columns. Its rows are made as they are written, so it may be of any length. */
final class Tidy {
    /** The name is for programs, and unique in its table. */
    record Column(String name, String description, String unit) {}

    /** Cells by their columns' keys: text, a number or a truth value. What is missing has no entry. */
    static final class Row {
        private final Map<String, Object> cells = new HashMap<>();

        Row put(String key, @Nullable Object value) {
            if (value != null && !value.equals("") && !(value instanceof Double number && !Double.isFinite(number))) {
                cells.put(key, value);
            }
            return this;
        }

        Row putAll(String prefix, Map<String, ?> values) {
            values.forEach((name, value) -> put(prefix + name, value));
            return this;
        }
    }

    final String name;
    final String description;
    private final Map<String, Column> columns = new LinkedHashMap<>();
    private final Supplier<Stream<Row>> rows;

    Tidy(String name, String description, Supplier<Stream<Row>> rows) {
        this.name = name;
        this.description = description;
        this.rows = rows;
    }

    Tidy column(String key, String description) {
        return column(key, description, "");
    }

    /** A key such as {@code level:hand} gives the name {@code hand}, with a number if that is taken. */
    Tidy column(String key, String description, String unit) {
        if (!columns.containsKey(key)) {
            String stem = Normalizer.normalize(key.substring(key.indexOf(':') + 1), Normalizer.Form.NFKD)
                    .replaceAll("\\p{M}", "")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^a-z0-9]+", "_")
                    .replaceAll("^_|_$", "")
                    .replaceFirst("^(?![a-z])", "x");
            Set<String> taken = columns.values().stream().map(Column::name).collect(Collectors.toSet());
            String unique = stem;
            for (int number = 2; taken.contains(unique); number++) {
                unique = stem + "_" + number;
            }
            columns.put(key, new Column(unique, description, unit));
        }
        return this;
    }

    List<Column> columns() {
        return List.copyOf(columns.values());
    }

    /** The header, and then each row. */
    Stream<List<@Nullable Object>> lines() {
        List<@Nullable Object> header = new ArrayList<>();
        columns.values().forEach(column -> header.add(column.name()));
        return Stream.concat(Stream.of(header), rows.get().map(this::cells));
    }

    private List<@Nullable Object> cells(Row row) {
        List<@Nullable Object> cells = new ArrayList<>();
        columns.keySet().forEach(key -> cells.add(row.cells.get(key)));
        return cells;
    }

    static String text(Object cell) {
        return cell instanceof Double number
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : cell.toString();
    }
}
