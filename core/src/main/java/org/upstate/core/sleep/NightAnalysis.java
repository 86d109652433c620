package org.upstate.core.sleep;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.signal.Hilbert;
import org.upstate.core.signal.Iir;
import org.upstate.core.signal.Welch;
import org.upstate.core.sleep.NightOutcome.Cue;
import org.upstate.core.sleep.NightOutcome.Spectrogram;
import org.upstate.core.sleep.NightOutcome.StageSpan;

/**
 * Works out a {@link NightOutcome} from a night's recording and events. It holds a few minutes of signal at a time,
 * however long the night is.
 *
 * <p>The true phase is that of the analytic signal after a zero-phase, second-order Butterworth filter of 0.5 to 2 Hz.
 */
public final class NightAnalysis {
    /** The settings, to be stored with a result. */
    public static final Map<String, String> PARAMETERS = Map.of(
            "phase", "Hilbert phase after a zero-phase second-order Butterworth filter, 0.5–2 Hz",
            "average", "zero-phase second-order Butterworth filter, 0.3–30 Hz; from 2 s before to 3 s after each cue",
            "spectrogram", "Welch's method with 4 s Hann windows, 0.5–25 Hz");

    /** The signal on either side of a stretch, in which the filters and the transform settle. */
    private static final double MARGIN_S = 30;
    /** A cue is measured only when this much signal lies on both sides of it. */
    private static final double CLEAR_S = 5;

    private static final double MIN_STRETCH_S = 240;
    private static final int BLOCK_FRAMES = 4096;
    private static final int MAX_EPOCHS = 1200;
    private static final double LOWEST_HZ = 0.5;
    private static final double HIGHEST_HZ = 25;

    private record GroupKey(
            @Nullable String condition, @Nullable Double targetDeg) {}

    private final double rateHz;
    private final List<Event> events;
    private final List<Event> stimuli;
    private final int epochFrames;
    private final int stretchFrames;
    private final int marginFrames;
    private final Welch welch;
    private final Hilbert hilbert;
    /** A margin, a stretch and a margin; NaN where there is no sample. */
    private final double[] window;

    private final Map<GroupKey, CueTally> tallies = new LinkedHashMap<>();
    private final List<Cue> cues = new ArrayList<>();
    private final List<Double> errorsDeg = new ArrayList<>();
    private final List<List<Double>> spectra = new ArrayList<>();
    private long windowStart;
    private int filled;
    private long samples;

    /** The expected duration only chooses the spectrogram's epoch. */
    NightAnalysis(double rateHz, double expectedDurationS, List<Event> events) {
        this.rateHz = rateHz;
        this.events = events.stream()
                .sorted(Comparator.comparingDouble(Event::onsetS))
                .toList();
        stimuli = this.events.stream().filter(Event::isStimulus).toList();
        double epochS = 10 * Math.max(1, Math.ceil(expectedDurationS / MAX_EPOCHS / 10));
        epochFrames = 2 * (int) Math.round(epochS * rateHz / 2);
        stretchFrames = epochFrames * (int) Math.ceil(MIN_STRETCH_S / epochS);
        marginFrames = (int) Math.round(MARGIN_S * rateHz);
        window = new double[stretchFrames + 2 * marginFrames];
        Arrays.fill(window, Double.NaN);
        windowStart = -marginFrames;
        filled = marginFrames;
        welch = new Welch(4, rateHz);
        hilbert = new Hilbert(window.length);
    }

    /** Analyses the mean of the signal's channels, less the mean of the reference's if it has any. */
    public static NightOutcome of(Recording recording, List<String> signal, List<String> reference, List<Event> events)
            throws IOException {
        if (signal.isEmpty()) {
            throw new BadInputException("The night names no channel to analyse");
        }
        Recording.Signal first = recording.signals().get(indexOf(recording, signal.get(0)));
        NightAnalysis analysis = new NightAnalysis(first.rateHz(), recording.durationS(), events);
        for (long start = 0; start < first.samples(); start += BLOCK_FRAMES) {
            double[] uv = new double[(int) Math.min(BLOCK_FRAMES, first.samples() - start)];
            addChannels(recording, signal, first, start, 1.0 / signal.size(), uv);
            addChannels(recording, reference, first, start, -1.0 / reference.size(), uv);
            for (double value : uv) {
                analysis.push(value);
            }
        }
        return analysis.finish();
    }

    private static void addChannels(
            Recording recording, List<String> labels, Recording.Signal like, long start, double weight, double[] sum)
            throws IOException {
        for (String label : labels) {
            int index = indexOf(recording, label);
            if (recording.signals().get(index).rateHz() != like.rateHz()) {
                throw new BadInputException("The channels " + label + " and " + like.label() + " differ in rate");
            }
            float[] uv = recording.read(index, start, sum.length);
            for (int i = 0; i < sum.length; i++) {
                sum[i] += weight * uv[i];
            }
        }
    }

    private static int indexOf(Recording recording, String label) {
        int index = recording.labels().indexOf(label);
        if (index < 0) {
            throw new BadInputException(
                    "The recording has no channel " + label + "; it has " + String.join(", ", recording.labels()));
        }
        return index;
    }

