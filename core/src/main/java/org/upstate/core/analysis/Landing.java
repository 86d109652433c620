package org.upstate.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Figure.Axis;
import org.upstate.core.report.Figure.Kind;
import org.upstate.core.report.Figure.Series;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;
import org.upstate.core.signal.CircularMean;

/** Where each stimulus fell: its stage, its phase, and what the sleeper was doing. Sham is measured in the same way. */
final class Landing {
    static final double BEFORE_S = 2.5;

    private static final double AROUSAL_WITHIN_S = 5;
    /** A phase is measured only with this much signal on both sides. */
    private static final double CLEAR_S = 5;

    /** A yes is 1 and a no is 0. NaN is what the signal cannot tell. */
    private record Landed(
            Event event,
            double phaseDeg,
            double onSlowWave,
            double spindleBefore,
            double spindleAfter,
            double arousalAfter) {
        double targetDeg() {
            return event.values().getOrDefault(Event.TARGET_DEG, Double.NaN);
        }
    }

    private final Trace main;
    private final Night night;
    private final Waves waves;
    private final List<Double> arousalsS;
    private final Findings.Part part;

    /** @param main with no burst blanked */
    Landing(Trace main, Waves waves, List<Double> arousalsS, Findings findings) {
        this.main = main;
        this.waves = waves;
        this.arousalsS = arousalsS;
        night = main.night;
        part = findings.ofEeg(Section.LANDING);
    }

    /** What the hypnogram and the events say without the EEG. */
    static void ofRecords(Night night, Findings findings) {
        Findings.Part part = findings.ofRecords(Section.LANDING);
        Map<String, List<Event>> groups = night.stimuli.stream()
                .collect(Collectors.groupingBy(Night::conditionOf, TreeMap::new, Collectors.toList()));
        counts(night, null, night.stimuli, part);
        int count = (int) Math.max(1, Math.min(96, night.durationS() / 60));
        double halfS = night.durationS() / count / 2;
        List<Series> bars = new ArrayList<>();
        groups.forEach((condition, stimuli) -> {
            counts(night, condition, stimuli, part);
            bars.add(Series.of(
                    condition,
                    Arrays.stream(night.parts(count))
                            .map(middleS ->
                                    Values.count(stimuli, Event::onsetS, middleS - halfS, middleS + halfS) * 30 / halfS)
                            .toArray()));
        });
        part.plot(
                        "stimuli",
                        "Stimuli through the night",
                        "On a sham night these are the moments at which they would have been given.")
                .draw(Kind.BARS, night.axis(night.parts(count)), Axis.of("Rate", "/min"), bars);
    }

    private static void counts(Night night, @Nullable String condition, List<Event> stimuli, Findings.Part part) {
        String stages = night.options.targetStages().stream().map(Stage::name).collect(Collectors.joining(" or "));
        List<Event> scored = stimuli.stream()
                .filter(event -> night.hypnogram.stageAt(event.onsetS()) != null)
                .toList();
        part.measure("stimuli", "Stimuli", "", condition, stimuli.size());
        part.measure("stimuli_unscored", "In unscored time", "", condition, stimuli.size() - scored.size());
        part.measure(
                "in_target_stages_percent",
                "In " + stages + ", of those scored",
                "%",
                condition,
                Values.percent(scored, event -> Locks.isOnTarget(night, event.onsetS())));
    }

    void write() {
        Trace.Analytic slow = main.slow();
        List<Landed> all =
                night.stimuli.stream().map(event -> land(event, slow)).toList();
        if (Values.percent(night.stimuli, this::isSwamped) > 50) {
            part.notice(
                    "The current's artefact hides the EEG during most bursts, so their phase cannot be measured. Judge the timing on sham nights.");
        }
        summarise(null, all);
        all.stream()
                .collect(Collectors.groupingBy(one -> Night.conditionOf(one.event), TreeMap::new, Collectors.toList()))
                .forEach(this::summarise);
        List<Landed> anyMoment = Arrays.stream(Values.steps(0, night.durationS(), 1))
                .filter(timeS -> Locks.isOnTarget(night, timeS))
                .mapToObj(timeS -> land(Event.at(Event.CUE, timeS, null, null), slow))
                .toList();
        shares("chance_", "Any moment in those stages: ", null, anyMoment);
        part.table(
                "each-stimulus",
                "Each stimulus",
                List.of(
                        "Onset (s)",
                        "Condition",
                        "Item",
                        "Stage",
                        "Target (°)",
                        "Phase (°)",
                        "On a slow wave",
                        "Spindle in 2.5 s before",
                        "Spindle in 2 s after",
                        "Arousal in 5 s after"),
                all.stream().map(this::row).toList());
    }

    private boolean isSwamped(Event event) {
        return event.type().equals(Event.BURST) && !main.isClean(event.onsetS(), event.onsetS() + 1);
    }

