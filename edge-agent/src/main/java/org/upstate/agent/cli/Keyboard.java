package org.upstate.agent.cli;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import org.upstate.agent.console.Dialogue;
import picocli.CommandLine.Model.CommandSpec;

/** The person who typed the command. Questions go to standard error, which leaves standard output to the result. */
final class Keyboard {
    private Keyboard() {}

    /** Call it once for a command, since each reader keeps what it has read ahead. */
    static Dialogue of(CommandSpec spec) {
        return new Dialogue(
                new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset())),
                spec.commandLine().getErr());
    }
}
