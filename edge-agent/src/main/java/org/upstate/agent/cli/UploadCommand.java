package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.upstate.agent.uplink.LiveNight;
import org.upstate.agent.uplink.Outbox;
import org.upstate.agent.uplink.Server;
import org.upstate.agent.uplink.Uplink;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "upload", description = "Sends the nights that the server does not have yet.")
final class UploadCommand implements Callable<Integer> {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    @Mixin
    HomeOption home;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Server server = Server.pairedIn(home.folder)
                .orElseThrow(
                        () -> new BadInputException(home.folder + ": is not paired; run upstate agent pair URL CODE"));
        PrintWriter out = spec.commandLine().getOut();
        List<Outbox.Ticket> tickets = new Outbox(home.folder, server).claim();
        if (tickets.isEmpty()) {
            out.println("No night is waiting for " + server.url() + ".");
        }
        int status = 0;
        for (Outbox.Ticket ticket : tickets) {
            try (Uplink uplink = Uplink.start(server, ticket, LiveNight.OVER)) {
                if (uplink.await(PATIENCE, () -> false)) {
                    out.println("Sent " + ticket.folder() + ".");
                } else {
                    spec.commandLine()
                            .getErr()
                            .println("upstate: " + ticket.folder() + " was not sent: " + uplink.trouble());
                    status = 1;
                }
            }
        }
        return status;
    }
}
