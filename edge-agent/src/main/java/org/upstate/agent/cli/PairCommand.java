package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.uplink.Outbox;
import org.upstate.agent.uplink.Server;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "pair", description = "Pairs this computer with a bed on the server, once.")
final class PairCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "URL", description = "The server's address.")
    String url;

    @Parameters(index = "1", paramLabel = "CODE", description = "The bed's one-time code.")
    String code;

    @Option(
            names = "--trust",
            paramLabel = "FILE",
            description = "Trusts only this authority or self-signed certificate (PEM), from now on.")
    @Nullable
    Path trust;

    @Option(names = "--allow-http", description = "Allows plain HTTP to another computer, on a network that you trust.")
    boolean allowHttp;

    @Mixin
    HomeOption home;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Server server = Server.pair(url, code, home.folder, trust, allowHttp);
        if (server.isInTheClear()) {
            spec.commandLine()
                    .getErr()
                    .println("upstate: " + server.url() + " is not encrypted; use https for real nights");
        }
        spec.commandLine().getOut().println("Paired as " + server.bed() + " with " + server.url() + ".");
        for (String stray : new Outbox(home.folder, server).strays()) {
            spec.commandLine().getErr().println("upstate: " + stray);
        }
        return 0;
    }
}
