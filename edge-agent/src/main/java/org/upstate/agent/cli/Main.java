package org.upstate.agent.cli;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.upstate.core.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. Exit status 0 is done, 2 is bad input and 1 is anything else. */
@Command(
        name = "upstate",
        description = "Closed-loop sleep studies, from the bedside to the outcome.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            SimulateCommand.class,
            ReplayCommand.class,
            CalibrateCommand.class,
            ProtocolCommand.class,
            AgentCommand.class,
            EmulateCommand.class,
            InspectCommand.class,
            VerifyCommand.class,
            HypnogramCommand.class,
            AnalyzeCommand.class,
            DecodeCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Main {
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    private Main() {}

    public static void main(String[] args) {
        // Results are redirected into files, which must not depend on the machine's code page.
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), true);
        System.exit(commandLine().setOut(out).execute(args));
    }

    static CommandLine commandLine() {
        CommandLine line = new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((error, args) -> report(
                        error.getCommandLine(),
                        error.getMessage() + " (see "
                                + error.getCommandLine().getCommandSpec().qualifiedName() + " --help)",
                        BAD_INPUT))
                .setExecutionExceptionHandler((error, command, parsed) -> explain(error, command));
        line.getCommandSpec()
                .usageMessage()
                .footer(
                        "  demo       Runs the server with a sample study and simulated sleepers.",
                        "  server     Runs the server.",
                        "  backup     Backs up a server's database and recordings.",
                        "  restore    Restores them.",
                        "In a checkout of the source:",
                        "  dist       Builds the archives that are installed.",
                        "  bench      Measures speed and memory on this machine.",
                        "  test       Runs every check and test.");
        return line;
    }

    private static int explain(Exception error, CommandLine command) throws Exception {
        Throwable cause = error instanceof UncheckedIOException unchecked ? unchecked.getCause() : error;
        if (cause instanceof BadInputException) {
            return report(command, String.valueOf(cause.getMessage()), BAD_INPUT);
        }
        if (cause instanceof FileSystemException file) {
            return report(command, file.getFile() + ": " + trouble(file), BAD_INPUT);
        }
        if (cause instanceof IOException) {
            return report(command, cause.getMessage() == null ? cause.toString() : cause.getMessage(), FAILED);
        }
        throw error;
    }

    private static String trouble(FileSystemException error) {
        if (error instanceof NoSuchFileException) {
            return "no such file";
        }
        if (error instanceof AccessDeniedException) {
            return "permission denied";
        }
        return error instanceof FileAlreadyExistsException ? "already exists" : String.valueOf(error.getReason());
    }

    private static int report(CommandLine command, String message, int status) {
        command.getErr().println("upstate: " + message.replaceAll("\\s*\\R\\s*", " "));
        command.getErr().flush();
        return status;
    }

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"upstate " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
