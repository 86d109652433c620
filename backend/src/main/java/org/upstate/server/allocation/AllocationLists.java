package org.upstate.server.allocation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Cell;
import org.upstate.core.design.Design;
import org.upstate.core.link.Link;
import org.upstate.core.table.Table;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** Allocation lists that were made elsewhere. Whoever uploads one knows it, so that is the unblinded statistician. */
@Service
@Transactional
public class AllocationLists {
    /** One stratum's cells, in order. */
    record Stratum(List<String> strata, List<Integer> cells) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Ledger ledger;

    AllocationLists(JdbcClient sql, Designs designs, Ledger ledger) {
        this.sql = sql;
        this.designs = designs;
        this.ledger = ledger;
    }

    /** Takes a table with a column for each stratum, the arm and each factor. It may extend an earlier list. */
    public int upload(Viewer viewer, UUID studyId, String fileName, byte[] file) {
        StudyDesign study = designs.getAlone(viewer, Permission.SEE_ARMS, studyId);
        if (!Allocations.seesWholeStudy(viewer, study)) {
            throw Refusals.forbidden();
        }
        if (study.design().scheme().method() != Design.Method.LIST
                || study.design().arms().isEmpty()) {
            throw Refusals.conflict("This study's design does not allocate from a list.");
        }
        Map<List<String>, List<Integer>> list = read(study, fileName, file);
        Map<List<String>, Integer> used = new HashMap<>();
        for (Ledger.Entry entry : ledger.ofStudy(studyId)) {
            if (entry.replaces() == null) {
                int slot = used.merge(entry.strata(), 1, Integer::sum) - 1;
                List<Integer> cells = list.getOrDefault(entry.strata(), List.of());
                if (slot >= cells.size() || cells.get(slot) != entry.cell()) {
                    throw Refusals.conflict(
                            "The new list differs in a row that " + entry.code() + " was already given.");
                }
            }
        }
        String json = Link.encode(list.entrySet().stream()
                .map(each -> new Stratum(each.getKey(), each.getValue()))
                .toList());
        sql.sql("""
                        insert into allocation_list values (?, ?, ?::jsonb)
                        on conflict (study_id) do update set sha256 = excluded.sha256, cells = excluded.cells""").params(studyId, Secrets.hash(json), json).update();
        ledger.freeze(studyId);
        return list.values().stream().mapToInt(List::size).sum();
    }

    /** The stratum's cells; none before a list is uploaded. */
    List<Integer> cells(UUID study, List<String> strata) {
        return stored(study)
                .filter(stratum -> stratum.strata().equals(strata))
                .findFirst()
                .map(Stratum::cells)
                .orElse(List.of());
    }

    int rows(UUID study) {
        return stored(study).mapToInt(stratum -> stratum.cells().size()).sum();
    }

    private Stream<Stratum> stored(UUID study) {
        return sql
                .sql("select cells from allocation_list where study_id = ?")
                .param(study)
                .query(String.class)
                .optional()
                .stream()
                .flatMap(json -> Arrays.stream(Link.decode(json, Stratum[].class)));
    }

    private static Map<List<String>, List<Integer>> read(StudyDesign study, String fileName, byte[] file) {
        List<Map<String, String>> labels =
                Cell.all(study.design()).stream().map(Cell::labels).toList();
        List<String> names = List.copyOf(labels.get(0).keySet());
        List<List<String>> keys = labels.stream()
                .map(cell -> cell.values().stream().map(AllocationLists::key).toList())
                .toList();
        List<String> strata = study.design().scheme().strata();
        Map<List<String>, List<Integer>> list = new LinkedHashMap<>();
        for (Table.Row row : Table.decode(
                        fileName,
                        file,
                        Stream.concat(strata.stream(), names.stream()).toArray(String[]::new))
                .rows()) {
            for (String name : names) {
                if (labels.stream()
                        .noneMatch(cell -> key(cell.getOrDefault(name, "")).equals(key(row.text(name))))) {
                    throw row.mistake(name + " \"" + row.text(name) + "\" is not one of: "
                            + String.join(
                                    "; ",
                                    labels.stream()
                                            .map(cell -> cell.getOrDefault(name, ""))
                                            .distinct()
                                            .toList()));
                }
            }
            list.computeIfAbsent(
                            strata.stream()
                                    .map(name -> stratum(study, name, row))
                                    .toList(),
                            key -> new ArrayList<>())
                    .add(keys.indexOf(
                            names.stream().map(name -> key(row.text(name))).toList()));
        }
        if (list.isEmpty()) {
            throw new BadInputException(fileName + ": has a header but no rows");
        }
        return list;
    }

    private static String stratum(StudyDesign study, String name, Table.Row row) {
        String value = row.text(name);
        if (!name.equalsIgnoreCase(Design.Scheme.SITE)) {
            return Participants.tidy(Map.of(name, value)).values().iterator().next();
        }
        return study.site(value)
                .orElseThrow(() -> row.mistake("the site \"" + value + "\" does not run this study"))
                .id()
                .toString();
    }

    private static String key(String label) {
        return label.toLowerCase(Locale.ROOT).replaceAll("\\s*(->|→|>)\\s*", ">");
    }
}
