package org.upstate.server.export;

import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.upstate.server.task.SittingTrials;
import org.upstate.server.web.Software;

/** Writes a study as a BIDS data set, participant by participant. A visit is a session. */
final class Bids {
    private static final String VERSION = "1.9.0";
    private static final String DERIVED = "derivatives/upstate/";

    private final Share share;
    private final StudyTables tables;
    private final Map<UUID, Integer> shiftsDays;
    private final BidsNight nights;
    private final Archive archive;
    private final Labels visits;
    private final Labels tasks;
    private final List<String> leftOut = new ArrayList<>();

    Bids(Share share, StudyTables tables, Map<UUID, Integer> shiftsDays, BidsNight nights, Archive archive) {
        this.share = share;
        this.tables = tables;
        this.shiftsDays = shiftsDays;
        this.nights = nights;
        this.archive = archive;
        visits = share.visitLabels();
        tasks = share.taskLabels();
    }

    void write() throws IOException {
        List<Share.Person> withData = new ArrayList<>();
        for (Share.Person person : share.people()) {
            Set<String> sessions = recordings(person);
            sessions.addAll(behaviour(person));
            if (!sessions.isEmpty()) {
                withData.add(person);
                archive.described(
                        subject(person) + "/" + subject(person) + "_sessions",
                        tables.sessions(person, sessions, visits),
                        Map.of());
            }
        }
        archive.described("participants", tables.participants(withData, true), Map.of());
        describe("", "raw");
        describe(DERIVED, "derivative");
        for (Tidy table : tables.summaries()) {
            archive.described(DERIVED + table.name, table, Map.of());
        }
        archive.text("README", readme());
    }

    /** Returns the visits that got a file. */
    private Set<String> recordings(Share.Person person) throws IOException {
        Set<String> written = new LinkedHashSet<>();
        Map<String, List<Share.Recorded>> byVisit = person.recordings().stream()
                .collect(Collectors.groupingBy(Share.Recorded::visit, LinkedHashMap::new, Collectors.toList()));
        for (Map.Entry<String, List<Share.Recorded>> visit : byVisit.entrySet()) {
            String folder = folder(person, visit.getKey());
            String session = subject(person) + "_ses-" + visits.of(visit.getKey());
            List<Tidy.Row> scans = new ArrayList<>();
            int run = 0;
            for (Share.Recorded recorded : visit.getValue()) {
                String name = session + "_task-" + tasks.of(BidsNight.TASK) + "_run-" + ++run;
                LocalDateTime start = LocalDateTime.ofInstant(
                                recorded.startedAt(), ZoneId.of(person.view().timeZone()))
                        .minusDays(Objects.requireNonNull(
                                shiftsDays.get(person.view().id())));
                if (person.blinded()) {
                    nights.writeStages(recorded, folder + "beh/" + name);
                    written.add(visit.getKey());
                } else {
                    try {
                        scans.add(nights.write(recorded, folder + "eeg/", name, start));
                        written.add(visit.getKey());
                    } catch (BidsNight.Unreadable damaged) {
                        leftOut.add(name + " is left out, since its recording cannot be read.");
                    }
                }
            }
            if (!scans.isEmpty()) {
                archive.described(folder + session + "_scans", BidsNight.scans(scans), Map.of());
            }
        }
        return written;
    }

    private Set<String> behaviour(Share.Person person) throws IOException {
        Set<String> written = new LinkedHashSet<>();
        for (SittingTrials.Sat sat : person.sittings()) {
            String visit = sat.sitting().visit();
            String task = sat.task().name();
            String name = Share.stem(
                    share.subjects().of(person.code()),
                    visits.of(visit),
                    tasks.of(task),
                    sat.sitting().phase());
            archive.described(
                    folder(person, visit) + "beh/" + name + "_beh",
                    tables.trials(name, task, () -> Stream.of(Map.entry(person, sat))),
                    Map.of("TaskName", task));
            written.add(visit);
        }
        return written;
    }

    private void describe(String folder, String type) throws IOException {
        archive.json(
                folder + "dataset_description.json",
                Map.of(
                        "Name",
                        share.study().name() + (share.simulated() ? " (simulated data)" : ""),
                        "BIDSVersion",
                        VERSION,
                        "DatasetType",
                        type,
                        "GeneratedBy",
                        List.of(new TreeMap<>(Map.of("Name", "Upstate", "Version", Software.version())))));
    }

    private String readme() {
        return share.study().name() + "\n\n" + String.join("\n", share.caveats()) + "\n\n" + """
                A session is a visit of the study. Each recording's events file has its stimuli and sleep stages.
                A sham night has the same events as any other, though nothing reached the sleeper.
                beh/ has each sitting's trials, with the sitting's phase as its acq label.
                derivatives/upstate/ has the scores, the nights' measures, and participants who have no data.

                Each participant's dates are moved back by a secret number of days. Times of day are the site's own.
                Notes, reasons and typed answers are left out. Add the authors and a licence before you share this.
                """
                + leftOut.stream().map(line -> "\n" + line).collect(Collectors.joining());
    }

    private String subject(Share.Person person) {
        return "sub-" + share.subjects().of(person.code());
    }

    private String folder(Share.Person person, String visit) {
        return subject(person) + "/ses-" + visits.of(visit) + "/";
    }
}
