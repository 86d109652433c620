package org.upstate.core.trials;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.task.Score;

/**
 * Which of a file's columns mean what. It is stored and sent as JSON, so a field is never renamed.
 *
 * @param participant null when the whole file is one participant's, who is then named with each import; so too the
 *     visit and the phase
 * @param codePattern turns a number into a code: {@code P###} reads 7 as P007
 * @param only a row is read if it passes all of these
 */
public record Mapping(
        @Nullable Column participant,
        @Nullable String codePattern,
        @Nullable Column visit,
        @Nullable Column phase,
        @Nullable String item,
        @Nullable String block,
        List<Grouping> factors,
        List<Measurement> measures,
        List<RowFilter> only) {

    /** A column, with what some of its values stand for. Any other value stands for itself. */
    public record Column(String column, Map<String, String> values) {
        public Column {
            values = Objects.requireNonNullElse(values, Map.of());
        }

        String translate(String cell) {
            return values.entrySet().stream()
                    .filter(value -> Mapping.alike(value.getKey(), cell)
                            && value.getValue() != null
                            && !value.getValue().isBlank())
                    .map(value -> value.getValue().strip())
                    .findFirst()
                    .orElse(cell);
        }
    }

    /** What the trials are grouped by. One named {@code condition} is also compared. */
    public record Grouping(String name, Column from) {}

    /** A number of each trial, in the unit that the file has it in. */
    public record Measurement(String name, String column, String unit) {}

    /** The cell must be one of these values; with none, it must not be empty. */
    public record RowFilter(String column, List<String> values) {
        public RowFilter {
            values = Objects.requireNonNullElse(values, List.of());
        }
    }

    public Mapping {
        factors = Objects.requireNonNullElse(factors, List.of());
        measures = Objects.requireNonNullElse(measures, List.of());
        only = Objects.requireNonNullElse(only, List.of());
    }

    /** The columns that a file must have. One that came as JSON may have a null anywhere, which is refused here. */
    public List<String> columns() {
        List<String> columns = new ArrayList<>();
        Stream.of(participant, visit, phase)
                .filter(Objects::nonNull)
                .forEach(from -> columns.add(filled(from.column(), "A column")));
        Stream.of(item, block).filter(Objects::nonNull).forEach(column -> columns.add(filled(column, "A column")));
        Set<String> names = new HashSet<>(Set.of(Score.ITEM, Score.BLOCK, Score.CONTRAST));
        for (Grouping factor : factors) {
            columns.add(filled(
                    factor == null || factor.from() == null
                            ? null
                            : factor.from().column(),
                    "A factor's column"));
            name(names, factor.name());
        }
        for (Measurement measure : measures) {
            columns.add(filled(measure == null ? null : measure.column(), "A measure's column"));
            name(names, measure.name());
            filled(measure.unit(), "The unit of " + measure.name());
        }
        only.forEach(filter -> columns.add(filled(
                filter == null || filter.values().stream().anyMatch(Objects::isNull) ? null : filter.column(),
                "A filter's column or value")));
        if (measures.isEmpty()) {
            throw new BadInputException("The mapping needs at least one measure.");
        }
        return columns.stream().distinct().toList();
    }

    /** Whatever their case, and 1 like 1.0 or 01, as spreadsheets and R rewrite them. */
    static boolean alike(String one, String other) {
        return one.strip().equalsIgnoreCase(other) || whole(one.strip()).equals(whole(other));
    }

    static String whole(String cell) {
        return cell.replace('\u2212', '-').replaceFirst("^\\+?(-?)0*(\\d+)([.,]0+)?$", "$1$2");
    }

    private static void name(Set<String> taken, @Nullable String name) {
        if (!taken.add(filled(name, "A factor's or measure's name").strip().toLowerCase(Locale.ROOT))) {
            throw new BadInputException("The name " + name + " is taken; give each factor and measure one of its own.");
        }
    }

    private static String filled(@Nullable String text, String what) {
        if (text == null
                || text.isBlank()
                || text.length() > 200
                || text.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException(what + " is missing from the mapping, or is not one short line.");
        }
        return text;
    }
}
