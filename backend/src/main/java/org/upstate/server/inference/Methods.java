package org.upstate.server.inference;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Design;
import org.upstate.core.inference.AnalysisPlan;
import org.upstate.core.inference.Member;
import org.upstate.core.protocol.Prose;
import org.upstate.core.protocol.Unit;
import org.upstate.core.stats.Correction;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.analysis.NightProtocols;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.task.TaskResults;
import org.upstate.server.web.Software;

/** Writes a study's methods from its records: the design, what each night really ran, how it was analysed, and the plan. */
@Service
@Transactional
class Methods {
    private final StudyData data;
    private final Plans plans;
    private final Sessions sessions;
    private final NightProtocols protocols;
    private final StoredReports reports;

    Methods(StudyData data, Plans plans, Sessions sessions, NightProtocols protocols, StoredReports reports) {
        this.data = data;
        this.plans = plans;
        this.sessions = sessions;
        this.protocols = protocols;
        this.reports = reports;
    }

    /** A paragraph each. None says which night had which arm. */
    List<String> of(Viewer viewer, UUID study) {
        StudyData.Snapshot snapshot = data.of(viewer, study);
        List<SessionView> nights = snapshot.nights().stream()
                .map(night -> sessions.get(viewer, Permission.WATCH, night.session()))
                .toList();
        List<String> paragraphs = new ArrayList<>(List.of(design(snapshot)));
        if (nights.stream().anyMatch(SessionView::simulated)) {
            paragraphs.add(
                    0,
                    "Simulated data: "
                            + nights.stream().filter(SessionView::simulated).count() + " of the " + nights.size()
                            + " nights come from the simulated sleeper, not from a person.");
        }
        Map<String, String> byHash = new HashMap<>();
        Map<String, List<SessionView>> byProse = nights.stream()
                .collect(Collectors.groupingBy(
                        night -> byHash.computeIfAbsent(
                                night.protocolSha256(),
                                hash -> protocols
                                        .of(night.id())
                                        .map(Prose::of)
                                        .orElse(
                                                "It was changed at the bedside, so its text is only in the night's own folder.")),
                        LinkedHashMap::new,
                        Collectors.toList()));
        byProse.forEach((prose, same) -> {
            List<String> hashes =
                    same.stream().map(SessionView::protocolSha256).distinct().toList();
            paragraphs.add(count(same.size(), "night") + " ran the protocol "
                    + same.get(0).protocol()
                    + (hashes.size() == 1
                            ? " (SHA-256 %.12s). ".formatted(hashes.get(0))
                            : " (in " + hashes.size() + " variants with the same description). ")
                    + prose);
        });
        analysis(nights).ifPresent(paragraphs::add);
        paragraphs.add(
                statistics(plans.get(viewer, study, null), snapshot.study().design()));
        return paragraphs;
    }

    private static String design(StudyData.Snapshot snapshot) {
        Design design = snapshot.study().design();
        Design.Scheme scheme = design.scheme();
        String who = count(snapshot.members().size(), "participant") + " took part at "
                + count(snapshot.members().stream().map(Member::site).distinct().count(), "site") + ".";
        if (design.arms().size() < 2 && design.factors().isEmpty()) {
            return who;
        }
        String how = switch (scheme.method()) {
            case BLOCKS -> "permuted blocks";
            case MINIMISATION -> "minimisation";
            case LIST -> "a list made beforehand";
        };
        String arms = design.arms().stream()
                .map(arm -> arm.name() + (arm.sham() && !arm.name().equalsIgnoreCase("sham") ? " (sham)" : ""))
                .collect(Collectors.joining(design.armOrder() == Design.Order.ONE ? " or " : " and "));
        return who
                + (design.arms().size() < 2
                        ? ""
                        : " Each had " + arms
                                + (design.armOrder() == Design.Order.ONE ? "." : ", in counterbalanced order."))
                + " Allocation was by " + how
                + (scheme.strata().isEmpty() ? "" : ", balanced within " + String.join(" and ", scheme.strata()))
                + (design.factors().isEmpty()
                        ? ""
                        : ", and also counterbalanced "
                                + design.factors().stream()
                                        .map(Design.Factor::name)
                                        .collect(Collectors.joining("; ")))
                + "."
                + (design.blinded() ? " The arms were hidden from the staff until the study was locked." : "")
                + (design.arms().stream().anyMatch(Design.Arm::sham)
                        ? " A sham night took the same decisions and withheld the stimuli."
                        : "");
    }

    private Optional<String> analysis(List<SessionView> nights) {
        Map<String, Map<String, Integer>> used = new LinkedHashMap<>();
        for (SessionView night : nights) {
            reports.parameters(night.id())
                    .forEach((name, text) -> used.computeIfAbsent(name, any -> new LinkedHashMap<>())
                            .merge(text.replaceFirst("\\.$", ""), 1, Integer::sum));
        }
        used.remove("Channels");
        return used.isEmpty()
                ? Optional.empty()
                : Optional.of("Nights were analysed with Upstate " + Software.version() + ". "
                        + used.entrySet().stream()
                                .map(each -> each.getKey() + ": "
                                        + each.getValue().entrySet().stream()
                                                .map(way -> way.getKey()
                                                        + (each.getValue().size() > 1
                                                                ? " (" + count(way.getValue(), "night") + ")"
                                                                : ""))
                                                .collect(Collectors.joining("; or "))
                                        + ".")
                                .collect(Collectors.joining(" ")));
    }

    private static String statistics(Plans.PlanVersion planned, Design design) {
        AnalysisPlan plan = planned.plan();
        if (planned.version() == 0) {
            return "The study has no analysis plan.";
        }
        List<String> rules = new ArrayList<>();
        if (plan.designRules()) {
            design.inclusion()
                    .forEach(rule -> rules.add("a night needed at least " + Unit.NONE.format(rule.least()) + " "
                            + new TaskResults.RuleCheck(rule.measure(), null, rule.least()).words()));
        }
        plan.rules()
                .forEach(rule -> rules.add(rule.variable().label() + " had to be"
                        + (rule.least() == null ? "" : " at least " + Unit.NONE.format(rule.least()))
                        + (rule.least() == null || rule.most() == null ? "" : " and")
                        + (rule.most() == null ? "" : " at most " + Unit.NONE.format(rule.most()))));
        rules.add("participants who withdrew were " + (plan.keepsWithdrawn() ? "kept" : "left out"));
        return "Statistics follow version " + planned.version() + " of the analysis plan, which was saved "
                + (planned.sighted()
                        ? "when its author could already see results"
                        : "before its author could see any unblinded result")
                + ". To count, " + String.join("; ", rules)
                + ". A participant who lacks a value was left out of that test alone."
                + (plan.correction() == Correction.NONE
                        ? " No correction was made for the number of tests."
                        : " The main p values, and each set of pairwise ones, were adjusted by "
                                + (plan.correction() == Correction.FDR ? "Benjamini and Hochberg's" : "Bonferroni's")
                                + " method.")
                + (plan.eeg().isEmpty() ? "" : " The EEG was compared by two-sided cluster permutation tests.");
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
