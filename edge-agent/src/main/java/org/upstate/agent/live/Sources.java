package org.upstate.agent.live;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.upstate.agent.amplifier.Amplifiers;
import org.upstate.agent.loop.LoopSettings;
import org.upstate.agent.replay.Replay;
import org.upstate.agent.source.FileSource;
import org.upstate.agent.source.SimulatedSource;
import org.upstate.agent.source.Source;
import org.upstate.core.BadInputException;

/** Opens a source by its address. */
final class Sources {
    private static final String FILE = "file:";
    private static final String SIMULATED = "simulated:";

    private Sources() {}

    static Source open(Plan plan, LoopSettings settings, Consumer<String> warnings) throws IOException {
        String address = plan.source();
        if (isSimulated(address)) {
            return SimulatedSource.open(address.replaceFirst("simulated:?", ""));
        }
        if (Amplifiers.knows(address)) {
            if (plan.speed() != null) {
                throw new BadInputException("--speed cannot be used with an amplifier, which keeps its own pace");
            }
            return Amplifiers.open(address, warnings);
        }
        if (!address.startsWith(FILE)) {
            throw new BadInputException(
                    address + ": is no source that this release can read; allowed: file:PATH, simulated:, "
                            + Amplifiers.kinds().stream()
                                    .map(kind -> kind.scheme() + ":")
                                    .collect(Collectors.joining(", ")));
        }
        FileSource source = Replay.open(path(address), plan.protocol(), settings);
        source.warnings().forEach(warnings);
        return source;
    }

    static boolean isSimulated(String address) {
        return (address + ":").startsWith(SIMULATED);
    }

    /** The address without its folders, which are no business of the server's. */
    static String name(String address) {
        return address.startsWith(FILE) ? FILE + path(address).getFileName() : address;
    }

    /** A path as it was typed, or else the escaped form that programs write. */
    private static Path path(String address) {
        try {
            Path typed = Path.of(address.substring(FILE.length()));
            return Files.exists(typed) || !address.contains("%") ? typed : Path.of(URI.create(address));
        } catch (IllegalArgumentException error) {
            throw new BadInputException(address + ": is no file's path", error);
        }
    }
}
