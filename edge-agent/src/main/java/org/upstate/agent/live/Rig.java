package org.upstate.agent.live;

import static org.upstate.core.protocol.Unit.DECIBELS;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.loop.Montage;
import org.upstate.agent.loop.SolverThread;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.preflight.LeadMeter;
import org.upstate.agent.preflight.Preflight;
import org.upstate.agent.source.SimulatedSource;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.recording.ChannelNames;

/** A night's source, loop and outputs, opened and checked against each other before anything is written. */
public final class Rig implements Closeable {
    /** Something to do with the sound device, while the night is not using it. */
    public interface Audition {
        void run(SoundCard.Settings sound) throws IOException;
    }

    final Plan plan;
    final Feed feed;
    final Door door;
    final LoopDriver driver;

    private final Bed bed;
    private final Route route;
    private final LoopSettings settings;
    private final SolverThread solver = new SolverThread();
    private volatile Outputs outputs = Outputs.NONE;
    private boolean wrongRate;

    /** Opens them; {@code warnings} is told of what the user should know but need not mend. */
    public Rig(Plan plan, Bed bed, Consumer<String> warnings) throws IOException {
        this.plan = plan;
        this.bed = bed;
        boolean realTime = plan.speed() == null;
        route = new Route(plan, bed);
        settings = new LoopSettings(
                plan.channel(),
                null,
                route.latencyS(),
                plan.seed(),
                route.ceilings(),
                realTime ? solver : Runnable::run);
        feed = new Feed(Sources.open(plan, settings, warnings), bed.wiring());
        try {
            door = new Door(realTime, plan.sham(), feed.source instanceof SimulatedSource sleeper ? sleeper : null);
            driver = new LoopDriver(plan.protocol(), feed.info(), settings, door, realTime);
            openOutputs();
        } catch (IOException | RuntimeException error) {
            solver.close();
            feed.close();
            throw error;
        }
        Predictor predictor = driver.predictor();
        if (predictor != null) {
            warnings.accept(predictor.caution());
        }
        if (route.soundDevice != null && !bed.calibrated()) {
            warnings.accept("this bed's sound is not calibrated, so levels assume "
                    + DECIBELS.format(bed.sound().loudness().fullScaleDb())
                    + " at full scale; run upstate agent calibrate level");
        }
    }

    /** Whether anything can reach a real sleeper. */
    public boolean hasRealOutput() {
        return outputs.reachSleeper();
    }

    /** Whether this computer plays the cues. */
    public boolean sounds() {
        return route.soundDevice != null;
    }

    /** Whether the stimulator runs a programme of its own, which must match the protocol. */
    public boolean startsByPulse() {
        return route.stimulator instanceof Wiring.Trigger;
    }

    public boolean hasAmplifier() {
        return feed.isAmplifier();
    }

    /** Lets current flow. Only a person at the bedside may cause this, unless there is no real output. */
    public void arm() {
        driver.command(loop -> loop.arm(true));
    }

    /** Takes the sleeper's hearing threshold for a sound. */
    public void hear(String item, double thresholdDb) {
        driver.command(loop -> loop.hear(item, thresholdDb));
    }

    /** Listens to the source for a few seconds, and judges them and the disk that holds the folder. */
    public List<Preflight.Finding> preflight(Path folder) throws IOException {
        Montage montage = driver.montage();
        String sync = bed.wiring().syncInput();
        Preflight check = new Preflight(
                feed.info(),
                new Preflight.Demands(
                        followed(),
                        montage.referenceChannels(),
                        sync == null
                                ? null
                                : ChannelNames.find(sync, feed.info().labels()).orElse(null),
                        route.arrivalWaitS,
                        plan.durationS()));
        feed.listen(Math.min(Preflight.DURATION_S, Math.max(2 * LeadMeter.WINDOW_S, plan.durationS())), check::take);
        wrongRate = check.rateIsWrong();
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return check.findings(Files.getFileStore(existing).getUsableSpace(), feed.trouble());
    }

    /** Lends out the sound device, which some systems let only one program open. */
    public void audition(Audition audition) throws IOException {
        outputs.close();
        audition.run(bed.soundOn(Objects.requireNonNull(route.soundDevice)));
        openOutputs();
    }

    /** Called as the night starts. */
    void start() {
        if (wrongRate) {
            door.shut("the amplifier's rate is not the one it claims");
        }
    }

    boolean isSimulated() {
        return feed.source instanceof SimulatedSource;
    }

    List<String> followed() {
        return feed.info().labels().stream().filter(driver.montage()::uses).toList();
    }

    List<String> troubles() {
        return outputs.troubles();
    }

    Map<String, Object> facts() {
        Map<String, Object> facts = new HashMap<>(Map.of(
                "output",
                        sounds()
                                ? "sound"
                                : route.cuePlayer != null ? "cue_player" : hasRealOutput() ? "current" : "none",
                "sound_underruns", outputs.underruns(),
                "output_latency_ms", Math.round(settings.latencyS() * 1000),
                "speed", Objects.requireNonNullElse(plan.speed(), 1.0),
                "seed", plan.seed()));
        if (!route.markers.isEmpty() || route.cuePlayer != null) {
            facts.put("marker_codes", new Codes(plan.protocol()).table());
        }
        return facts;
    }

    void silence() {
        outputs.close();
    }

    @Override
    public void close() throws IOException {
        try (feed;
                solver) {
            silence();
        }
    }

    private void openOutputs() throws IOException {
        outputs = Outputs.open(plan, bed, route, door);
        driver.playOn(outputs);
    }
}
