package org.upstate.agent.live;

import static org.upstate.core.protocol.Unit.DECIBELS;

import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.loop.SolverThread;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.source.SimulatedSource;
import org.upstate.agent.source.Source;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Protocol;

/** A night's source, loop and output, opened and checked against each other before anything is written. */
public final class Rig implements Closeable {
    /** As in a replay, so that the two take the same decisions. */
    private static final double LATENCY_WITHOUT_OUTPUT_S = 0.05;

    final Plan plan;
    final Source source;
    final Door door;
    final LoopDriver driver;

    private final LoopSettings settings;
    private final SolverThread solver = new SolverThread();
    private final @Nullable SoundCard card;
    private boolean silenced;

    /** Opens them; {@code warnings} is told of what the user should know but need not mend. */
    public Rig(Plan plan, Bed bed, Consumer<String> warnings) throws IOException {
        this.plan = plan;
        Protocol protocol = plan.protocol();
        boolean realTime = plan.speed() == null;
        String device = plan.soundDevice();
        if (!realTime && device != null) {
            throw new BadInputException("--speed works only with --output none");
        }
        boolean sounds = device != null && !Double.isNaN(loudestDb(protocol));
        settings = new LoopSettings(
                plan.channel(),
                null,
                sounds ? bed.sound().latencyS() : LATENCY_WITHOUT_OUTPUT_S,
                plan.seed(),
                bed.ceilings(),
                realTime ? solver : Runnable::run);
        source = Sources.open(plan, settings, warnings);
        try {
            if (protocol.current() != null && device != null && !isSimulated()) {
                throw new BadInputException(
                        protocol.name()
                                + ": gives current, and this release drives no stimulator; use a simulated: source or --output none");
            }
            door = new Door(realTime, plan.sham(), source instanceof SimulatedSource sleeper ? sleeper : null);
            driver = new LoopDriver(protocol, source.info(), settings, door, realTime);
            card = sounds ? openCard(Objects.requireNonNull(device), bed, warnings) : null;
        } catch (IOException | RuntimeException error) {
            solver.close();
            source.close();
            throw error;
        }
        if (card != null) {
            driver.playOn(card);
        }
    }

    /** Whether anything can reach a real sleeper. */
    public boolean hasRealOutput() {
        return card != null;
    }

    /** Lets current flow. Only a person at the bedside may cause this, unless there is no real output. */
    public void arm() {
        driver.command(loop -> loop.arm(true));
    }

    boolean isSimulated() {
        return source instanceof SimulatedSource;
    }

    Map<String, Object> facts() {
        return Map.of(
                "output", card == null ? "none" : "sound",
                "sound_underruns", card == null ? 0 : card.underruns(),
                "output_latency_ms", Math.round(settings.latencyS() * 1000),
                "speed", Objects.requireNonNullElse(plan.speed(), 1.0),
                "seed", plan.seed());
    }

    void silence() {
        if (card != null && !silenced) {
            card.close();
        }
        silenced = true;
    }

    @Override
    public void close() throws IOException {
        try (source;
                solver) {
            silence();
        }
    }

    private SoundCard openCard(String device, Bed bed, Consumer<String> warnings) throws IOException {
        SoundCard.Settings sound = bed.sound();
        Protocol protocol = plan.protocol();
        if (loudestDb(protocol) > sound.loudness().cleanDb()) {
            throw new BadInputException(protocol.name() + ": plays at " + DECIBELS.format(loudestDb(protocol))
                    + ", but this bed's full_scale allows "
                    + DECIBELS.format(Math.floor(sound.loudness().cleanDb()))
                    + " without distortion; turn it up and measure again");
        }
        SoundCard opened = SoundCard.open(
                new SoundCard.Settings(device, sound.bufferS(), sound.delayS(), sound.loudness()),
                protocol.volume().backgroundDb(),
                plan.sham(),
                door);
        if (!bed.calibrated()) {
            warnings.accept("this bed's sound is not calibrated, so levels assume "
                    + DECIBELS.format(sound.loudness().fullScaleDb()) + " at full scale; set full_scale in bed.yaml");
        }
        return opened;
    }

    /** The loudest level at which anything starts the night; NaN for a silent protocol. */
    private static double loudestDb(Protocol protocol) {
        return DoubleStream.concat(
                        DoubleStream.of(protocol.volume().backgroundDb()),
                        protocol.conditions().stream()
                                .flatMap(condition -> condition.items().stream())
                                .mapToDouble(protocol.volume()::startDb))
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }
}
