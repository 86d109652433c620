package org.upstate.core.inference;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.upstate.core.report.Numbers;

/** A study's participants and their numbers, under a plan's rules of who and what counts. */
final class Roster {
    /** Why a participant cannot count. It is always caught, and reported. */
    static final class Lacking extends Exception {
        private static final long serialVersionUID = 1;

        Lacking(String reason) {
            super(reason, null, false, false);
        }

        Answer.LeftOut of(Member member) {
            return new Answer.LeftOut(member.code(), member.site(), Words.capital(String.valueOf(getMessage())));
        }
    }

    final AnalysisPlan plan;
    final List<Member> members;

    private final Map<String, List<Observation>> byParticipant;

    Roster(AnalysisPlan plan, List<Member> members, List<Observation> observations) {
        this.plan = plan;
        this.members = members;
        byParticipant = observations.stream().collect(Collectors.groupingBy(Observation::participant));
    }

    void admit(Member member) throws Lacking {
        if (member.excluded() != null) {
            throw new Lacking("excluded: " + member.excluded());
        }
        if (member.withdrawn() != null && !plan.keepsWithdrawn()) {
            throw new Lacking("withdrew: " + member.withdrawn());
        }
        for (AnalysisPlan.Rule rule : plan.rules()) {
            String label = rule.variable().label();
            double value = mean(find(member, rule.variable(), List.of()), label, remark -> {});
            if (rule.least() != null && value < rule.least()) {
                throw new Lacking(label + " is " + Numbers.brief(value) + ", under " + Numbers.brief(rule.least()));
            }
            if (rule.most() != null && value > rule.most()) {
                throw new Lacking(label + " is " + Numbers.brief(value) + ", over " + Numbers.brief(rule.most()));
            }
        }
    }

    List<Observation> find(Member member, AnalysisPlan.Variable variable, Collection<String> factors) {
        return byParticipant.getOrDefault(member.code(), List.of()).stream()
                .filter(each -> variable.matches(each, factors))
                .toList();
    }

    /** The mean of those that count; {@code remarks} hears of each that is passed over while others remain. */
    double mean(List<Observation> found, String what, Consumer<String> remarks) throws Lacking {
        List<Double> values = new ArrayList<>();
        Set<String> reasons = new LinkedHashSet<>();
        for (Observation observation : found) {
            String night = observation.context().getOrDefault("night", "");
            if (plan.designRules() && observation.excluded() != null) {
                reasons.add(night + " does not meet the inclusion rules: " + observation.excluded());
            } else if (observation.value() == null) {
                reasons.add("no " + what + (night.isEmpty() ? "" : " for " + night) + ": "
                        + Objects.requireNonNullElse(observation.missing(), "it could not be measured"));
            } else {
                values.add(observation.value());
            }
        }
        if (values.isEmpty()) {
            throw new Lacking(reasons.isEmpty() ? "has no " + what : String.join("; ", reasons));
        }
        reasons.forEach(remarks);
        return values.stream().mapToDouble(value -> value).average().orElseThrow();
    }
}
