package org.upstate.bench;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.upstate.agent.detect.SlowWaveDetector;
import org.upstate.agent.detect.SpindleDetector;
import org.upstate.agent.staging.ArousalDetector;
import org.upstate.agent.staging.LiveStager;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.SlowWaves;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.Iir;
import org.upstate.core.signal.SampleBlock;
import uk.me.berndporr.iirj.Butterworth;

/** JMH benchmarks of what runs for each 100 Hz sample. */
@State(Scope.Thread)
public class Kernels {
    private static final int SAMPLES = 60_000;

    private final float[] uv = deepSleep();
    private final double[] frame = new double[1];
    private final Iir ours = Iir.bandPass(4, 11, 16, 100);
    private final Butterworth peer = new Butterworth();
    private final SlowWaveDetector forecast = detector("forecast");
    private final SlowWaveDetector echt = detector("echt");
    private final SlowWaveDetector sineFit = detector("sine_fit");
    private final SpindleDetector spindles =
            new SpindleDetector(Protocol.parse("bench", "name: bench").spindles());
    private final LiveStager stager = new LiveStager(1, false, false);
    private final ArousalDetector arousals = new ArousalDetector();
    private int next;

    public Kernels() {
        peer.bandPass(4, 100, 13.5, 5);
    }

    static void report() throws RunnerException {
        Options options = new OptionsBuilder()
                .include(Kernels.class.getName())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(1)
                .warmupIterations(3)
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(400))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        System.out.printf("%nKernels (JMH): nanoseconds for one 100 Hz sample%n");
        Map<String, Double> timesNs = new TreeMap<>();
        for (RunResult result : new Runner(options).run()) {
            timesNs.put(
                    result.getPrimaryResult().getLabel(),
                    result.getPrimaryResult().getScore());
        }
        timesNs.forEach((name, ns) -> System.out.printf("%-22s %9.1f%n", name, ns));
        System.out.printf(
                "bandPass takes %.2f of iirj's time%n",
                timesNs.getOrDefault("bandPass", Double.NaN) / timesNs.getOrDefault("bandPassInIirj", Double.NaN));
    }

    @Benchmark
    public double bandPass() {
        return ours.step(sample());
    }

    @Benchmark
    public double bandPassInIirj() {
        return peer.filter(sample());
    }

    @Benchmark
    public double forecastAndTraining() {
        return step(forecast);
    }

    @Benchmark
    public double echt() {
        return step(echt);
    }

    @Benchmark
    public double sineFit() {
        return step(sineFit);
    }

    @Benchmark
    public boolean spindles() {
        return spindles.push(sample(), true);
    }

    @Benchmark
    public double stager() {
        frame[0] = sample();
        stager.push(frame, 0, 0);
        return stager.probability(Stage.N3);
    }

    @Benchmark
    public boolean arousals() {
        arousals.push(sample());
        return arousals.active();
    }

    private double step(SlowWaveDetector detector) {
        detector.push(sample(), true);
        return detector.timeToTargetS();
    }

    private double sample() {
        next = (next + 1) % SAMPLES;
        return uv[next];
    }

    private static SlowWaveDetector detector(String name) {
        SlowWaves settings = Protocol.parse("bench", "{name: bench, slow_waves: {detector: " + name + "}}")
                .slowWaves();
        return SlowWaveDetector.of(settings, 0, 0.05, Runnable::run);
    }

    private static float[] deepSleep() {
        SampleBlock block = new SampleBlock(1, SAMPLES);
        new Sleeper(1, 1, 100, Stage.N3).fill(block, SAMPLES);
        return block.uv();
    }
}
