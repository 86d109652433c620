package org.upstate.server.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.upstate.core.BadInputException;
import org.upstate.server.web.Software;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point of the server's jar. Exit status 2 is bad input, and 1 is any other failure. */
@Command(
        name = "upstate",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        subcommands = {DemoCommand.class, ServerCommand.class, BackupCommand.class, RestoreCommand.class})
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        CommandLine line = new CommandLine(new Main()).setExpandAtFiles(false);
        line.getSubcommands()
                .values()
                .forEach(command -> command.getCommandSpec().version("upstate " + Software.version()));
        line.setParameterExceptionHandler((error, unused) -> fail(
                2,
                "%s (see %s --help)"
                        .formatted(
                                error.getMessage(),
                                error.getCommandLine().getCommandSpec().qualifiedName())));
        line.setExecutionExceptionHandler((error, command, parsed) -> explain(error));
        System.exit(line.execute(args));
    }

    private static int explain(Exception error) throws Exception {
        if (error instanceof NoSuchFileException missing) {
            return fail(2, missing.getFile() + ": no such file");
        }
        if (error instanceof AccessDeniedException denied) {
            return fail(2, denied.getFile() + ": permission denied");
        }
        if (error instanceof BadInputException || error instanceof FileSystemException) {
            return fail(2, String.valueOf(error.getMessage()));
        }
        if (error instanceof IOException) {
            return fail(1, String.valueOf(error.getMessage()));
        }
        throw error;
    }

    private static int fail(int status, String message) {
        say(message);
        return status;
    }

    /** One line on standard error. */
    static void say(String message) {
        System.err.println("upstate: "
                + String.join(" ", message.lines().map(String::strip).toList()));
    }
}
