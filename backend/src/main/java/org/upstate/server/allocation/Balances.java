package org.upstate.server.allocation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.design.BalanceForecast;
import org.upstate.core.design.Cell;
import org.upstate.core.design.Design;
import org.upstate.core.design.Randomiser;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** A study's allocations taken together: how even they are, and whether the seed accounts for them. */
@Service
@Transactional
public class Balances {
    private static final int MOST_SIMULATED = 2000;
    /** Keeps a simulation of many cells to a second or two. */
    private static final long SIMULATION_BUDGET = 3_000_000;

    /**
     * The balance at the viewer's sites.
     *
     * @param margins the arms, unless they are hidden, and each factor
     * @param seed null until the study is locked, except for the unblinded statistician of all its sites
     * @param reproduced whether the seed, or the uploaded list, gives every allocation again
     */
    public record Balance(
            int cells,
            List<Stratum> strata,
            List<Margin> margins,
            boolean armsHidden,
            @Nullable String seedSha256,
            @Nullable String seed,
            boolean reproduced,
            int listRows) {}

    /** How many of a stratum are randomised. */
    public record Stratum(String name, int randomised) {}

    /** The groups of the arms, or of one factor. */
    public record Margin(String name, List<Group> groups) {}

    /** A group's size, in all and in each stratum. */
    public record Group(String label, int randomised, List<Integer> byStratum) {}

    /** One participant's allocation, unblinded. */
    public record Unblinded(
            UUID participantId,
            String code,
            List<String> strata,
            Map<String, String> cell,
            @Nullable UUID replaces) {}

    private final Ledger ledger;
    private final AllocationLists lists;
    private final Designs designs;
    private final Audit audit;

    Balances(Ledger ledger, AllocationLists lists, Designs designs, Audit audit) {
        this.ledger = ledger;
        this.lists = lists;
        this.designs = designs;
        this.audit = audit;
    }

