package org.upstate.core.trials;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.core.protocol.Unit;
import org.upstate.core.table.Table;
import org.upstate.core.task.Score;
import org.upstate.core.task.Tasks;
import org.upstate.core.task.Trial;

/** Applies a mapping to a file, row by row, and collects every mistake. */
final class Interpreter {
    private static final Pattern LIST = Pattern.compile("\\[\\s*([-+\\d.eE]+)\\s*(,.*)?]");
    private static final Pattern WITH_UNIT = Pattern.compile("([-+]?[\\d.]+)\\s*(ms|s|sec|min|h|%|px)");
    private static final Pattern HASHES = Pattern.compile("#+");

    private record Key(String participant, Design.Sitting sitting) {}

    private final TrialFile file;
    private final Mapping mapping;
    private final Design.Task task;
    private final Reading.Whose whose;
    private final Map<String, String> codes = new HashMap<>();
    private final Findings mistakes;
    private final Findings notes;
    private final Map<String, String> units = new TreeMap<>();

    /** Programs often log a scanner's trigger once, in a row that is no trial. It holds for the trials below it. */
    private Table.@Nullable Row triggerRow;

    private boolean triggerUsed;

    Interpreter(TrialFile file, Mapping mapping, Design.Task task, Reading.Whose whose, Collection<String> codes) {
        this.file = file;
        this.mapping = mapping;
        this.task = task;
        this.whose = whose;
        codes.forEach(code -> this.codes.put(code.toLowerCase(Locale.ROOT), code));
        mistakes = new Findings(file);
        notes = new Findings(file);
    }

    Reading read() {
        requireFit();
        Map<Key, List<Trial>> batches = new LinkedHashMap<>();
        for (Table.Row row : file.table().rows()) {
            try {
                noteTrigger(row);
                if (isTrial(row)) {
                    Key key = new Key(participant(row), sitting(row));
                    Trial trial = trial(row);
                    batches.computeIfAbsent(key, unused -> new ArrayList<>()).add(trial);
                }
            } catch (BadInputException mistake) {
                String start = String.valueOf(row.mistake("").getMessage());
                mistakes.add(row.line(), String.valueOf(mistake.getMessage()).replace(start, ""));
            }
        }
        batches.values().forEach(trials -> mapping.measures().forEach(measure -> checkSize(measure, trials)));
        List<String> wrong = new ArrayList<>(mistakes.sentences());
        if (batches.isEmpty() && wrong.isEmpty()) {
            wrong.add(file.name() + ": has no row that the mapping reads as a trial");
        }
        return new Reading(
                batches.entrySet().stream()
                        .map(each -> new Reading.Batch(
                                each.getKey().participant(), each.getKey().sitting(), each.getValue()))
                        .toList(),
                units,
                notes.sentences(),
                wrong);
    }

    private void requireFit() {
        for (String column : mapping.columns()) {
            if (!file.table().has(column)) {
                throw new BadInputException(
                        file.name() + file.headerPlace() + ": has no column named " + column + "; it has "
                                + file.table().columns().stream()
                                        .filter(name -> !name.isEmpty())
                                        .limit(40)
                                        .collect(Collectors.joining(", ")));
            }
        }
        if (mapping.participant() == null && whose.participant() == null) {
            throw new BadInputException("Name the participant, or the column that has the codes.");
        }
        Set<String> given = new HashSet<>();
        mapping.factors().forEach(factor -> given.add(name(factor.name())));
        for (Mapping.Measurement measure : mapping.measures()) {
            String name = name(measure.name());
            String unit = Units.plain(measure.unit());
            String wanted = name.equals(Trial.RT) ? "ms" : isTimed(name) || isScannerTime(name) ? "s" : null;
            if (wanted != null && !Units.isTime(unit)) {
                throw new BadInputException("The unit of " + name + " cannot be " + unit + "; allowed: ms, s, min, h.");
            }
            units.put(name, Objects.requireNonNullElse(wanted, unit));
            given.add(name);
        }
        for (String need : Objects.requireNonNullElse(Tasks.importNeeds(task), List.<String>of())) {
            if (!given.contains(need)
                    && !(need.equals(Score.ITEM) && mapping.item() != null)
                    && !(need.equals(Score.BLOCK) && mapping.block() != null)) {
                throw new BadInputException("The scores of " + task.name() + " need a column for " + need + ".");
            }
        }
    }

