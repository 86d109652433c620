package org.upstate.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.agent.network.TestSignals;
import org.upstate.agent.source.FileSource;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.core.decoding.DecodingOptions;
import org.upstate.core.decoding.Reactivation;
import org.upstate.core.decoding.Trials;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.PredictorFile;
import org.upstate.core.predictor.RecordedFeatures;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.EventTable;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;
import org.upstate.core.testing.SimulatedStudy;

/** The predictor learns from six sleepers' decoded trials, never from the simulator's truth, and then gates others. */
class PredictorGateTest {
    private static final int TRAINED_ON = 6;
    private static final Hypnogram DEEP = new Hypnogram(List.of(new Hypnogram.Span(0, 1e6, Stage.N3)));

    @TempDir
    static Path folder;

    private static Predictor predictor;
    private static String gate = "";

    /** A loop, and all that it says. */
    private static class Run implements LoopListener {
        final List<Event> events = new ArrayList<>();
        final Loop loop;

        Run(StreamInfo stream, double latencyS, String... settings) throws IOException {
            List<String> all = new ArrayList<>(List.of("gate.resume_after=0s", "conditions.cued.pause=0s"));
            all.addAll(List.of(settings));
            loop = new Loop(
                    Protocol.load("sequence-tmr-jittered", all),
                    stream,
                    new LoopSettings(null, DEEP, latencyS, 1, Ceilings.DEFAULT, Runnable::run),
                    this);
        }

        @Override
        public void event(Event event) {
            events.add(event);
        }

        @Override
        public void stimulus(Stimulus stimulus) {
            event(stimulus.event());
        }

        long count(String type) {
            return events.stream().filter(event -> event.type().equals(type)).count();
        }
    }

    @BeforeAll
    static void train() throws IOException {
        SimulatedStudy.write(folder, TRAINED_ON, Stage.N3, 250);
        DecodingOptions options = new DecodingOptions(
                List.of("left", "right"), List.of("C5", "CP3", "C6", "CP4"), 0.1, 30, 100, 0.08, false, false, true);
        List<Reactivation.Participant> study = new ArrayList<>();
        for (int i = 0; i < TRAINED_ON; i++) {
            study.add(new Reactivation.Participant(
                    "p" + i, cut("p" + i + "-wake", options), cut("p" + i + "-experimental", options), null, null));
        }
        predictor = Reactivation.withPredictor(study, options, new Reactivation.Settings(0.7, 100, 64, 1), "test", "1")
                .predictor();
        gate = gateOn(predictor, "predictor.json");
    }

    @Test
    void gatedCuesReactivateMoreOftenInSleepersThatItNeverMet() throws IOException {
        long[] total = new long[4];
        for (long seed = 1000; seed < 1008; seed++) {
            long[] gated = cuesAndReactivations(seed, gate);
            long[] open = cuesAndReactivations(seed);
            assertThat((double) gated[1] / gated[0]).as("sleeper " + seed).isGreaterThan((double) open[1] / open[0]);
            Arrays.setAll(total, i -> total[i] + (i < 2 ? gated[i] : open[i - 2]));
        }
        System.out.println("Cues and reactivations, gated and then ungated: " + Arrays.toString(total) + ". "
                + predictor.caution());

        assertThat(predictor.trees()).hasSize(200);
        assertThat((double) total[1] / total[0]).isGreaterThan(1.3 * total[3] / total[2]);
        assertThat((double) total[0] / total[2]).as("the share that passed").isCloseTo(0.3, within(0.1));
    }

    @ParameterizedTest
    @CsvSource({"100,0.2,Fz,''", "256,0.05,Fz,''", "1000,0.15,Fz Cz,C3 C4"})
    void trainingSeesTheVeryFeaturesOfTheLoop(
            double rateHz, double latencyS, String mean, String less, @TempDir Path night) throws IOException {
        Predictor.Input input = new Predictor.Input(words(mean), words(less), 0.2);
        Predictor moved = new Predictor(
                input, predictor.training(), predictor.features(), predictor.percentiles(), predictor.trees());
        String[] settings = {
            gateOn(moved, "moved.json"),
            "signals.eeg={mean_of: " + input.channels() + ", reference: " + input.reference() + "}"
        };
        Path file = recordWithAGap(night, rateHz);
        List<Event> offered = new ArrayList<>();
        List<double[]> live = new ArrayList<>();

        try (FileSource source = FileSource.open(file, label -> true)) {
            replay(source, 7, new Run(source.info(), latencyS, settings) {
                @Override
                public void event(Event event) {
                    if (event.values().containsKey(Event.CHANCE)) {
                        offered.add(event);
                        live.add(loop.prediction().features.values().clone());
                    }
                }
            });
        }

        assertThat(offered).hasSizeGreaterThan(20).anyMatch(event -> event.onsetS() > 70);
        try (Recording recording = Recording.open(file)) {
            assertThat(RecordedFeatures.of(
                            recording,
                            input,
                            offered.stream().mapToDouble(Event::plannedS).toArray()))
                    .isDeepEqualTo(live.toArray(double[][]::new));
        }
    }

