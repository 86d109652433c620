package org.upstate.server.export;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.upstate.core.design.Design;
import org.upstate.core.inference.Observation;
import org.upstate.core.protocol.Unit;
import org.upstate.core.task.ScannerBlocks;
import org.upstate.core.task.Trial;
import org.upstate.server.export.Tidy.Row;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.task.SittingTrials;
import org.upstate.server.task.TaskResults;
import org.upstate.server.web.Software;

/** A study as tidy tables. They hold no date, and no text that staff or participants wrote about a person. */
final class StudyTables {
    private static final String FACTOR = "factor:";
    private static final String LEVEL = "level:";
    private static final String VALUE = "value:";
    private static final Pattern AGE = Pattern.compile("(?i)age( in years| \\(years\\))?");

    /** Greater ages are rare enough to identify. */
    private static final double OLDEST = 89;

    private final Share share;
    private final Design design;
    private final TaskResults results;
    private final List<Observation> nightly;
    private final Map<String, String> measureLabels;

    /** @param measureLabels what each measure of a night means */
    StudyTables(Share share, TaskResults results, List<Observation> observations, Map<String, String> measureLabels) {
        this.share = share;
        this.design = share.study().design();
        this.results = results;
        this.nightly = observations.stream()
                .filter(each -> each.source().equals(Observation.NIGHT)
                        && !each.context().containsKey("phase"))
                .toList();
        this.measureLabels = measureLabels;
    }

    /** All but the trials, which BIDS has sitting by sitting. */
    List<Tidy> summaries() {
        return List.of(participants(share.people(), false), nights(), scores(), nightMeasures());
    }

    /** The dictionary first. */
    List<Tidy> all() {
        List<Tidy> tables = new ArrayList<>(summaries());
        Labels labels = share.taskLabels();
        share.sittings()
                .map(sat -> sat.task().name())
                .distinct()
                .sorted()
                .forEach(task -> tables.add(trials(
                        "trials_" + labels.of(task),
                        task,
                        () -> share.people().stream()
                                .flatMap(person -> person.sittings().stream()
                                        .filter(sat -> sat.task().name().equals(task))
                                        .map(sat -> Map.entry(person, sat))))));
        tables.add(0, dictionary(List.copyOf(tables)));
        return tables;
    }

    Tidy participants(List<Share.Person> people, boolean bids) {
        Set<String> attributes = new LinkedHashSet<>(List.of("sex"));
        design.scheme().strata().stream()
                .filter(name -> !name.equals(Design.Scheme.SITE))
                .forEach(attributes::add);
        List<Design.Criterion> numeric = design.eligibility().stream()
                .filter(each -> each.eligible() == Design.Answer.NUMBER)
                .toList();
        Tidy table = new Tidy(
                "participants",
                "A row for each participant who is randomised or has data.",
                () -> people.stream().map(person -> {
                    ParticipantView view = person.view();
                    Row row = row(person)
                            .put("participant_id", "sub-" + share.subjects().of(person.code()))
                            .put("status", view.status().name().toLowerCase(Locale.ROOT))
                            .put("simulated", person.recordings().stream().anyMatch(Share.Recorded::simulated))
                            .put(
                                    "arms",
                                    person.nights().values().stream()
                                            .map(Share.Allotted::arm)
                                            .filter(Objects::nonNull)
                                            .map(Design.Arm::name)
                                            .collect(Collectors.joining(" > ")))
                            .putAll(FACTOR, view.attributes());
                    Map<String, String> answers = Objects.requireNonNullElse(view.screening(), Map.of());
                    numeric.forEach(each -> Unit.NONE
                            .parse(answers.getOrDefault(each.question(), ""))
                            .ifPresent(value -> row.put(key(each), isAge(each) ? Math.min(value, OLDEST) : value)));
                    return row;
                }));
        if (bids) {
            table.column("participant_id", "The label in BIDS.");
        }
        who(table)
                .column("participant_id", "The label in BIDS.")
                .column("status", "How far the participant has come, or whether they withdrew or were excluded.")
                .column("simulated", "Whether any of their recordings is of a simulated sleeper.")
                .column("arms", "The arm of each visit that runs one, in order. Missing while blinded.");
        attributes.forEach(name -> table.column(FACTOR + name, "The attribute " + name + "."));
        numeric.forEach(each -> table.column(
                key(each),
                isAge(each)
                        ? "Age at screening; 89 stands for 89 or more."
                        : "The screening question: " + each.question(),
                isAge(each) ? "year" : ""));
        return table;
    }

    /** A participant's visits, as a BIDS sessions file. */
    Tidy sessions(Share.Person person, Collection<String> visits, Labels labels) {
        Tidy table = new Tidy(
                "sessions",
                "",
                () -> visits.stream().map(visit -> night(person, visit).put("session_id", "ses-" + labels.of(visit))));
        return verdict(
                table.column("session_id", "The label in BIDS.").column("night", "The visit's name in the design."));
    }

