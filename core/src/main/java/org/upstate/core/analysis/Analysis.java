package org.upstate.core.analysis;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Section;
import org.upstate.core.sleep.NightAnalysis;

/**
 * Analyses a night. The same inputs give the same result, however many cores there are. It needs a scratch file of about
 * 2 MB for each hour of each channel, and stops with an {@link IOException} when its thread is interrupted.
 */
public final class Analysis {
    /** The label of a main signal that is the mean of several channels. */
    public static final String MEAN = "Main signal";

    private static final double LIVE_EPOCH_S = 30;
    private static final double READING_SHARE = 0.35;
    private static final int MOST_SAMPLES = 1 << 27;

    private final Recording recording;
    private final Channels channels;
    private final Night night;
    private final DoubleConsumer progress;
    private final Findings findings = new Findings();
    private final Findings.Part notices = findings.ofRecords(Section.SLEEP);
    private final List<Spindle> spindles = new ArrayList<>();
    private final List<SlowWave> slowWaves = new ArrayList<>();

    private Analysis(
            Recording recording,
            @Nullable Hypnogram scored,
            List<Event> events,
            AnalysisOptions options,
            DoubleConsumer progress) {
        this.recording = recording;
        this.progress = progress;
        channels = new Channels(recording, options);
        Recording.Signal first = recording
                .signals()
                .get(channels.signal.isEmpty() ? channels.main(channels.analysed) : channels.signal.get(0));
        double rateHz = Store.workingRateHz(first.rateHz());
        double samples = Math.ceil(first.samples() / Math.rint(first.rateHz() / rateHz));
        if (samples < rateHz || samples > MOST_SAMPLES) {
            throw new BadInputException("The recording lasts " + Numbers.text(samples / rateHz, 1) + " s, which is too "
                    + (samples < rateHz ? "short" : "long") + " to analyse");
        }
        Hypnogram hypnogram = scored != null
                ? scored
                : Hypnogram.live(events, samples / rateHz).inEpochs(LIVE_EPOCH_S);
        night = new Night(rateHz, (int) samples, hypnogram, events, options);
    }

    /**
     * Does everything that the night allows, and says in notices what it does not.
     *
     * @param scored on the recording's time axis; when null, the live stages among the events are used
     * @param progress told the share that is done, on the calling thread
     * @throws BadInputException when the options name a channel that the recording lacks, or it has no EEG
     */
    public static AnalysisResult run(
            Recording recording,
            @Nullable Hypnogram scored,
            List<Event> events,
            AnalysisOptions options,
            DoubleConsumer progress)
            throws IOException {
        Analysis analysis = new Analysis(recording, scored, events, options, progress);
        analysis.records(scored != null);
        try (Workers workers = new Workers(analysis.night.samples);
                Store store = new Store(analysis.night)) {
            store.fill(recording, analysis.channels.needed(), workers, share -> progress.accept(READING_SHARE * share));
            analysis.eeg(new Preparation(analysis.night, analysis.channels, store, analysis.findings), workers);
        }
        analysis.spindles.sort(Comparator.comparingDouble(Spindle::onsetS));
        analysis.slowWaves.sort(Comparator.comparingDouble(SlowWave::onsetS));
        progress.accept(1);
        return new AnalysisResult(analysis.findings.report(), analysis.spindles, analysis.slowWaves);
    }

    /** The places, among a recording's signals, of those that are taken for EEG when none is named. */
    public static List<Integer> eegChannels(Recording recording) {
        return new Channels(recording, AnalysisOptions.DEFAULT).eeg;
    }

    private void records(boolean scored) {
        String source = scored
                ? "As scored."
                : "The stages that the loop believed at the time, in epochs of 30 s; not a person's scoring.";
        findings.method("Stages", source);
        Overview.sleep(night, source, findings);
        checkStages(scored);
        long outside = night.events.stream().filter(Event::isStimulus).count() - night.stimuli.size();
        if (outside > 0) {
            notices.notice(
                    outside
                            + " of the stimuli lie outside the recording, and are left out. Their onsets must be seconds from its first sample.");
        }
        if (!night.stimuli.isEmpty()) {
            Landing.ofRecords(night, findings);
        }
        Findings.Part signal = findings.ofRecords(Section.SIGNAL);
        signal.measure("recording", "Recording", "min", null, night.durationS() / 60);
        signal.measure(
                "gaps",
                "Lost to gaps",
                "min",
                null,
                recording.gaps().stream().mapToDouble(Recording.Gap::durationS).sum() / 60);
        describeMethods();
    }

    private void checkStages(boolean scored) {
        String left = " The spectrogram, the signal's quality and the phase of any stimuli are still valid.";
        if (night.hypnogram.spans().isEmpty()) {
            notices.notice(
                    "There are no stages, so there are no sleep statistics, spindles or slow waves. Add a hypnogram."
                            + left);
            return;
        }
        List<String> misfits = night.hypnogram.misfits(night.durationS());
        misfits.forEach(notices::notice);
        if (night.in(Stage.values()).isEmpty()) {
            notices.notice(
                    "Nothing that depends on stages was measured in the EEG. The sleep statistics are those of the hypnogram alone."
                            + left);
            return;
        }
        if (!misfits.isEmpty()) {
            notices.notice(
                    "The sleep statistics are those of the whole hypnogram. Spindles and slow waves come from the time that it shares with the recording.");
        }
        if (!scored) {
            notices.notice(
                    "No one has scored this night, so its stages are the live ones. Treat what depends on them as provisional:"
                            + " the share of stimuli in the target stages, above all, judges the stager by itself.");
        }
        if (night.in(Stage.N2, Stage.N3).isEmpty()) {
            notices.notice(
                    "The night has no N2 and no N3, so it has no slow waves and no spindle density. The sleep statistics stand."
                            + left);
        } else if (night.in(Stage.N2).isEmpty()) {
            notices.notice(
                    "The night has no N2, so spindles and slow waves come from N3 alone, and do not compare with those of a whole night.");
        }
    }

