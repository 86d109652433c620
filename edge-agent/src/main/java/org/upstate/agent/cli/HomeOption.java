package org.upstate.agent.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Where the agent keeps what belongs to the bed. */
final class HomeOption {
    @Option(
            names = "--home",
            paramLabel = "DIR",
            description = "The folder with this bed's pairing, ceilings and unsent nights (default: ~/.upstate).")
    Path folder = Path.of(System.getProperty("user.home"), ".upstate");
}