    private Optional<Mapping.Measurement> measure(String name) {
        return mapping.measures().stream()
                .filter(measure -> name(measure.name()).equals(name))
                .findFirst();
    }

    private boolean isScannerTime(String name) {
        return List.of(Trial.TRIGGER, Trial.ONSET, Trial.DURATION).contains(name)
                && measure(Trial.TRIGGER).isPresent()
                && measure(Trial.ONSET).isPresent();
    }

    /** Of several pulses before a sitting's first trial, the first is the trigger. */
    private void noteTrigger(Table.Row row) {
        if (isScannerTime(Trial.TRIGGER)
                && value(row, measure(Trial.TRIGGER).orElseThrow()) != null
                && (triggerUsed || !followsTrigger(row))) {
            triggerRow = row;
            triggerUsed = false;
        }
    }

    private boolean followsTrigger(Table.Row row) {
        Table.Row above = triggerRow;
        return above != null
                && Stream.of(mapping.participant(), mapping.visit(), mapping.phase())
                        .filter(Objects::nonNull)
                        .allMatch(from -> Objects.equals(above.optional(from.column()), row.optional(from.column())));
    }

    private Table.Row rowWith(Mapping.Measurement measure, Table.Row trial) {
        if (name(measure.name()).equals(Trial.TRIGGER) && followsTrigger(trial)) {
            triggerUsed = true;
            return Objects.requireNonNull(triggerRow);
        }
        return trial;
    }

    private boolean isTrial(Table.Row row) {
        for (Mapping.RowFilter filter : mapping.only()) {
            String cell = row.optional(filter.column());
            if (cell == null
                    || !(filter.values().isEmpty()
                            || filter.values().stream().anyMatch(value -> Mapping.alike(value, cell)))) {
                notes.add(row.line(), "left out by the filter on " + filter.column());
                return false;
            }
        }
        List<String> describing = Stream.concat(
                        Stream.of(mapping.item()),
                        mapping.factors().stream().map(factor -> factor.from().column()))
                .filter(Objects::nonNull)
                .toList();
        if (!describing.isEmpty() && describing.stream().allMatch(column -> row.optional(column) == null)) {
            notes.add(row.line(), "left out as no trial, having no " + String.join(" and no ", describing));
            return false;
        }
        return true;
    }

    private String participant(Table.Row row) {
        String written = Objects.requireNonNull(cell(row, mapping.participant(), whose.participant()));
        Matcher hashes = HASHES.matcher(
                Objects.requireNonNullElse(mapping.codePattern(), "").strip());
        String number = Mapping.whole(written);
        String code = number.matches("\\d+") && hashes.find()
                ? hashes.replaceFirst("0".repeat(Math.max(0, hashes.group().length() - number.length())) + number)
                : written;
        String known = codes.get(code.toLowerCase(Locale.ROOT));
        if (known == null) {
            throw row.mistake("\"" + code + "\" is no participant of this study at your sites");
        }
        if (whose.participant() != null
                && !known.equalsIgnoreCase(whose.participant().strip())) {
            throw row.mistake("is of " + known + ", but the file was said to be of " + whose.participant());
        }
        return known;
    }

    private Design.Sitting sitting(Table.Row row) {
        String visit = cell(row, mapping.visit(), whose.visit());
        String phase = cell(row, mapping.phase(), whose.phase());
        List<Design.Sitting> fitting = task.planned().stream()
                .filter(sitting -> visit == null || sitting.visit().equalsIgnoreCase(visit))
                .filter(sitting ->
                        phase == null || sitting.phase().name().equalsIgnoreCase(phase.replaceAll("[ -]", "_")))
                .toList();
        if (fitting.size() != 1) {
            String said = Stream.of(visit, phase).filter(Objects::nonNull).collect(Collectors.joining(", "));
            throw row.mistake((said.isEmpty()
                            ? "needs a visit or a phase to say which sitting"
                            : "\"" + said + "\" does not name one sitting")
                    + " of " + task.name() + "; it has "
                    + task.planned().stream()
                            .map(each -> each.visit() + ", " + each.phase().words())
                            .collect(Collectors.joining("; ")));
        }
        return fitting.get(0);
    }

