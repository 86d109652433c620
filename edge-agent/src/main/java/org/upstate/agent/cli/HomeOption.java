package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.upstate.agent.uplink.Server;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Option;

/** Where the agent keeps what belongs to the bed. */
final class HomeOption {
    @Option(
            names = "--home",
            paramLabel = "DIR",
            description = "The folder with this bed's pairing, ceilings and unsent nights (default: ~/.upstate).")
    Path folder = Path.of(System.getProperty("user.home"), ".upstate");

    Server server() throws IOException {
        return pairedIn(folder)
                .orElseThrow(() -> new BadInputException(folder + ": is not paired; run upstate agent pair URL CODE"));
    }

    static Optional<Server> pairedIn(Path home) throws IOException {
        Optional<Server> server = Server.pairedIn(home);
        server.flatMap(Server::warning).ifPresent(warning -> System.err.println("upstate: " + warning));
        return server;
    }
}
