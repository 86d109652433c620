package org.upstate.agent.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Bedside;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.console.Terminal;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.Doses;
import org.upstate.agent.live.Earlier;
import org.upstate.agent.live.Night;
import org.upstate.agent.live.Plan;
import org.upstate.agent.live.Rig;
import org.upstate.agent.live.Unfinished;
import org.upstate.agent.uplink.LiveNight;
import org.upstate.agent.uplink.Outbox;
import org.upstate.agent.uplink.Server;
import org.upstate.agent.uplink.Uplink;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        description = "Runs a night: tonight's booking on a paired bed, or the protocol given.",
        sortOptions = false)
final class RunCommand implements Callable<Integer> {
    /** Long enough for a server to restart. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final long PATIENCE_AFTER_SIGNAL_S = 5;
    private static final DateTimeFormatter FOLDER_NAME = DateTimeFormatter.ofPattern("uuuu-MM-dd_HHmmss", Locale.ROOT);

    @Mixin
    HomeOption home;

    @Mixin
    PlanOptions options;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The night's folder (default: a new one under nights/ in the home).")
    @Nullable
    Path out;

    @Option(names = "--unattended", description = "Asks nothing and reads no keys.")
    boolean unattended;

    @Option(
            names = "--hearing",
            description = "Finds the hearing threshold for each sound first, and sets the levels from it.")
    boolean hearing;

    @Option(names = "--no-preflight", description = "Starts without listening to the amplifier first.")
    boolean noPreflight;

    @Option(names = "--continue", description = "Goes on with the night that a crash cut off, without asking.")
    boolean continues;

    @Spec
    CommandSpec spec;

    private final List<Uplink> uplinks = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Dialogue talk = Keyboard.of(spec);
        Bed bed = Bed.read(home.folder);
        try (Unfinished cutOff = nightToContinue(talk)) {
            PlanOptions chosen = cutOff == null ? options : options.continuing(cutOff.options());
            Path folder = cutOff != null ? cutOff.folder() : out == null ? newFolder() : out;
            Earlier earlier = cutOff == null ? null : Earlier.read(folder);
            if (earlier == null) {
                Night.requireUnused(folder);
            }
            Server server = chosen.server(home.folder);
            try (Outbox.Ticket held = server == null ? null : sendEarlierNights(server, folder)) {
                Plan plan = chosen.plan(home.folder, bed, server, talk, !unattended);
                Doses doses = new Doses(home.folder, plan);
                try (Rig rig =
                        new Rig(plan, doses.leftOf(bed, earlier == null ? null : folder, this::warn), this::warn)) {
                    Night night = earlier == null
                            ? begin(rig, plan, bed, doses, folder, talk)
                            : carryOn(rig, plan, earlier, folder, talk);
                    try (Unfinished running = cutOff == null ? note(night, folder, chosen.words(plan)) : cutOff) {
                        return run(night, server == null ? null : stream(night, folder, server, held), running, talk);
                    }
                }
            }
        } finally {
            uplinks.forEach(Uplink::close);
        }
    }

    private Night begin(Rig rig, Plan plan, Bed bed, Doses doses, Path folder, Dialogue talk)
            throws IOException, InterruptedException {
        Preparation steps = new Preparation(rig, plan.protocol(), talk, asks());
        List<String> preflight = rig.hasAmplifier() && !noPreflight ? steps.preflight(folder) : List.of();
        steps.hearing(hearing, bed);
        steps.arm(unattended);
        talk.say("Running " + plan + ", into " + folder);
        Night night = new Night(rig, folder, null);
        doses.note(folder);
        if (!preflight.isEmpty()) {
            Files.write(folder.resolve("preflight.txt"), preflight);
        }
        return night;
    }

    /** With no pre-flight: the sleeper may be asleep, and each second is a second not recorded. */
    private Night carryOn(Rig rig, Plan plan, Earlier earlier, Path folder, Dialogue talk)
            throws IOException, InterruptedException {
        new Preparation(rig, plan.protocol(), talk, asks()).arm(unattended);
        talk.say("Continuing " + plan + ", into " + folder);
        return new Night(rig, folder, earlier);
    }

    private boolean asks() {
        return !unattended && Terminal.takesKeys();
    }