    private Trial trial(Table.Row row) {
        Map<String, String> levels = new TreeMap<>();
        for (Mapping.Grouping factor : mapping.factors()) {
            String cell = row.optional(factor.from().column());
            levels.put(
                    name(factor.name()),
                    cell == null ? "n/a" : name(factor.from().translate(cell)));
        }
        String target = levels.get("target");
        if (task.kind() == Design.TaskKind.TARGET_DETECTION && target != null && !target.matches("present|absent")) {
            throw row.mistake("the target \"" + target + "\" must stand for present or absent");
        }
        Map<String, Double> values = new TreeMap<>();
        for (Mapping.Measurement measure : mapping.measures()) {
            Double value = value(rowWith(measure, row), measure);
            if (value == null) {
                notes.add(row.line(), measure.column() + " has no value, and counts as missing");
            } else {
                values.put(name(measure.name()), value);
            }
        }
        double block = mapping.block() == null ? 0 : row.number(mapping.block());
        if (block % 1 != 0 || block < 0 || block > 1e6) {
            throw row.mistake(mapping.block() + " must be a whole number from 0");
        }
        return new Trial(
                (int) row.line(),
                (int) block,
                mapping.item() == null ? "" : row.text(mapping.item()),
                levels,
                null,
                values);
    }

    private @Nullable Double value(Table.Row row, Mapping.Measurement measure) {
        String column = measure.column();
        String cell = row.optional(column);
        if (cell == null || file.meansNoResponse(column, cell)) {
            return null;
        }
        String unit = Units.plain(measure.unit());
        Matcher withUnit = WITH_UNIT.matcher(cell);
        String own = withUnit.matches() ? Units.plain(withUnit.group(2)) : file.unitOf(column);
        if (own != null && !own.equals(unit)) {
            throw row.mistake(column + " is in " + own + ", but the mapping says " + unit);
        }
        Matcher list = LIST.matcher(cell);
        double value;
        if (cell.matches("(?i)true|false")) {
            value = cell.equalsIgnoreCase("true") ? 1 : 0;
        } else if (list.matches() || withUnit.matches()) {
            if (list.matches() && list.group(2) != null) {
                notes.add(row.line(), column + " holds several values, of which the first is read");
            }
            value = Unit.NONE
                    .parse((list.matches() ? list : withUnit).group(1))
                    .filter(Double::isFinite)
                    .orElseThrow(() -> row.mistake(column + " \"" + cell + "\" is not a number"));
        } else {
            value = row.number(column);
        }
        String name = name(measure.name());
        if (name.equals(Trial.CORRECT) && task.kind() != null && value != 0 && value != 1) {
            throw row.mistake(column + " must be 0 or 1, not " + cell);
        }
        if (unit.equals("proportion") && (value < 0 || value > 1)) {
            throw row.mistake(column + " " + cell + " is no proportion from 0 to 1; is its unit wrong?");
        }
        if (isTimed(name) && value < 0) {
            throw row.mistake(
                    column + " " + cell + " is a time below 0; empty the cell or filter the row if it means none");
        }
        return Units.convert(value, unit, units.getOrDefault(name, unit));
    }

    /** A wrong unit shifts a whole sitting, so its median is judged. One odd trial is no mistake. */
    private void checkSize(Mapping.Measurement measure, List<Trial> trials) {
        String name = name(measure.name());
        List<Trial> sorted = trials.stream()
                .filter(trial -> trial.values().containsKey(name))
                .sorted(Comparator.comparing(trial -> trial.values().getOrDefault(name, 0.0)))
                .toList();
        if (sorted.isEmpty() || !isTimed(name)) {
            return;
        }
        Trial middle = sorted.get(sorted.size() / 2);
        double value = middle.values().getOrDefault(name, 0.0);
        boolean rt = name.equals(Trial.RT);
        if (rt ? value < 30 || value > 100_000 : value < 1 || value > 3600) {
            String unit = Units.plain(measure.unit());
            mistakes.add(
                    middle.number(),
                    measure.column() + " " + Unit.NONE.format(Units.convert(value, rt ? "ms" : "s", unit)) + " " + unit
                            + " is this sitting's median, and no plausible " + (rt ? "response time" : "route time")
                            + "; is its unit wrong?");
        }
    }

    private boolean isTimed(String name) {
        return name.equals(Trial.RT) || (name.equals(Trial.TIME) && task.kind() != null);
    }

    private static @Nullable String cell(Table.Row row, Mapping.@Nullable Column from, @Nullable String otherwise) {
        if (from != null) {
            return from.translate(row.text(from.column()));
        }
        return otherwise == null ? null : otherwise.strip();
    }

    /** So that "Cued" and "cued" make one group. */
    private static String name(String typed) {
        return Normalizer.normalize(typed, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
    }
}
