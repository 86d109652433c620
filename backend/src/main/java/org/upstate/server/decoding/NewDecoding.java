package org.upstate.server.decoding;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.server.web.Refusals;

/** A request for a run. What it leaves out is the study's default; {@link DecodingChoices} has the meanings. */
record NewDecoding(
        @Nullable String firstClass,
        @Nullable String secondClass,
        @Nullable String task,
        @Nullable String wakeVisit,
        @Nullable String experimentalVisit,
        @Nullable String adaptationVisit,
        @Nullable String behaviour,
        @Nullable Boolean rem,
        @Nullable Boolean removeEyes,
        @Nullable String channels,
        @Nullable Double rateHz,
        @Nullable Double wakeS,
        @Nullable Double sleepS,
        @Nullable Double leastWakeAuc,
        @Nullable Integer keptTrials,
        @Nullable Integer permutations,
        @Nullable Double leadMs) {

    DecodingChoices from(DecodingMenu menu) {
        DecodingChoices usual = menu.defaults();
        boolean inRem = requireNonNullElse(rem, usual.rem());
        return new DecodingChoices(
                        Refusals.text(requireNonNullElse(firstClass, usual.firstClass()), "first class"),
                        Refusals.text(requireNonNullElse(secondClass, usual.secondClass()), "second class"),
                        optional("task", requireNonNullElse(task, usual.task()), menu.tasks()),
                        oneOf("visit in a bed", requireNonNullElse(wakeVisit, usual.wakeVisit()), menu.visits()),
                        oneOf(
                                "visit in a bed",
                                requireNonNullElse(experimentalVisit, usual.experimentalVisit()),
                                menu.visits()),
                        optional(
                                "visit in a bed",
                                requireNonNullElse(adaptationVisit, usual.adaptationVisit()),
                                menu.visits()),
                        optional("score", requireNonNullElse(behaviour, usual.behaviour()), menu.scores()),
                        inRem,
                        requireNonNullElse(removeEyes, inRem),
                        channels == null || channels.isBlank() ? "" : Refusals.text(channels, "list of channels"),
                        requireNonNullElse(rateHz, usual.rateHz()),
                        requireNonNullElse(wakeS, usual.wakeS()),
                        requireNonNullElse(sleepS, usual.sleepS()),
                        requireNonNullElse(leastWakeAuc, usual.leastWakeAuc()),
                        requireNonNullElse(keptTrials, usual.keptTrials()),
                        requireNonNullElse(permutations, usual.permutations()),
                        requireNonNullElse(leadMs, usual.leadMs()))
                .checked();
    }

    private static String optional(String kind, String name, List<String> known) {
        return name.isEmpty() || name.equals(DecodingChoices.NONE) ? DecodingChoices.NONE : oneOf(kind, name, known);
    }

    private static String oneOf(String kind, String name, List<String> known) {
        if (!known.contains(name)) {
            throw new BadInputException("The study has no %s named '%.200s'; it has %s."
                    .formatted(
                            kind,
                            name,
                            known.isEmpty()
                                    ? "none"
                                    : String.join("; ", known.stream().limit(20).toList())));
        }
        return name;
    }
}
