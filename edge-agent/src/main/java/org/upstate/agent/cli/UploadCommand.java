package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.live.Unfinished;
import org.upstate.agent.uplink.LiveNight;
import org.upstate.agent.uplink.Outbox;
import org.upstate.agent.uplink.Server;
import org.upstate.agent.uplink.Uplink;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "upload", description = "Sends the nights that the server does not have yet.")
final class UploadCommand implements Callable<Integer> {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    @Mixin
    HomeOption home;

    @Parameters(
            paramLabel = "DIR",
            arity = "0..*",
            description = "Also sends these nights, which were run with no server.")
    List<Path> nights = new ArrayList<>();

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Server server = home.server();
        PrintWriter out = spec.commandLine().getOut();
        // The server is about to be told that it is over.
        Unfinished cutOff = Unfinished.find(home.folder).orElse(null);
        if (cutOff != null) {
            cutOff.forget();
        }
        Outbox outbox = new Outbox(home.folder, server);
        List<Outbox.Ticket> tickets = new ArrayList<>(outbox.claim());
        for (Path night : nights) {
            if (!Files.isRegularFile(night.resolve(Journal.FILE_NAME))) {
                throw new BadInputException(night + ": is no folder that upstate agent run left");
            }
            try (JournalReader journal = new JournalReader(night)) {
                tickets.add(outbox.add(journal.session().id(), night));
                if (journal.session().booking() == null) {
                    out.println("Once it is sent, attach " + night + " to its visit at " + server.url() + "/sessions/"
                            + journal.session().id() + "/attachment");
                }
            } catch (FileAlreadyExistsException waiting) {
                out.println(night + " is already in the outbox.");
            }
        }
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
