package org.upstate.agent.console;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Whether a person is at the other end of the standard streams. */
public final class Terminal {
    private Terminal() {}

    /** Whether standard error is a terminal. */
    public static boolean showsErrors() {
        return isTerminal(2);
    }

    /** Whether standard input is a terminal. */
    public static boolean takesKeys() {
        return isTerminal(0);
    }

    private static boolean isTerminal(int descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString()
                    .matches("/dev/(pts/|tty|console).*");
        } catch (IOException | UnsupportedOperationException notLinux) {
            return hasConsole();
        }
    }

    /** Java 22 to 24 have a console even in a pipe, and a method, unknown to 17, that tells the difference. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasConsole() {
        Console console = System.console();
        try {
            return console != null
                    && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException before22) {
            return true;
        }
    }
}
