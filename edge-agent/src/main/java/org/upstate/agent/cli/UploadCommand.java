package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.upstate.agent.journal.Journal;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.live.NightCheck;
import org.upstate.agent.live.Unfinished;
import org.upstate.agent.uplink.LiveNight;
import org.upstate.agent.uplink.Outbox;
import org.upstate.agent.uplink.Server;
import org.upstate.agent.uplink.Uplink;
import org.upstate.core.BadInputException;
import org.upstate.core.link.SessionInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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
            description = "Also sends these nights: run with no server or for another address, or lost in a restore.")
    List<Path> nights = new ArrayList<>();

    @Option(names = "--damaged", description = "Sends a named night even though upstate verify finds it damaged.")
    boolean damaged;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Server server = home.server();
        PrintWriter out = spec.commandLine().getOut();
        Map<Path, SessionInfo> named = new LinkedHashMap<>();
        for (Path night : nights) {
            named.put(night, fitToSend(night));
        }
        // The server is about to be told that it is over.
        Unfinished cutOff = Unfinished.find(home.folder).orElse(null);
        if (cutOff != null) {
            cutOff.forget();
        }
        Outbox outbox = new Outbox(home.folder, server);
        for (Map.Entry<Path, SessionInfo> night : named.entrySet()) {
            outbox.readdress(night.getValue().id(), night.getKey());
        }
        outbox.strays().forEach(this::warn);
        List<Outbox.Ticket> tickets = new ArrayList<>(outbox.claim());
        for (Map.Entry<Path, SessionInfo> night : named.entrySet()) {
            SessionInfo session = night.getValue();
            try {
                tickets.add(outbox.add(session.id(), night.getKey()));
                if (session.booking() == null) {
                    out.println("Once it is sent, attach " + night.getKey() + " to its visit at " + server.url()
                            + "/sessions/" + session.id() + "/attachment");
                }
            } catch (FileAlreadyExistsException waiting) {
                out.println(night.getKey() + " is already in the outbox.");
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
                    warn(ticket.folder() + " was not sent: " + uplink.trouble());
                    status = 1;
                }
            }
        }
        return status;
    }

    /** The server keeps the first copy that it gets for good, and cannot see damage that happened before the upload. */
    private SessionInfo fitToSend(Path night) throws IOException {
        if (!Files.isRegularFile(night.resolve(Journal.FILE_NAME))) {
            throw new BadInputException(night + ": is no folder that upstate agent run left");
        }
        try (JournalReader journal = new JournalReader(night)) {
            SessionInfo session = journal.session();
            if (!damaged && new NightCheck(night).verdict() == NightCheck.Verdict.DAMAGED) {
                throw new BadInputException(
                        night + ": is damaged (see upstate verify), and the server would keep it so;"
                                + " send a whole copy, or add --damaged if there is none");
            }
            return session;
        }
    }

    private void warn(String message) {
        spec.commandLine().getErr().println("upstate: " + message);
    }
}