    private void describeMethods() {
        AnalysisOptions options = night.options;
        String reference = channels.averageReference
                ? "the average of the good EEG channels"
                : channels.labels(channels.reference);
        findings.method("Channels", channels.labels(channels.analysed));
        findings.method(
                "Main signal",
                channels.signal.size() > 1
                        ? "the mean of " + channels.labels(channels.signal)
                        : channels.label(
                                channels.signal.isEmpty() ? channels.main(channels.analysed) : channels.signal.get(0)));
        findings.method("Reference", reference.isEmpty() ? "as recorded" : reference);
        findings.method(
                "Preparation",
                "worked at " + Numbers.text(night.rateHz, 3) + " Hz, with zero-phase filters that never cross a gap;"
                        + " bad channels are rebuilt by spherical splines where six good ones have a 10-10 name");
        findings.method(
                "Artefacts",
                (options.automaticArtefacts() ? Trace.ARTEFACTS + "; and " : "only ") + "what a person marked");
        findings.method("Spindles", Waves.describeSpindles(options.spindles()));
        findings.method("Slow waves", SlowWaves.describe(options.slowWaves()));
        findings.method("Arousals", Arousals.DESCRIPTION);
        findings.method(
                "Phase", NightAnalysis.PARAMETERS.get("phase") + "; 0° is the positive peak and 180° the trough");
        if (!night.byCondition(Event.BURST).isEmpty()) {
            findings.method("Bursts", Bursts.DESCRIPTION);
        }
    }

    private void eeg(Preparation preparation, Workers workers) throws IOException {
        findings.ofEeg(Section.SIGNAL).measure("bad_channels", "Bad channels", "", null, preparation.bad.size());
        if (preparation.main.isEmpty()) {
            findings.ofEeg(Section.SIGNAL)
                    .notice(
                            "No channel is usable, so nothing was measured in the EEG. To analyse it all the same, turn off the marking of artefacts by rule (--keep-artefacts).");
            return;
        }
        String label = preparation.main.size() == 1 ? channels.label(preparation.main.get(0)) : MEAN;
        Trace trace = preparation.trace(label, preparation.main, true);
        Waves waves = Waves.in(trace);
        Locks locks = new Locks(trace, waves);
        List<Future<ChannelResult>> running =
                new ArrayList<>(List.of(workers.start(() -> new ChannelResult(trace, waves, locks, true))));
        for (int channel : preparation.usable) {
            if (!preparation.main.equals(List.of(channel))) {
                running.add(workers.start(() -> {
                    Trace one = preparation.trace(channels.label(channel), List.of(channel), true);
                    return new ChannelResult(one, Waves.in(one), locks, channels.mapped.contains(channel));
                }));
            }
        }
        List<ChannelResult> results = new ArrayList<>();
        for (Future<ChannelResult> future : running) {
            results.add(Workers.await(future));
            progress.accept(READING_SHARE + (1 - READING_SHARE) * results.size() / (running.size() + 2));
        }
        for (ChannelResult result : results.subList(label.equals(MEAN) ? 1 : 0, results.size())) {
            spindles.addAll(result.waves.spindles());
            slowWaves.addAll(result.waves.slowWaves());
        }
        write(preparation, trace, locks, results);
    }

    /** The main signal's result comes first. */
    private void write(Preparation preparation, Trace trace, Locks locks, List<ChannelResult> results)
            throws IOException {
        ChannelResult main = results.get(0);
        Scalp scalp = new Scalp(results, channels.placed());
        Overview.spectrogram(trace, findings);
        Overview.signal(trace, main, results, findings);
        List<Double> arousalsS = Arousals.onsetsS(trace);
        if (!night.in(Stage.values()).isEmpty()) {
            double sleepH =
                    night.minutes(Values.both(trace.present, night.in(Stage.N1, Stage.N2, Stage.N3, Stage.R))) / 60;
            findings.ofEeg(Section.SLEEP)
                    .measure("arousal_index", "Arousals, found by rule", "/h", null, arousalsS.size() / sleepH);
        }
        if (!night.in(Stage.N2, Stage.N3).isEmpty()) {
            new WaveReport(night, main, results, findings).write(scalp);
            SigmaRhythm.write(trace, main.waves, findings);
        }
        new Responses(trace, locks, main, results, findings).write(scalp);
        if (!locks.cuesS.isEmpty()) {
            CuedSpindles.write(trace, main.waves, locks, findings);
        }
        if (!night.byCondition(Event.BURST).isEmpty()) {
            Bursts.write(trace, findings);
            Trace whole = preparation.trace(trace.label, preparation.main, false);
            new Landing(whole, Waves.in(whole), Arousals.onsetsS(whole), findings).write();
        } else if (!night.stimuli.isEmpty()) {
            new Landing(trace, main.waves, arousalsS, findings).write();
        }
    }
}
