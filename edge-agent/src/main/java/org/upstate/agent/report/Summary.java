package org.upstate.agent.report;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import tools.jackson.databind.json.JsonMapper;

/** A night's counts and times. */
final class Summary {
    private final Protocol protocol;
    private final Map<String, Integer> byType = new TreeMap<>();
    private final Map<String, Integer> byCondition = new TreeMap<>();
    private final Map<String, Integer> byItem = new TreeMap<>();
    private final Map<String, Integer> withheld = new TreeMap<>();
    private final Map<String, Double> stageS = new TreeMap<>();
    private final Map<String, Double> closedS = new TreeMap<>();
    private double openS;
    private double currentS;
    private double chargeMc;
    private String stopped = "n/a";

    Summary(Protocol protocol) {
        this.protocol = protocol;
    }

    void count(Event event) {
        byType.merge(event.type(), 1, Integer::sum);
        String reason = Objects.requireNonNullElse(event.reason(), "n/a");
        switch (event.type()) {
            case Event.CUE, Event.BURST -> countStimulus(event);
            case Event.WITHHELD -> withheld.merge(reason, 1, Integer::sum);
            case Event.STOP -> stopped = reason;
            default -> {}
        }
    }

    /** Counts the time for which a stage event stood. */
    void spend(Event verdict, double durationS) {
        stageS.merge(Objects.requireNonNullElse(verdict.item(), "n/a"), durationS, Double::sum);
        if (verdict.reason() == null) {
            openS += durationS;
        } else {
            closedS.merge(verdict.reason(), durationS, Double::sum);
        }
    }

    String json(double durationS, Map<String, ?> run) {
        Map<String, Object> all = new LinkedHashMap<>();
        all.put(
                "software",
                "upstate " + Objects.requireNonNullElse(getClass().getPackage().getImplementationVersion(), "dev"));
        all.put("protocol", protocol.name());
        all.put("protocol_sha256", protocol.sha256());
        all.putAll(new TreeMap<>(run));
        all.put("duration_s", rounded(durationS));
        all.put("stage_s", rounded(stageS));
        all.put("gate_open_s", rounded(openS));
        all.put("gate_closed_s", rounded(closedS));
        all.put("cues", of(Event.CUE));
        all.put("bursts", of(Event.BURST));
        all.put("by_condition", byCondition);
        all.put("by_item", byItem);
        all.put("withheld", withheld);
        all.put("current_s", rounded(currentS));
        all.put("charge_mc", rounded(chargeMc));
        all.put("spindles", of(Event.SPINDLE));
        all.put("slow_waves", of(Event.SLOW_WAVE));
        all.put("stopped", stopped);
        return JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsString(all) + "\n";
    }

    String sentence(double durationS) {
        String stimuli = of(Event.BURST) > 0 ? of(Event.BURST) + " bursts" : of(Event.CUE) + " cues";
        String outcome = String.format(
                Locale.ROOT,
                "%s: %s, %d withheld; gate open for %.1f of %.1f min",
                protocol.name(),
                stimuli,
                of(Event.WITHHELD),
                openS / 60,
                durationS / 60);
        return openS > 0
                ? outcome
                : closedS.entrySet().stream()
                        .max(Map.Entry.comparingByValue())
                        .map(most -> outcome + ", mostly closed for: " + most.getKey())
                        .orElse(outcome);
    }

    private void countStimulus(Event event) {
        if (event.condition() != null) {
            byCondition.merge(event.condition(), 1, Integer::sum);
        }
        if (event.item() != null) {
            byItem.merge(event.item(), 1, Integer::sum);
        }
        if (event.type().equals(Event.BURST)) {
            currentS += event.durationS();
            chargeMc += event.values().getOrDefault(Event.CHARGE_MC, 0.0);
        }
    }

    private int of(String type) {
        return byType.getOrDefault(type, 0);
    }

    private static Map<String, Double> rounded(Map<String, Double> values) {
        Map<String, Double> copy = new TreeMap<>(values);
        copy.replaceAll((key, value) -> rounded(value));
        return copy;
    }

    private static double rounded(double value) {
        return Math.round(value * 1000) / 1000.0;
    }
}
