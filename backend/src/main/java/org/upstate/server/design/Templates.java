package org.upstate.server.design;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Design;
import org.upstate.core.design.Design.Answer;
import org.upstate.core.design.Design.Arm;
import org.upstate.core.design.Design.Criterion;
import org.upstate.core.design.Design.Factor;
import org.upstate.core.design.Design.InclusionRule;
import org.upstate.core.design.Design.Level;
import org.upstate.core.design.Design.Measure;
import org.upstate.core.design.Design.Scheme;
import org.upstate.core.design.Design.Visit;

/** The designs that a study can start from. docs/coordinator.md says which of their values are ours. */
final class Templates {
    /** A design, and the presets that are published with it. */
    record StudyTemplate(String name, String title, String summary, List<String> protocols, Design design) {}

    private static final String RECORD = "record-only";
    private static final String TDCS = "jones-2018-tdcs";
    private static final int NIGHT_MINUTES = 660;
    private static final List<Criterion> HEALTHY = List.of(
            new Criterion("Age in years", Answer.NUMBER, 18.0, 40.0),
            new Criterion("Has a sleep, neurological or psychiatric disorder", Answer.NO, null, null),
            new Criterion("Takes medication that affects sleep", Answer.NO, null, null));
    private static final Criterion HEARING = new Criterion("Has normal hearing", Answer.YES, null, null);

    static final List<StudyTemplate> ALL = List.of(shimizu(), antony(), nicolas(), jones(), sequence());

    private Templates() {}

    static StudyTemplate named(String name) {
        return ALL.stream()
                .filter(template -> template.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("There is no template " + name + "; allowed: "
                        + ALL.stream().map(StudyTemplate::name).collect(Collectors.joining(", ")) + "."));
    }

    private static StudyTemplate shimizu() {
        String name = "shimizu-2018";
        return new StudyTemplate(
                name,
                "Cues at the down-to-up transition",
                "Shimizu et al. 2018. Cued against control, between subjects and blinded, over two naps.",
                List.of(name, "shimizu-2018-awake", RECORD),
                new Design(
                        true,
                        List.of(new Arm("cued", name, false), new Arm("control", name, true)),
                        Design.Order.ONE,
                        List.of(
                                plain("interference", Design.Order.ONE, "none", "auditory", "visual"),
                                plain("first memory test", Design.Order.ONE, "A", "B")),
                        Scheme.DEFAULT,
                        List.of(
                                desk("Screening", null, 0, 0, 10),
                                awake("Training 1", 0, RECORD, "Screening", 1, 7, 0, 10, 120),
                                bed("Nap 1", 1, "Training 1", 0, 0, 0, 12, 300),
                                awake("Training 2", 0, RECORD, "Nap 1", 1, 1, 0, 10, 120),
                                bed("Nap 2", 2, "Training 2", 0, 0, 0, 12, 300),
                                desk("Final test", "Nap 2", 1, 1, 14)),
                        TemplateTasks.shimizu(),
                        healthyAnd(HEARING),
                        List.of(
                                new InclusionRule(Measure.SLEEP_MINUTES, 30),
                                new InclusionRule(Measure.N2_N3_MINUTES, 15),
                                stimuli(1))));
    }

    private static StudyTemplate antony() {
        String name = "antony-2018";
        return new StudyTemplate(
                name,
                "Cues and the spindle refractory period",
                "Antony et al. 2018. Early against late cues, within one nap.",
                List.of(name, "antony-2018-open-loop"),
                new Design(
                        false,
                        List.of(new Arm("cued", name, false)),
                        Design.Order.ONE,
                        List.of(),
                        Scheme.DEFAULT,
                        List.of(bed("Nap", 1, null, 0, 0, 0, 12, 300)),
                        TemplateTasks.antony(),
                        healthyAnd(HEARING),
                        List.of(new InclusionRule(Measure.CUE_ROUNDS, 0.5))));
    }

    private static StudyTemplate nicolas() {
        String name = "nicolas-2024";
        List<String> sounds = List.of("low", "noise", "high");
        List<Level> cued = sounds.stream()
                .flatMap(up -> sounds.stream()
                        .filter(down -> !down.equals(up))
                        .map(down -> new Level(
                                up + " up, " + down + " down",
                                List.of("conditions.up.items=[" + up + "]", "conditions.down.items=[" + down + "]"))))
                .toList();
        return new StudyTemplate(
                name,
                "Up-state against down-state cues",
                "Nicolas et al. 2024. Sequence × sound × condition within one night, after a habituation night.",
                List.of(name, RECORD),
                new Design(
                        false,
                        List.of(new Arm("cued", name, false)),
                        Design.Order.ONE,
                        List.of(
                                new Factor("sounds", Design.Order.ONE, cued),
                                plain(
                                        "sequences of low, noise, high",
                                        Design.Order.ONE,
                                        "ABC",
                                        "ACB",
                                        "BAC",
                                        "BCA",
                                        "CAB",
                                        "CBA")),
                        new Scheme(Design.Method.MINIMISATION, List.of(1), List.of(Scheme.SITE, "sex"), 0.8, false),
                        List.of(
                                firstNight("Habituation night", RECORD),
                                bed("Experimental night", 1, "Habituation night", 5, 9, 0, 20, 780)),
                        TemplateTasks.nicolas(),
                        healthyAnd(HEARING),
                        List.of(stimuli(1))));
    }

