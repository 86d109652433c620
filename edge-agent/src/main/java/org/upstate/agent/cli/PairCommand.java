package org.upstate.agent.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.upstate.agent.uplink.Server;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "pair", description = "Pairs this computer with a bed on the server, once.")
final class PairCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "URL", description = "The server's address.")
    String url;

    @Parameters(index = "1", paramLabel = "CODE", description = "The bed's one-time code.")
    String code;

    @Mixin
    HomeOption home;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Server server = Server.pair(url, code, home.folder);
        if (server.isInTheClear()) {
            spec.commandLine()
                    .getErr()
                    .println("upstate: " + server.url() + " is not encrypted; use https for real nights");
        }
        spec.commandLine().getOut().println("Paired as " + server.bed() + " with " + server.url() + ".");
        return 0;
    }
}