    /** The trials of these sittings, which are read once for their columns and again for their rows. */
    Tidy trials(String name, String task, Supplier<Stream<Map.Entry<Share.Person, SittingTrials.Sat>>> sittings) {
        Tidy table = new Tidy(
                name,
                "A row for each trial of the task " + task + ".",
                () -> sittings.get()
                        .flatMap(each -> share.trials().apply(each.getValue()).stream()
                                .map(taken -> trial(each.getKey(), each.getValue(), taken))));
        sitting(who(table))
                .column("finished", "Whether the sitting was finished.")
                .column("trial", "Its step from 0, or its line in the imported file.")
                .column("block", "Its block.")
                .column("item", "The item, sequence or question.")
                .column("response", "The key or choice. Typed words are left out.")
                .column("onset_s", "From the sitting's first stimulus, in a task that ran in the browser.", "s")
                .column("since_trigger_s", "From the scanner's trigger to the stimulus.", "s")
                .column("disturbed", "Whether the browser dropped a frame, lost the focus or had just been reloaded.");
        Set<String> levels = new TreeSet<>();
        Map<String, String> units = new TreeMap<>();
        sittings.get()
                .map(Map.Entry::getValue)
                .forEach(sat -> share.trials().apply(sat).forEach(taken -> {
                    levels.addAll(taken.timed().trial().levels().keySet());
                    taken.timed()
                            .trial()
                            .values()
                            .keySet()
                            .forEach(value -> units.put(value, sat.units().getOrDefault(value, "")));
                }));
        levels.forEach(level -> table.column(LEVEL + level, "The trial's " + level + "."));
        units.forEach((value, unit) -> table.column(
                VALUE + value,
                switch (value) {
                    case Trial.RT -> "The response time.";
                    case Trial.CORRECT -> "1 for a right response, and 0 for any other.";
                    default -> "The trial's " + value + ".";
                },
                unit));
        return table;
    }

    private static Row trial(Share.Person person, SittingTrials.Sat sat, SittingTrials.Taken taken) {
        ScannerBlocks.Timed timed = taken.timed();
        Trial trial = timed.trial();
        Double onsetS = timed.onsetS();
        Double triggerS = timed.triggerS();
        return row(person)
                .put("visit", sat.sitting().visit())
                .put("phase", sat.sitting().phase().words())
                .put("finished", sat.finished())
                .put("trial", trial.number())
                .put("block", trial.block())
                .put("item", trial.item())
                .put("response", trial.response())
                .put("onset_s", onsetS == null || sat.imported() ? null : rounded(onsetS))
                .put("since_trigger_s", onsetS == null || triggerS == null ? null : rounded(onsetS - triggerS))
                .put("disturbed", taken.disturbed())
                .putAll(LEVEL, trial.levels())
                .putAll(VALUE, trial.values());
    }

    private Tidy nights() {
        Tidy table = new Tidy(
                "nights",
                "A row for each participant and each visit that runs an arm.",
                () -> share.people().stream()
                        .flatMap(person -> person.nights().keySet().stream().map(visit -> night(person, visit))));
        return verdict(who(table).column("night", "The visit."));
    }

    private Row night(Share.Person person, String visit) {
        Row row = allotted(person, visit)
                .put(
                        "recordings",
                        person.recordings().stream()
                                .filter(each -> each.visit().equals(visit))
                                .count());
        results.nights().stream()
                .filter(night -> night.participantId().equals(person.view().id())
                        && night.visit().equals(visit))
                .forEach(night -> row.put("included", night.included())
                        .put("excluded_because", String.join("; ", night.reasons())));
        return row;
    }

    private Tidy verdict(Tidy table) {
        return allocation(table)
                .column("excluded_because", "The inclusion rules that it does not meet.")
                .column("recordings", "How many recordings have arrived.");
    }

    private Tidy scores() {
        Map<String, Share.Person> people = byCode();
        Tidy table = new Tidy(
                "scores",
                "A row for each score of a finished sitting.",
                () -> results.scores().stream()
                        .filter(score -> people.containsKey(score.participant()))
                        .map(score -> allotted(Objects.requireNonNull(people.get(score.participant())), score.night())
                                .putAll(FACTOR, score.factors())
                                .put("included", score.included())
                                .put("task", score.task())
                                .put("visit", score.visit())
                                .put("phase", score.phase().words())
                                .put("measure", score.measure())
                                .put("value", score.value())
                                .put("unit", score.unit())
                                .put("missing_because", score.missing())
                                .put("count", score.count())
                                .put("cues", score.cues())
                                .putAll(LEVEL, score.levels())));
        value(sitting(who(table).column("task", "The task."))
                        .column("night", "The visit whose sleep the sitting belongs to."))
                .column("count", "How many trials, blocks or items its last step of arithmetic drew on.")
                .column("cues", "For an item after sleep: how often its sounds were cued that night.");
        return levels(allocation(table), results.scores().stream().map(TaskResults.ScoreRow::levels));
    }

