package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.recording.HypnogramFile;
import picocli.CommandLine.Option;

/** What a hypnogram's file may leave unsaid. */
final class HypnogramOptions {
    @Option(names = "--epoch", paramLabel = "30s", description = "An epoch's length, where the file gives none.")
    @Nullable
    String epoch;

    @Option(
            names = "--codes",
            paramLabel = "CODE=STAGE,…",
            description = "What the file's numbers mean, as in 0=W,1=N1,2=N2,3=N3,5=R,9=n/a. They are never guessed.")
    @Nullable
    String codes;

    HypnogramFile read(Path file) throws IOException {
        return HypnogramFile.read(file, codes, epochS());
    }

    @Nullable
    Double epochS() {
        return epoch == null ? null : seconds("--epoch", epoch);
    }

    static double seconds(String option, String text) {
        String plain = text.strip().replace(',', '.');
        if (!plain.matches("-?\\d+(\\.\\d+)? ?(s|sec|min)?")) {
            throw new BadInputException(option + " " + text + ": is not a time, such as 30s or 2min");
        }
        return Double.parseDouble(plain.replaceAll("[ a-z]", "")) * (plain.endsWith("min") ? 60 : 1);
    }
}
