package org.upstate.agent.source;

import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;
import org.upstate.core.signal.StreamInfo;

/** The simulated sleeper as an endless stream, as fast as it is read. */
public final class SimulatedSource implements Source {
    private final Sleeper sleeper;
    private final Queue<Consumer<Sleeper>> stimuli = new ConcurrentLinkedQueue<>();

    private SimulatedSource(Sleeper sleeper) {
        this.sleeper = sleeper;
    }

    /** Opens one from settings such as {@code ?start=N3&seed=3&channels=8&rate=250}, each of which may be left out. */
    public static SimulatedSource open(String query) {
        long seed = 1;
        int channels = 64;
        double rateHz = 250;
        Stage start = Stage.W;
        for (String setting : query.replaceFirst("^(//)?\\??", "").split("&", -1)) {
            String key = setting.replaceFirst("=.*", "");
            String value = setting.replaceFirst("[^=]*=?", "");
            try {
                switch (key.toLowerCase(Locale.ROOT)) {
                    case "" -> {}
                    case "seed" -> seed = Long.parseLong(value);
                    case "channels" -> channels = Integer.parseInt(value);
                    case "rate" -> rateHz = Double.parseDouble(value.replaceFirst("(?i)hz$", ""));
                    case "start" -> start = Stage.valueOf(value.toUpperCase(Locale.ROOT));
                    default ->
                        throw new BadInputException("simulated:" + query + ": unknown setting " + key
                                + "; allowed: start, seed, channels, rate");
                }
            } catch (IllegalArgumentException error) {
                throw new BadInputException(
                        "simulated:" + query + ": " + key + " cannot be \"" + value + "\"; allowed: "
                                + (key.equalsIgnoreCase("start") ? "W, N1, N2, N3, R" : "a number"),
                        error);
            }
        }
        return new SimulatedSource(new Sleeper(seed, channels, rateHz, start));
    }

    /** Does this to the sleeper before the next block. Any thread may call it. */
    public void stimulate(Consumer<Sleeper> stimulus) {
        stimuli.add(stimulus);
    }

    @Override
    public StreamInfo info() {
        return sleeper.info();
    }

    @Override
    public boolean read(SampleBlock block) {
        for (Consumer<Sleeper> stimulus = stimuli.poll(); stimulus != null; stimulus = stimuli.poll()) {
            stimulus.accept(sleeper);
        }
        sleeper.fill(block, block.capacityFrames());
        return true;
    }

    @Override
    public void close() {}
}
