package org.upstate.agent.calibrate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Progress;
import org.upstate.agent.detect.SlowPower;
import org.upstate.agent.loop.Loop;
import org.upstate.agent.loop.LoopListener;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.loop.SignalTap;
import org.upstate.agent.replay.Replay;
import org.upstate.agent.source.FileSource;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Unit;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.signal.SampleBlock;

/** Measures a habituation night on the signals that a protocol derives. */
public final class Calibration {
    private static final int BLOCK_FRAMES = 1024;
    private static final int LEAST_POWER_WINDOWS = 12;

    private final Protocol protocol;
    private final Hypnogram hypnogram;
    private final DagThresholds dag = new DagThresholds();
    private final WaveSizes waves;
    private final SpindlePeak spindles = new SpindlePeak();
    private final SlowPower power;
    private final double powerWindowS;
    private final Sample powerShares = new Sample();
    private double powerFromS;
    private double lastDagRatio = Double.NaN;

    private Calibration(Protocol protocol, Hypnogram hypnogram) {
        this.protocol = protocol;
        this.hypnogram = hypnogram;
        Gate.SlowWavePower rule = protocol.gate().slowWavePower();
        powerWindowS = rule == null ? 5 : rule.windowS();
        power = new SlowPower(rule == null ? new Range(0.5, 1.2) : rule.bandHz(), powerWindowS);
        waves = new WaveSizes(protocol.slowWaves().troughPeak().smoothingS());
    }

    /** Without a hypnogram, the live stager scores the night first. */
    public static List<Measurement> of(
            Path recording, Protocol protocol, @Nullable String channel, @Nullable Hypnogram scored)
            throws IOException {
        LoopSettings settings = new LoopSettings(channel, null, 0, 0, Ceilings.DEFAULT, Runnable::run);
        Calibration calibration =
                new Calibration(protocol, scored == null ? stage(recording, protocol, settings) : scored);
        try (FileSource source = Replay.open(recording, protocol, settings)) {
            feed(source, "Measuring", new SignalTap(protocol, source.info(), settings, calibration::sample)::accept);
        }
        return calibration.measurements();
    }

    private void sample(double timeS, boolean good, double eegUv, double spindlesUv, double dagRatio) {
        Stage stage = good ? hypnogram.stageAt(timeS) : null;
        waves.push(eegUv, stage != null && stage.isN2OrN3());
        spindles.push(spindlesUv, stage == Stage.N2);
        power.push(eegUv);
        if (stage != Stage.N3) {
            powerFromS = timeS;
        } else if (timeS - powerFromS >= powerWindowS && power.measure()) {
            powerShares.add(power.share());
            powerFromS = timeS;
        }
        if (dagRatio > 0 && dagRatio != lastDagRatio) {
            lastDagRatio = dagRatio;
            Stage ofEpoch = hypnogram.stageAt(timeS - protocol.gate().dag().epochS() / 2);
            if (ofEpoch != null) {
                dag.add(ofEpoch, dagRatio);
            }
        }
    }

    private List<Measurement> measurements() {
        return List.of(
                protocol.gate().stager() == Gate.Stager.DAG
                        ? dag.measure(protocol.gate().dag())
                        : Measurement.none("DAG: not measured, since gate.stager is not dag"),
                slowWavePower(),
                waves.measure(),
                spindles.measure());
    }

    private Measurement slowWavePower() {
        if (powerShares.size() < LEAST_POWER_WINDOWS) {
            return Measurement.none("Slow-wave power: not measured; it needs a minute of N3");
        }
        String median = Unit.PERCENT.format(Math.rint(100 * powerShares.quantile(0.5)));
        return new Measurement(
                "Slow-wave power: the median share in N3 is " + median,
                protocol.gate().slowWavePower() == null ? List.of() : List.of("gate.slow_wave_power.above=" + median));
    }

    private static Hypnogram stage(Path recording, Protocol protocol, LoopSettings settings) throws IOException {
        Protocol staging = Protocol.parse(
                protocol.name(),
                protocol.text(),
                Path.of(""),
                List.of("gate=", "conditions=", "schedule=", "sounds=", "volume="));
        List<Event> verdicts = new ArrayList<>();
        try (FileSource source = Replay.open(recording, staging, settings)) {
            Loop loop = new Loop(staging, source.info(), settings, new LoopListener() {
                @Override
                public void event(Event event) {
                    if (event.type().equals(Event.STAGE)) {
                        verdicts.add(event);
                    }
                }

                @Override
                public void stimulus(Stimulus stimulus) {
                    throw new IllegalStateException("A protocol with no conditions stimulated");
                }
            });
            feed(source, "Staging", loop::accept);
            RuntimeException fault = loop.fault();
            if (fault != null) {
                throw fault;
            }
            verdicts.add(Event.at(Event.STAGE, loop.timeS(), null, null));
        }
        List<Hypnogram.Span> spans = new ArrayList<>();
        for (int i = 1; i < verdicts.size(); i++) {
            Event verdict = verdicts.get(i - 1);
            if (verdict.item() != null) {
                spans.add(new Hypnogram.Span(
                        verdict.onsetS(), verdicts.get(i).onsetS() - verdict.onsetS(), Stage.valueOf(verdict.item())));
            }
        }
        return new Hypnogram(spans);
    }

    private static void feed(FileSource source, String label, Consumer<SampleBlock> reader) throws IOException {
        SampleBlock block = new SampleBlock(source.info().channels().size(), BLOCK_FRAMES);
        try (Progress progress = new Progress(label, source.samples())) {
            while (source.read(block)) {
                reader.accept(block);
                progress.update(block.firstSample());
            }
        }
    }
}