    /** Takes the next sample; NaN stands for one that is missing. */
    void push(double uv) {
        window[filled++] = Double.isFinite(uv) ? uv : Double.NaN;
        samples++;
        if (filled == window.length) {
            analyseStretch();
        }
    }

    /** The outcome, once every sample has been pushed. */
    NightOutcome finish() {
        while (windowStart + marginFrames < samples) {
            analyseStretch();
        }
        while (cues.size() < stimuli.size()) {
            addCue(stimuli.get(cues.size()), null);
        }
        double durationS = samples / rateHz;
        List<StageSpan> stages = EventSummaries.stages(events, durationS);
        return new NightOutcome(
                durationS,
                stages.stream()
                        .filter(StageSpan::gateOpen)
                        .mapToDouble(StageSpan::durationS)
                        .sum(),
                stages,
                new Spectrogram(epochFrames / rateHz, lowestBin() * welch.stepHz(), welch.stepHz(), spectra),
                cues,
                tallies.entrySet().stream()
                        .map(entry -> entry.getValue()
                                .summary(
                                        entry.getKey().condition(),
                                        entry.getKey().targetDeg()))
                        .toList(),
                errorsDeg.isEmpty() ? null : CueTally.phase(errorsDeg, 0.0),
                EventSummaries.timing(stimuli),
                EventSummaries.withheld(events));
    }

    private void analyseStretch() {
        int end = marginFrames + stretchFrames;
        for (int from = marginFrames; from < end && windowStart + from < samples; from += epochFrames) {
            spectra.add(decibels(welch.density(window, from, from + epochFrames)));
        }
        if (nextCuePosition() < end) {
            measureCuesBefore(end);
        }
        System.arraycopy(window, stretchFrames, window, 0, 2 * marginFrames);
        Arrays.fill(window, 2 * marginFrames, window.length, Double.NaN);
        windowStart += stretchFrames;
        filled = 2 * marginFrames;
    }

    private double nextCuePosition() {
        return cues.size() < stimuli.size()
                ? stimuli.get(cues.size()).onsetS() * rateHz - windowStart
                : Double.POSITIVE_INFINITY;
    }

    private void measureCuesBefore(int end) {
        double[] slow = filtered(0.5, 2);
        fadeEdges(slow);
        double[] quadrature = hilbert.quadrature(slow);
        double[] wide = filtered(0.3, Math.min(30, 0.45 * rateHz));
        for (double at = nextCuePosition(); at < end; at = nextCuePosition()) {
            Event cue = stimuli.get(cues.size());
            if (!isClear(at)) {
                addCue(cue, null);
                continue;
            }
            double phaseDeg = (Math.toDegrees(Math.atan2(valueAt(quadrature, at), valueAt(slow, at))) + 360) % 360;
            double[] epoch = new double[CueTally.POINTS];
            for (int i = 0; i < epoch.length; i++) {
                epoch[i] = valueAt(wide, at + (CueTally.START_S + i * CueTally.STEP_S) * rateHz);
            }
            addCue(cue, phaseDeg).measure(phaseDeg, epoch);
        }
    }

    private CueTally addCue(Event cue, @Nullable Double phaseDeg) {
        GroupKey key = new GroupKey(cue.condition(), cue.values().get(Event.TARGET_DEG));
        int next = tallies.size();
        CueTally tally = tallies.computeIfAbsent(key, unused -> new CueTally(next));
        tally.count();
        if (phaseDeg != null && key.targetDeg() != null) {
            errorsDeg.add(phaseDeg - key.targetDeg());
        }
        cues.add(new Cue(cue.onsetS(), tally.group(), phaseDeg));
        return tally;
    }

    private boolean isClear(double at) {
        int from = (int) (at - CLEAR_S * rateHz);
        return from >= 0
                && Arrays.stream(window, from, (int) (at + CLEAR_S * rateHz)).noneMatch(Double::isNaN);
    }

    /** Missing samples take the nearest earlier value, so that an amplifier's offset makes no step. */
    private double[] filtered(double lowHz, double highHz) {
        double[] values = new double[window.length];
        double held = Arrays.stream(window).filter(Double::isFinite).findFirst().orElse(0);
        for (int i = 0; i < values.length; i++) {
            held = Double.isNaN(window[i]) ? held : window[i];
            values[i] = held;
        }
        Iir.bandPass(2, lowHz, highHz, rateHz).zeroPhase(values, values.length);
        return values;
    }

    /** The transform would carry a step at the window's edge far inside it. */
    private void fadeEdges(double[] values) {
        int frames = marginFrames / 2;
        for (int i = 0; i < frames; i++) {
            double gain = 0.5 - 0.5 * Math.cos(Math.PI * i / frames);
            values[i] *= gain;
            values[values.length - 1 - i] *= gain;
        }
    }

    private static double valueAt(double[] values, double position) {
        int before = (int) position;
        return values[before] + (values[before + 1] - values[before]) * (position - before);
    }

    private int lowestBin() {
        return (int) Math.round(LOWEST_HZ / welch.stepHz());
    }

    private List<Double> decibels(double[] density) {
        List<Double> db = new ArrayList<>();
        for (int k = lowestBin(); k < density.length && k * welch.stepHz() <= HIGHEST_HZ; k++) {
            db.add(Math.round(100 * Math.log10(Math.max(density[k], 1e-6))) / 10.0);
        }
        return db;
    }
}