    private Landed land(Event event, Trace.Analytic slow) {
        double atS = event.onsetS();
        boolean clear = night.covers(main.present, atS - CLEAR_S, atS + CLEAR_S);
        boolean scored = night.hypnogram.stageAt(atS) != null;
        // An arousal's onset is known to half a second.
        boolean aroused = Values.count(arousalsS, Double::doubleValue, atS - 0.5, atS + AROUSAL_WITHIN_S) > 0;
        return new Landed(
                event,
                clear && !isSwamped(event) ? slow.phaseDeg(atS) : Double.NaN,
                answer(scored && main.isClean(atS - 1, atS + 1), waves.slowWaveAt(atS) != null),
                answer(scored && main.isClean(atS - BEFORE_S, atS), waves.hasSpindle(atS - BEFORE_S, atS)),
                answer(scored && main.isClean(atS, atS + 2.5), waves.spindlesStarting(atS, atS + 2) > 0),
                answer(scored && clear && !isSwamped(event), aroused));
    }

    private static double answer(boolean known, boolean yes) {
        return known ? (yes ? 1 : 0) : Double.NaN;
    }

    private void summarise(@Nullable String condition, List<Landed> some) {
        double[] phasesDeg = finite(some, Landed::phaseDeg);
        double[] errorsDeg = finite(some, one -> one.phaseDeg - one.targetDeg());
        CircularMean phase = mean(phasesDeg);
        CircularMean error = mean(errorsDeg);
        part.measure("phase_measured", "With a measured phase", "", condition, phasesDeg.length);
        // Conditions may aim at opposite phases, so only their errors are pooled.
        if (condition != null) {
            part.measure("phase_mean", "Mean phase", "°", condition, (phase.directionDeg() + 360) % 360);
            part.measure("phase_vector_length", "Vector length", "", condition, phase.length());
            part.measure("phase_sd", "Circular SD", "°", condition, phase.sdDeg());
            part.measure("rayleigh_p", "Rayleigh test, p", "", condition, phase.rayleighP(phasesDeg.length));
            double targetDeg = (mean(finite(some, Landed::targetDeg)).directionDeg() + 360) % 360;
            WaveReport.rose(
                    part.plot(
                                    "phase-" + condition,
                                    "True phase at each stimulus: " + condition,
                                    phasesDeg.length + " stimuli, on " + main.label + ". A petal's area is its share"
                                            + (Double.isNaN(targetDeg) ? "." : ", and the dashed line is the target.")
                                            + " A heard cue's own response spreads back into its phase.")
                            .marking(targetDeg),
                    "Stimuli",
                    phasesDeg);
        }
        if (finite(some, Landed::targetDeg).length > 0) {
            part.measure("phase_bias", "Mean lateness against the target", "°", condition, error.directionDeg());
            part.measure("phase_error_sd", "Error from the target, circular SD", "°", condition, error.sdDeg());
            part.measure(
                    "within_45_percent",
                    "Within 45° of the target",
                    "%",
                    condition,
                    Values.percent(
                            Arrays.stream(errorsDeg).boxed().toList(),
                            errorDeg -> Math.abs(CircularMean.wrapDeg(errorDeg)) <= 45));
            part.measure("v_test_u", "V test towards the target, u", "", condition, error.vTestU(errorsDeg.length, 0));
            part.measure("v_test_p", "V test towards the target, p", "", condition, error.vTestP(errorsDeg.length, 0));
        }
        shares("", "", condition, some);
    }

    private void shares(String prefix, String lead, @Nullable String condition, List<Landed> some) {
        boolean plain = lead.isEmpty();
        part.measure(
                prefix + "on_slow_wave_percent",
                lead + (plain ? "On" : "on") + " a slow wave",
                "%",
                condition,
                100 * Values.mean(some, Landed::onSlowWave));
        part.measure(
                prefix + "spindle_before_percent",
                lead + (plain ? "A" : "a") + " spindle in the 2.5 s before",
                "%",
                condition,
                100 * Values.mean(some, Landed::spindleBefore));
        part.measure(
                prefix + "arousal_after_percent",
                lead + (plain ? "An" : "an") + " arousal in the 5 s after",
                "%",
                condition,
                100 * Values.mean(some, Landed::arousalAfter));
    }

    private static double[] finite(List<Landed> some, ToDoubleFunction<Landed> value) {
        return some.stream().mapToDouble(value).filter(Double::isFinite).toArray();
    }

    private static CircularMean mean(double[] anglesDeg) {
        return anglesDeg.length == 0 ? new CircularMean(Double.NaN, Double.NaN) : CircularMean.of(anglesDeg);
    }

    private List<String> row(Landed one) {
        Event event = one.event;
        return List.of(
                Numbers.text(event.onsetS(), 3),
                Night.conditionOf(event),
                Objects.requireNonNullElse(event.item(), Numbers.MISSING),
                Objects.toString(night.hypnogram.stageAt(event.onsetS()), Numbers.MISSING),
                Numbers.text(one.targetDeg(), 1),
                Numbers.text(one.phaseDeg, 1),
                Numbers.text(one.onSlowWave, 0),
                Numbers.text(one.spindleBefore, 0),
                Numbers.text(one.spindleAfter, 0),
                Numbers.text(one.arousalAfter, 0));
    }
}