    private Tidy nightMeasures() {
        Map<String, Share.Person> people = byCode();
        Tidy table = new Tidy(
                "night_measures",
                "A row for each measure of a night that ran an arm, from its longest recording.",
                () -> nightly.stream()
                        .filter(each -> people.containsKey(each.participant()))
                        .map(each -> allotted(
                                        Objects.requireNonNull(people.get(each.participant())),
                                        each.context().getOrDefault("visit", ""))
                                .put("included", each.excluded() == null)
                                .put("measure", each.measure())
                                .put("value", each.value())
                                .put("unit", each.unit())
                                .put("missing_because", each.missing())
                                .putAll(LEVEL, each.levels())));
        return levels(
                allocation(value(who(table).column("night", "The visit."))),
                nightly.stream().map(Observation::levels));
    }

    private Tidy dictionary(List<Tidy> tables) {
        List<Row> rows = new ArrayList<>();
        Stream.concat(
                        Stream.of(share.study().name() + ", exported by Upstate " + Software.version() + "."),
                        share.caveats().stream())
                .forEach(sentence -> rows.add(new Row().put("description", sentence)));
        for (Tidy table : tables) {
            rows.add(new Row().put("table", table.name).put("description", table.description));
            table.columns()
                    .forEach(column -> rows.add(new Row()
                            .put("table", table.name)
                            .put("column", column.name())
                            .put("unit", column.unit())
                            .put("description", column.description())));
        }
        results.scores().stream()
                .map(score -> List.of(score.measure(), score.unit(), "A score of the task " + score.task() + "."))
                .distinct()
                .forEach(each -> rows.add(measure("scores", each)));
        nightly.stream()
                .map(each -> List.of(each.measure(), each.unit(), measureLabels.getOrDefault(each.measure(), "")))
                .distinct()
                .forEach(each -> rows.add(measure("night_measures", each)));
        return new Tidy("dictionary", "", rows::stream)
                .column("table", "")
                .column("column", "")
                .column("measure", "")
                .column("unit", "")
                .column("description", "");
    }

    private static Row measure(String table, List<String> about) {
        return new Row()
                .put("table", table)
                .put("column", "value")
                .put("measure", about.get(0))
                .put("unit", about.get(1))
                .put("description", about.get(2));
    }

    private Map<String, Share.Person> byCode() {
        return share.people().stream().collect(Collectors.toMap(Share.Person::code, Function.identity()));
    }

    static Row row(Share.Person person) {
        return new Row()
                .put("participant", person.code())
                .put("site", person.view().site());
    }

    private static Row allotted(Share.Person person, String visit) {
        Share.Allotted given = person.nights().getOrDefault(visit, new Share.Allotted(null, Map.of()));
        Row row = row(person).put("night", visit).putAll(FACTOR, given.factors());
        Design.Arm arm = given.arm();
        return arm == null ? row : row.put("arm", arm.name()).put("sham", arm.sham());
    }

    static Tidy who(Tidy table) {
        return table.column("participant", "The participant's code.").column("site", "Their site.");
    }

    static Tidy sitting(Tidy table) {
        return table.column("visit", "The sitting's visit.")
                .column("phase", "The sitting's phase, such as before or after sleep.");
    }

    private static Tidy value(Tidy table) {
        return table.column("measure", "What is measured.")
                .column("value", "The number.")
                .column("unit", "Its unit.")
                .column("missing_because", "Why it has no value.");
    }

    private Tidy allocation(Tidy table) {
        table.column("arm", "The night's arm. Missing while blinded.")
                .column("sham", "Whether that arm is a sham.")
                .column("included", "Whether the night meets the design's inclusion rules.");
        design.factors()
                .forEach(factor -> table.column(
                        FACTOR + factor.name(), "The level of the design's factor " + factor.name() + "."));
        return table;
    }

    private static Tidy levels(Tidy table, Stream<Map<String, String>> levels) {
        levels.flatMap(each -> each.keySet().stream())
                .distinct()
                .sorted()
                .forEach(name -> table.column(
                        LEVEL + name,
                        "The " + name + " to which the number is restricted; missing when it covers them all."));
        return table;
    }

    private static boolean isAge(Design.Criterion criterion) {
        return AGE.matcher(criterion.question()).matches();
    }

    private static String key(Design.Criterion criterion) {
        return VALUE + (isAge(criterion) ? "age" : criterion.question());
    }

    static double rounded(double seconds) {
        return Math.rint(seconds * 1e6) / 1e6;
    }
}
