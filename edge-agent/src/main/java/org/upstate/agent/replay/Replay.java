package org.upstate.agent.replay;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.upstate.agent.console.Progress;
import org.upstate.agent.loop.Loop;
import org.upstate.agent.loop.LoopListener;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.loop.Montage;
import org.upstate.agent.report.NightFiles;
import org.upstate.agent.source.FileSource;
import org.upstate.agent.stimulus.Stimulus;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.signal.SampleBlock;

/** The live loop on a recording, as fast as it goes. Everything is checked before anything is written. */
public final class Replay implements Closeable {
    private final Protocol protocol;
    private final LoopSettings settings;
    private final FileSource source;
    private final Loop loop;
    private final List<Event> fresh = new ArrayList<>();

    public Replay(Path recording, Protocol protocol, LoopSettings settings) throws IOException {
        this.protocol = protocol;
        this.settings = settings;
        source = open(recording, protocol, settings);
        try {
            loop = new Loop(protocol, source.info(), settings, new LoopListener() {
                @Override
                public void event(Event event) {
                    fresh.add(event);
                }

                @Override
                public void stimulus(Stimulus stimulus) {
                    fresh.add(stimulus.event());
                }
            });
        } catch (RuntimeException error) {
            source.close();
            throw error;
        }
    }

    /** Opens the channels that the protocol uses, once their amplitude is seen to be that of EEG. */
    public static FileSource open(Path recording, Protocol protocol, LoopSettings settings) throws IOException {
        Montage montage = new Montage(protocol, settings, recording.toString(), FileSource.labels(recording));
        AmplitudeCheck.require(recording, montage.signalChannels());
        return FileSource.open(recording, montage::uses);
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(source.warnings());
        Predictor predictor = loop.predictor();
        if (predictor != null) {
            warnings.add(predictor.caution());
        }
        return warnings;
    }

    /**
     * Writes the night's files.
     *
     * @param blockS how much is fed to the loop at a time; never less than one sample
     * @param sham is only noted, since a replay has no output to silence
     * @return one line for the user
     */
    public String run(Path folder, double blockS, boolean sham) throws IOException {
        double rateHz = source.info().rateHz();
        SampleBlock block =
                new SampleBlock(source.info().channels().size(), (int) Math.max(1, Math.round(blockS * rateHz)));
        if (protocol.current() != null) {
            loop.arm(true);
        }
        try (NightFiles files = new NightFiles(folder, protocol);
                Progress progress = new Progress("Replaying", source.samples())) {
            long nextUpdate = 0;
            while (source.read(block)) {
                loop.accept(block);
                if (!fresh.isEmpty()) {
                    write(files);
                }
                if (block.firstSample() >= nextUpdate) {
                    progress.update(block.firstSample());
                    nextUpdate = block.firstSample() + (long) rateHz;
                }
            }
            return files.finish(source.samples() / rateHz, facts(sham));
        }
    }

    @Override
    public void close() throws IOException {
        source.close();
    }

    private void write(NightFiles files) throws IOException {
        for (Event event : fresh) {
            files.add(event);
        }
        fresh.clear();
        RuntimeException fault = loop.fault();
        if (fault != null) {
            throw fault;
        }
    }

    private Map<String, Object> facts(boolean sham) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("source", source.info().name());
        facts.put("rate_hz", source.info().rateHz());
        facts.put("signal_channels", loop.montage().signalChannels());
        facts.put("reference_channels", loop.montage().referenceChannels());
        facts.put("hypnogram", settings.hypnogram() != null);
        facts.put("output_latency_ms", Math.round(settings.latencyS() * 1000));
        facts.put("seed", settings.seed());
        facts.put("sham", sham);
        return facts;
    }
}