    public Balance of(Viewer viewer, UUID studyId) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        List<Map<String, String>> labels =
                Cell.all(study.design()).stream().map(Cell::labels).toList();
        List<Ledger.Entry> all = ledger.ofStudy(studyId);
        Map<String, List<Ledger.Entry>> strata = visible(viewer, studyId, all).stream()
                .collect(Collectors.groupingBy(entry -> stratumName(study, entry), TreeMap::new, Collectors.toList()));
        boolean hidden = hidesArms(viewer, study);
        List<Margin> margins = labels.stream()
                .limit(1)
                .flatMap(cell -> cell.keySet().stream())
                .filter(name -> !hidden || !name.equals(Cell.ARM))
                .map(name -> margin(name, labels, strata))
                .toList();
        Optional<String> seed = ledger.seed(studyId);
        boolean unsealed =
                study.lockedAt() != null || (study.frozenAt() != null && Allocations.seesWholeStudy(viewer, study));
        return new Balance(
                labels.size(),
                strata.entrySet().stream()
                        .map(each -> new Stratum(each.getKey(), each.getValue().size()))
                        .toList(),
                margins,
                hidden,
                seed.map(Secrets::hash).orElse(null),
                unsealed ? seed.orElse(null) : null,
                seed.isEmpty() || reproduces(study, seed.get(), all),
                lists.rows(studyId));
    }

    /** Every allocation at the viewer's sites, in the order in which they were made. */
    public List<Unblinded> export(Viewer viewer, UUID studyId) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        if (hidesArms(viewer, study)) {
            throw Refusals.forbidden();
        }
        audit.note(studyId, null, "Exported the allocations");
        List<Cell> cells = Cell.all(study.design());
        return visible(viewer, studyId, ledger.ofStudy(studyId)).stream()
                .map(entry -> new Unblinded(
                        entry.participantId(),
                        entry.code(),
                        entry.strata(),
                        cells.get(entry.cell()).labels(),
                        entry.replaces()))
                .toList();
    }

    /** Each visible participant's arms; empty while they are hidden from this viewer. */
    public Map<UUID, String> arms(Viewer viewer, UUID studyId) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        Map<UUID, String> arms = new HashMap<>();
        if (!hidesArms(viewer, study)) {
            List<String> labels = Cell.all(study.design()).stream()
                    .map(cell -> cell.labels().getOrDefault(Cell.ARM, ""))
                    .toList();
            visible(viewer, studyId, ledger.ofStudy(studyId))
                    .forEach(entry -> arms.put(entry.participantId(), labels.get(entry.cell())));
        }
        return arms;
    }

    /** Runs the scheme many times with other seeds, so it tells nothing of this study's own allocations. */
    public List<BalanceForecast> simulate(Viewer viewer, UUID studyId, int participants) {
        StudyDesign study = designs.get(viewer, Permission.WATCH, studyId);
        Design design = study.design();
        if (design.arms().isEmpty() || design.scheme().method() == Design.Method.LIST) {
            throw Refusals.conflict(
                    "Only a design with arms, allocated by blocks or by minimisation, can be simulated.");
        }
        if (participants < 1 || participants > MOST_SIMULATED) {
            throw new BadInputException("Simulate from 1 to " + MOST_SIMULATED + " participants.");
        }
        long work = (long) participants
                * Cell.all(design).size()
                * (design.factors().size() + 2)
                * (design.scheme().strata().size() + 1);
        int studies = (int) Math.max(5, Math.min(500, SIMULATION_BUDGET / work));
        return BalanceForecast.of(
                design, participants, Math.max(1, study.sites().size()), studies);
    }

    private boolean reproduces(StudyDesign study, String seed, List<Ledger.Entry> entries) {
        Randomiser randomiser = new Randomiser(study.design(), seed);
        Map<List<String>, List<Integer>> listed = new HashMap<>();
        Map<UUID, Integer> given = new HashMap<>();
        for (Ledger.Entry entry : entries) {
            int expected;
            if (entry.replaces() != null) {
                expected = given.getOrDefault(entry.replaces(), -1);
            } else {
                expected = study.design().scheme().method() == Design.Method.LIST
                        ? listed.computeIfAbsent(entry.strata(), strata -> lists.cells(study.id(), strata))
                                .get(randomiser.slot(entry.strata()))
                        : randomiser.next(entry.strata());
                randomiser.add(entry.strata(), entry.cell());
            }
            if (expected != entry.cell()) {
                return false;
            }
            given.put(entry.participantId(), entry.cell());
        }
        return true;
    }

    private static boolean hidesArms(Viewer viewer, StudyDesign study) {
        return study.blind()
                && (study.sites().isEmpty()
                        || study.sites().stream()
                                .anyMatch(site -> viewer.may(Permission.WATCH, site.id(), study.id())
                                        && !viewer.may(Permission.SEE_ARMS, site.id(), study.id())));
    }

    private static List<Ledger.Entry> visible(Viewer viewer, UUID study, List<Ledger.Entry> entries) {
        Map<UUID, Boolean> sites = new HashMap<>();
        return entries.stream()
                .filter(entry ->
                        sites.computeIfAbsent(entry.siteId(), site -> viewer.may(Permission.WATCH, site, study)))
                .toList();
    }

    private static Margin margin(
            String name, List<Map<String, String>> labels, Map<String, List<Ledger.Entry>> strata) {
        List<String> ofCell =
                labels.stream().map(cell -> cell.getOrDefault(name, "")).toList();
        List<Group> groups = new ArrayList<>();
        for (String label : ofCell.stream().distinct().toList()) {
            List<Integer> counts = strata.values().stream()
                    .map(entries -> (int) entries.stream()
                            .filter(entry -> ofCell.get(entry.cell()).equals(label))
                            .count())
                    .toList();
            groups.add(
                    new Group(label, counts.stream().mapToInt(Integer::intValue).sum(), counts));
        }
        return new Margin(name, groups);
    }

    private static String stratumName(StudyDesign study, Ledger.Entry entry) {
        return entry.strata().isEmpty()
                ? "Everyone"
                : entry.strata().stream()
                        .map(value -> study.sites().stream()
                                .filter(site -> site.id().toString().equals(value))
                                .map(StudyDesign.Recruiting::name)
                                .findFirst()
                                .orElse(value))
                        .collect(Collectors.joining(", "));
    }
}