    private static StudyTemplate jones() {
        String name = "jones-2018";
        return new StudyTemplate(
                name,
                "Closed-loop tACS",
                "Jones et al. 2018. A blinded crossover of verum and sham, in four orders with the image sets.",
                List.of(name, TDCS, RECORD),
                new Design(
                        true,
                        List.of(new Arm("verum", name, false), new Arm("sham", name, true)),
                        Design.Order.ALL_ORDERS,
                        List.of(plain("images", Design.Order.ALL_ORDERS, "objects", "people")),
                        Scheme.DEFAULT,
                        List.of(
                                desk("Orientation", null, 0, 0, 10),
                                new Visit(
                                        "Acclimation night",
                                        true,
                                        0,
                                        RECORD,
                                        "Orientation",
                                        1,
                                        14,
                                        0,
                                        LocalTime.of(21, 0),
                                        NIGHT_MINUTES),
                                awake("Training 1", 1, TDCS, "Acclimation night", 1, 7, 0, 19, 120),
                                bed("Night 1", 1, "Training 1", 0, 0, 0, 21, NIGHT_MINUTES),
                                desk("Follow-up 1", "Night 1", 1, 1, 19),
                                awake("Training 2", 2, TDCS, "Night 1", 4, 10, 4, 19, 120),
                                bed("Night 2", 2, "Training 2", 0, 0, 0, 21, NIGHT_MINUTES),
                                desk("Follow-up 2", "Night 2", 1, 1, 19)),
                        TemplateTasks.jones(),
                        healthyAnd(new Criterion(
                                "Has had a seizure, or has an implant or metal in the head", Answer.NO, null, null)),
                        List.of(stimuli(1))));
    }

    private static StudyTemplate sequence() {
        String name = "sequence-tmr";
        List<Level> cued = new ArrayList<>();
        for (String sequence : List.of("A 121423413243", "B 243231423141")) {
            for (List<String> tones : List.of(List.of("c4", "d4", "e4", "f4"), List.of("a5", "b5", "c-sharp5", "d5"))) {
                List<String> items = sequence.substring(2)
                        .chars()
                        .mapToObj(key -> tones.get(key - '1'))
                        .toList();
                cued.add(new Level(
                        sequence.charAt(0) + " on " + (tones.contains("c4") ? "low" : "high") + " tones",
                        List.of("conditions.cued.items=" + items)));
            }
        }
        return new StudyTemplate(
                name,
                "Reactivating a motor sequence",
                "The Cardiff design. The same tones before and after learning, with follow-ups to eight weeks.",
                List.of(name, "sequence-tmr-jittered", "sequence-tmr-rem", RECORD),
                new Design(
                        false,
                        List.of(new Arm("cued", name, false)),
                        Design.Order.ONE,
                        List.of(
                                new Factor("cued sequence", Design.Order.ONE, cued),
                                plain("first sequence", Design.Order.ONE, "A", "B")),
                        Scheme.DEFAULT,
                        List.of(
                                bed("Adaptation night", 1, null, 0, 0, 0, 21, NIGHT_MINUTES),
                                awake("Evening practice", 0, RECORD, "Adaptation night", 1, 7, 0, 18, 180),
                                bed("Experimental night", 2, "Evening practice", 0, 0, 0, 21, 780),
                                desk("After 24 hours", "Experimental night", 1, 1, 19),
                                desk("After 10 days", "Experimental night", 9, 11, 10),
                                desk("After 6 to 8 weeks", "Experimental night", 42, 56, 10)),
                        TemplateTasks.sequence(),
                        healthyAnd(HEARING),
                        List.of(new InclusionRule(Measure.CUE_ROUNDS, 1))));
    }

    private static Factor plain(String name, Design.Order order, String... levels) {
        return new Factor(
                name,
                order,
                Stream.of(levels).map(level -> new Level(level, List.of())).toList());
    }

    private static Visit desk(String name, @Nullable String after, int earliest, int latest, int hour) {
        return new Visit(name, false, 0, null, after, earliest, latest, 0, LocalTime.of(hour, 0), 60);
    }

    private static Visit firstNight(String name, String protocol) {
        return new Visit(name, true, 0, protocol, null, 0, 0, 0, LocalTime.of(21, 0), NIGHT_MINUTES);
    }

    private static Visit bed(
            String name,
            int period,
            @Nullable String after,
            int earliest,
            int latest,
            int washout,
            int hour,
            int minutes) {
        return new Visit(name, true, period, null, after, earliest, latest, washout, LocalTime.of(hour, 0), minutes);
    }

    /** Waking EEG, or waking stimulation in the arm of the night that follows. */
    private static Visit awake(
            String name,
            int period,
            String protocol,
            String after,
            int earliest,
            int latest,
            int washout,
            int hour,
            int minutes) {
        return new Visit(
                name, true, period, protocol, after, earliest, latest, washout, LocalTime.of(hour, 0), minutes);
    }

    private static InclusionRule stimuli(int least) {
        return new InclusionRule(Measure.STIMULI, least);
    }

    private static List<Criterion> healthyAnd(Criterion more) {
        return Stream.concat(HEALTHY.stream(), Stream.of(more)).toList();
    }
}