    private @Nullable Unfinished nightToContinue(Dialogue talk) throws IOException {
        Unfinished cutOff = Unfinished.find(home.folder).orElse(null);
        if (cutOff == null) {
            if (continues) {
                throw new BadInputException(home.folder + ": has no night that was cut off in the last 6 hours");
            }
            return null;
        }
        talk.say("The night in " + cutOff.folder() + " was cut off "
                + Duration.between(cutOff.cutOffAt(), Instant.now()).toMinutes() + " min ago.");
        if (continues || (asks() && talk.yes("Continue it, with its counts and dose?", true))) {
            return cutOff;
        }
        if (!asks()) {
            warn("it is left as it is, since --continue was not given");
        }
        cutOff.forget();
        return null;
    }

    /** Gives the ticket of the night in this folder, if it has one, which is not over yet. */
    private Outbox.@Nullable Ticket sendEarlierNights(Server server, Path folder) throws IOException {
        Outbox.Ticket held = null;
        Outbox outbox = new Outbox(home.folder, server);
        outbox.strays().forEach(this::warn);
        for (Outbox.Ticket ticket : outbox.claim()) {
            if (ticket.folder().equals(folder)) {
                held = ticket;
            } else {
                uplinks.add(Uplink.start(server, ticket, LiveNight.OVER));
            }
        }
        return held;
    }

    private @Nullable Unfinished note(Night night, Path folder, List<String> words) {
        try {
            return Unfinished.note(home.folder, night.id(), folder, words);
        } catch (IOException error) {
            warn("this night cannot be continued after a crash, since the home cannot be written: "
                    + error.getMessage());
            return null;
        }
    }

    private int run(Night night, @Nullable Uplink uplink, @Nullable Unfinished running, Dialogue talk)
            throws IOException, InterruptedException {
        try (Interruption interruption = new Interruption(night::stop)) {
            night.start();
            watch(night, uplink, talk.keys());
            if (running != null) {
                running.forget();
            }
            PrintWriter result = spec.commandLine().getOut();
            result.println(night.finish());
            result.flush();
            Duration patience = PATIENCE;
            for (Uplink each : uplinks) {
                if (each.await(patience, () -> interruption.happenedOver(PATIENCE_AFTER_SIGNAL_S))) {
                    err().println("Sent " + each.folder() + " to the server.");
                } else {
                    warn(each.folder() + " is kept here, to be sent by the next run or by upstate agent upload: "
                            + each.trouble());
                    patience = Duration.ZERO;
                }
            }
            if (night.fault() != null) {
                warn("stimulation stopped early: " + night.fault());
            }
            return interruption.exitWith(night.fault() == null ? 0 : 1);
        }
    }

    private @Nullable Uplink stream(Night night, Path folder, Server server, Outbox.@Nullable Ticket held) {
        try {
            Uplink uplink = Uplink.start(
                    server, held != null ? held : new Outbox(home.folder, server).add(night.id(), folder), night);
            uplinks.add(0, uplink);
            return uplink;
        } catch (IOException error) {
            warn("the night runs without the server, since the outbox cannot be written: " + error.getMessage());
            return null;
        }
    }

    private void watch(Night night, @Nullable Uplink uplink, BufferedReader keys) throws InterruptedException {
        Bedside bedside = new Bedside(night, err(), Terminal.showsErrors());
        if (!unattended) {
            bedside.listen(keys);
        }
        boolean toldRefusal = false;
        while (!night.awaitEnd(250)) {
            if (uplink != null && uplink.state() == Uplink.State.REFUSED && !toldRefusal) {
                toldRefusal = true;
                bedside.say("The night goes on without the server. " + uplink.trouble());
            }
            bedside.show(uplink == null ? "" : "server " + uplink.state().name().toLowerCase(Locale.ROOT));
        }
        bedside.say("The night has ended.");
    }

    private Path newFolder() {
        String name = FOLDER_NAME.format(LocalDateTime.now(ZoneId.systemDefault()));
        Path folder = home.folder.resolve("nights").resolve(name);
        for (int copy = 2; Files.exists(folder); copy++) {
            folder = folder.resolveSibling(name + "-" + copy);
        }
        return folder;
    }

    private void warn(String message) {
        err().println("upstate: " + message);
    }

    private PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