    @Test
    void holdsCuesWithAReasonWhateverTheBlocks(@TempDir Path night) throws IOException {
        Path file = recordWithAGap(night, 250);
        List<List<Event>> runs = new ArrayList<>();
        for (int frames : new int[] {1, 13, 5000}) {
            try (FileSource source = FileSource.open(file, label -> true)) {
                runs.add(replay(source, frames, new Run(source.info(), 0.05, gate)).events);
            }
        }

        assertThat(runs).containsOnly(runs.get(0));
        double threshold = predictor.thresholdPassing(0.3);
        assertThat(runs.get(0))
                .filteredOn(event -> event.type().equals(Event.CUE))
                .isNotEmpty()
                .allMatch(cue -> cue.values().get(Event.CHANCE) >= threshold)
                .as("none until the signal has been good for 4 s")
                .noneMatch(cue -> cue.onsetS() < 6 || (cue.onsetS() > 50.1 && cue.onsetS() < 57));
        assertThat(runs.get(0))
                .filteredOn(event -> "unlikely".equals(event.reason()))
                .isNotEmpty()
                .allMatch(held -> held.values().get(Event.CHANCE) < threshold);
        assertThat(runs.get(0)).extracting(Event::reason).contains("predictor_unready");
    }

    @Test
    void allocatesNothingBetweenEventsOrToPredict() throws IOException {
        Sleeper sleeper = new Sleeper(5, 6, 250, Stage.N3);
        Run run = new Run(sleeper.info(), 0.05, gate);
        SampleBlock block = new SampleBlock(6, 5);
        Runnable step = () -> {
            run.loop.accept(block);
            run.loop.prediction().chance(run.loop.timeS() + 0.05);
        };
        int allocating = 0;
        for (int i = 0; i < 6000; i++) {
            sleeper.fill(block, 5);
            int events = run.events.size();
            long bytes = TestSignals.allocatedBy(step);
            allocating += i >= 1000 && bytes > 0 && events == run.events.size() ? 1 : 0;
        }

        assertThat(run.count(Event.CUE)).isPositive();
        // The JVM itself allocates on a thread now and then, as it swaps in compiled code.
        assertThat(allocating).isLessThan(10);
    }

    @Test
    void refusesANightThatItWasNotTrainedFor() {
        StreamInfo stream = new Sleeper(1, 6, 250, Stage.N3).info();

        assertThatThrownBy(() -> new Run(stream, 0.25, gate))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("until 200 ms before a cue", "longer lead");
        assertThatThrownBy(() -> new Run(stream, 0.05, gate, "signals.eeg.mean_of=[Cz]"))
                .hasMessageContaining("was trained on Fz, but the loop follows Cz");
        assertThatThrownBy(() -> new Run(stream, 0.05, gate, "gate.predictor.path=gone.json"))
                .hasMessageContaining("predictor is missing");
        assertThatThrownBy(() -> new Run(stream, 0.05, gate, "signals.eeg.leave_out_above=500uV"))
                .hasMessageContaining("needs a fixed signal");
    }

    /** In closed loop, for 15 minutes and at another rate than in training. */
    private static long[] cuesAndReactivations(long seed, String... settings) throws IOException {
        List<Event> truth = new ArrayList<>();
        Sleeper sleeper = new Sleeper(seed, 1, 250, Stage.N3, truth::add);
        Run run = new Run(sleeper.info(), 0.05, settings) {
            @Override
            public void stimulus(Stimulus stimulus) {
                super.stimulus(stimulus);
                sleeper.hearLearned(stimulus.event().onsetS(), 40, events.size() % 2 == 0);
            }
        };
        SampleBlock block = new SampleBlock(1, 5);
        while (run.loop.timeS() < 900) {
            sleeper.fill(block, 5);
            run.loop.accept(block);
            assertThat(run.loop.fault()).isNull();
        }
        return new long[] {
            run.count(Event.CUE),
            truth.stream().filter(event -> event.type().equals("reactivation")).count()
        };
    }

    /** Two minutes, less the 51st second. */
    private static Path recordWithAGap(Path night, double rateHz) throws IOException {
        Sleeper sleeper = new Sleeper(77, 6, rateHz, Stage.N3);
        SampleBlock block = new SampleBlock(6, (int) rateHz);
        try (BrainVisionWriter writer =
                new BrainVisionWriter(night, "night", sleeper.info(), LocalDateTime.of(2026, 1, 1, 23, 0))) {
            for (int second = 0; second < 120; second++) {
                sleeper.fill(block, (int) rateHz);
                if (second != 50) {
                    writer.write(block);
                }
            }
        }
        return night.resolve("night.vhdr");
    }

    private static Run replay(FileSource source, int frames, Run run) throws IOException {
        SampleBlock block = new SampleBlock(source.info().channels().size(), frames);
        while (source.read(block)) {
            run.loop.accept(block);
        }
        assertThat(run.loop.fault()).isNull();
        return run;
    }

    private static String gateOn(Predictor trained, String name) throws IOException {
        byte[] bytes = PredictorFile.encode(trained);
        return "gate.predictor={path: '" + Files.write(folder.resolve(name), bytes) + "', sha256: " + Sha256.of(bytes)
                + "}";
    }

    private static List<String> words(String text) {
        return Stream.of(text.split(" ")).filter(word -> !word.isEmpty()).toList();
    }

    private static Trials cut(String name, DecodingOptions options) throws IOException {
        List<Event> events = EventTable.read(folder.resolve(name + ".events.tsv"));
        try (Recording recording = Recording.open(folder.resolve(name + ".edf"))) {
            return name.endsWith("wake")
                    ? Trials.cut(name, recording, events, 0.4, 1.1, options)
                    : Trials.ofNight(name, recording, events, 0.5, 1.5, options);
        }
    }
}
