package org.upstate.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.testing.Needs;
import org.upstate.server.testing.Program;

class ScriptLintTest {
    @TempDir
    Path folder;

    private static Path tool(String script) {
        Path tool = Needs.root().resolve("node_modules").resolve(script);
        Needs.that(Files.exists(tool), "the script linters, which npm ci installs");
        return tool;
    }

    @Test
    void eslintFindsNothing() throws IOException, InterruptedException {
        Program.node(
                        folder,
                        tool("eslint/bin/eslint.js"),
                        "--max-warnings=0",
                        Needs.root().resolve("web-ui/src"))
                .assertExit(0);
    }

    @Test
    void theTypesCheck() throws IOException, InterruptedException {
        Program.node(folder, tool("typescript/bin/tsc"), "--project", Needs.root())
                .assertExit(0);
    }
}
