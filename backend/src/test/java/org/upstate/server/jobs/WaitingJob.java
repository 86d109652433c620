package org.upstate.server.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import org.springframework.stereotype.Component;
import org.upstate.core.BadInputException;

/** A job whose subject is a folder. It adds a line to {@code starts}, and ends once the folder holds {@code verdict}. */
@Component
class WaitingJob implements JobKind {
    static final String NAME = "waiting";

    static int starts(Path folder) throws IOException {
        return Files.exists(folder.resolve("starts"))
                ? Files.readAllLines(folder.resolve("starts")).size()
                : 0;
    }

    static void end(Path folder, String verdict) throws IOException {
        Files.move(
                Files.writeString(folder.resolve("coming"), verdict),
                folder.resolve("verdict"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void run(String subject, DoubleConsumer progress) throws IOException {
        Path folder = Path.of(subject);
        Files.writeString(folder.resolve("starts"), "started\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        while (!Files.exists(folder.resolve("verdict"))) {
            progress.accept(0.25);
            LockSupport.parkNanos(20_000_000);
        }
        switch (Files.readString(folder.resolve("verdict"))) {
            case "refuse" -> throw new BadInputException("The night is upside down.");
            case "break" -> throw new IllegalStateException("a secret at " + folder);
            default -> progress.accept(1);
        }
    }
}
