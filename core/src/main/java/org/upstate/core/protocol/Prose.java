package org.upstate.core.protocol;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.upstate.core.recording.Stage;

/** A protocol in sentences, for a paper's methods. */
public final class Prose {
    private Prose() {}

    public static String of(Protocol protocol) {
        if (protocol.conditions().isEmpty()) {
            return "The EEG was recorded, and no stimulus was given.";
        }
        List<String> sentences = new ArrayList<>(List.of(gate(protocol.gate())));
        if (protocol.conditions().stream().anyMatch(condition -> condition.trigger() instanceof Condition.AtPhase)) {
            sentences.add(
                    "Slow waves were followed in " + signal(protocol.signals().eeg()) + " by "
                            + detector(protocol.slowWaves()) + "; 0° is the positive peak");
        }
        protocol.conditions().forEach(condition -> sentences.add(condition(protocol, condition)));
        Optional.ofNullable(protocol.gate().prediction()).map(Prose::prediction).ifPresent(sentences::add);
        Schedule schedule = protocol.schedule();
        if (!schedule.blocks().isEmpty()) {
            sentences.add("Blocks repeated in the order "
                    + schedule.blocks().stream()
                            .map(block -> Objects.requireNonNullElse(block.condition(), "rest") + " ("
                                    + time(block.durationS()) + ")")
                            .collect(Collectors.joining(", ")));
        }
        sentences.add("Onsets were at least " + time(schedule.spacingS()) + " apart");
        if (protocol.conditions().stream().anyMatch(condition -> !condition.givesCurrent())) {
            sentences.add(volume(protocol));
        }
        if (protocol.current() != null) {
            sentences.add(current(protocol.current()));
        }
        stop(protocol.stop()).ifPresent(sentences::add);
        return String.join(". ", sentences) + ".";
    }

    private static String gate(Gate gate) {
        if (gate.stager() == Gate.Stager.NONE) {
            return "Stimulation did not depend on the sleep stage";
        }
        String judge = switch (gate.stager()) {
            case DAG -> "the ratio of delta to alpha and gamma";
            case TECHNICIAN -> "a technician";
            default -> "Upstate's live stager";
        };
        return "Stimulation was allowed in "
                + gate.stages().stream().sorted().map(Stage::name).collect(Collectors.joining(" and "))
                + ", as judged by " + judge
                + (gate.stableForS() > 0 ? ", after " + time(gate.stableForS()) + " of such sleep" : "")
                + (gate.closesOnArousal() ? ", and paused at arousals" : "");
    }

    private static String prediction(Gate.Prediction rule) {
        return "As an experimental gate, a sound was played only if bagged trees (SHA-256 "
                + rule.sha256().substring(0, 12)
                + ") predicted reactivation from the EEG before it, with a chance "
                + (Double.isNaN(rule.threshold())
                        ? "that " + number(100 * rule.share()) + " % of their training cues had reached"
                        : "of at least " + number(100 * rule.threshold()) + " %");
    }

    private static String signal(Signals.Signal signal) {
        List<String> channels = signal.channels();
        return (channels.size() == 1
                        ? channels.get(0)
                        : (signal.firstOf() ? "the first available of " : "the mean of ") + String.join(", ", channels))
                + (signal.reference().isEmpty() ? "" : " against " + String.join(" and ", signal.reference()));
    }

    private static String detector(SlowWaves waves) {
        return switch (waves.detector()) {
            case FORECAST -> "Upstate's phase forecaster";
            case THRESHOLD ->
                "a fall through " + number(waves.threshold().levelUv()) + " µV and a delay of "
                        + time(waves.threshold().delayS());
            case TROUGH_PEAK ->
                "a trough below " + number(waves.troughPeak().troughUv()) + " µV and a rise of "
                        + number(waves.troughPeak().peakToPeakUv()) + " µV";
            case SINE_FIT -> "a sine fitted to the last " + time(waves.sineFit().windowS());
            case ECHT -> "the endpoint-corrected Hilbert transform";
            case PLL -> "a phase-locked loop";
        };
    }

    private static String condition(Protocol protocol, Condition condition) {
        long sounds = condition.items().stream().map(Sound::name).distinct().count();
        String what = condition.givesCurrent()
                ? "current began"
                : sounds == 1
                        ? "one sound was played"
                        : sounds + " sounds were played "
                                + (condition.shuffled() ? "in shuffled rounds" : "in a fixed order");
        String spindle = "a spindle at " + number(protocol.spindles().bandHz().low()) + "–"
                + number(protocol.spindles().bandHz().high()) + " Hz in "
                + signal(protocol.signals().spindles());
        String when = "once";
        if (condition.trigger() instanceof Condition.AtPhase at) {
            when = "at " + number(at.phaseDeg()) + "° of a slow wave";
        } else if (condition.trigger() instanceof Condition.DuringSpindle) {
            when = "during " + spindle;
        } else if (condition.trigger() instanceof Condition.AfterSpindle after) {
            when = time(after.delayS()) + " after the " + (after.fromStart() ? "start" : "end") + " of " + spindle;
        } else if (condition.trigger() instanceof Condition.Interval open) {
            Range every = open.intervalS();
            when = "every "
                    + (every.low() < every.high()
                            ? number(every.low()) + " to " + number(every.high()) + " s"
                            : time(every.low()))
                    + (open.pauseS() > 0 ? ", with " + time(open.pauseS()) + " between rounds" : "");
        } else if (condition.trigger() instanceof Condition.Yoked) {
            when = "at the times of an earlier night";
        }
        return "In the condition \"" + condition.name() + "\", " + what + " " + when
                + (condition.noSpindleForS() > 0
                        ? ", if there had been no spindle for " + time(condition.noSpindleForS())
                        : "")
                + (Double.isFinite(condition.spindleWithinS())
                        ? ", within " + time(condition.spindleWithinS()) + " of a spindle"
                        : "");
    }

    private static String volume(Protocol protocol) {
        Volume volume = protocol.volume();
        DoubleSummaryStatistics levels = protocol.conditions().stream()
                .flatMap(condition -> condition.items().stream())
                .mapToDouble(volume::startDb)
                .summaryStatistics();
        return "Sounds were set to " + number(levels.getMin())
                + (levels.getMax() > levels.getMin() ? " to " + number(levels.getMax()) : "") + " dB(A)"
                + (volume.aboveThresholdDb() != 0
                        ? ", or " + number(volume.aboveThresholdDb())
                                + " dB above the hearing threshold where that was measured"
                        : "")
                + (Double.isNaN(volume.backgroundDb())
                        ? ""
                        : ", over " + number(volume.backgroundDb()) + " dB(A) of white noise")
                + (volume.adaptation() == null ? "" : ", and adapted to the sleeper's response");
    }

    private static String current(Current current) {
        String shape = current.shape() instanceof Current.Alternating sine
                ? sine.cycles() + " cycles at "
                        + (Double.isNaN(sine.frequencyHz())
                                ? "the slow wave's frequency"
                                : number(sine.frequencyHz()) + " Hz")
                : "direct for " + time(((Current.Direct) current.shape()).durationS());
        return "Current was " + shape + ", with a peak of " + number(current.peakMa()) + " mA ("
                + number(current.shamPeakMa()) + " mA under sham), from " + String.join(" and ", current.anodes())
                + " to " + String.join(" and ", current.cathodes());
    }

    private static Optional<String> stop(Stop stop) {
        List<String> ends = new ArrayList<>();
        if (Double.isFinite(stop.afterS())) {
            ends.add(time(stop.afterS()) + " after the first stimulus");
        }
        if (stop.stimuli() < Integer.MAX_VALUE) {
            ends.add("after " + stop.stimuli() + " stimuli");
        }
        if (stop.arousals() < Integer.MAX_VALUE) {
            ends.add("after " + stop.arousals() + " arousals");
        }
        if (Double.isFinite(stop.currentS())) {
            ends.add("after " + time(stop.currentS()) + " of current");
        }
        if (Double.isFinite(stop.chargeMc())) {
            ends.add("after " + number(stop.chargeMc()) + " mC");
        }
        if (stop.suppression() != null) {
            ends.add("once bursts suppressed slow waves");
        }
        return ends.isEmpty() ? Optional.empty() : Optional.of("Stimulation ended " + String.join(" or ", ends));
    }

    private static String time(double seconds) {
        return seconds >= 60 && seconds % 60 == 0 ? number(seconds / 60) + " min" : number(seconds) + " s";
    }

    private static String number(double value) {
        return Unit.NONE.format(value);
    }
}
