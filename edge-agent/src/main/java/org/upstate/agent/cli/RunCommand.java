package org.upstate.agent.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.Charset;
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
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Bedside;
import org.upstate.agent.console.Terminal;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.Doses;
import org.upstate.agent.live.Night;
import org.upstate.agent.live.Plan;
import org.upstate.agent.live.Rig;
import org.upstate.agent.uplink.Diary;
import org.upstate.agent.uplink.LiveNight;
import org.upstate.agent.uplink.Outbox;
import org.upstate.agent.uplink.Server;
import org.upstate.agent.uplink.Uplink;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Agenda;
import org.upstate.core.link.Assignment;
import org.upstate.core.protocol.Current;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Unit;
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

    @Option(
            names = "--source",
            paramLabel = "URL",
            description = "file:PATH or simulated: (default: the one in bed.yaml).")
    @Nullable
    String source;

    @Option(names = "--protocol", paramLabel = "PRESET-OR-FILE", description = "Runs this, in place of a booking.")
    @Nullable
    String protocol;

    @Option(
            names = "--booking",
            paramLabel = "CODE-OR-ID",
            description =
                    "Runs this participant's next booking, or the booking whose id starts so (default: the one that is due).")
    @Nullable
    String booking;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The night's folder (default: a new one under nights/ in the home).")
    @Nullable
    Path out;

    @Option(
            names = "--output",
            paramLabel = "DEVICE",
            description = "none, or part of a sound device's name (default: the one in bed.yaml).")
    @Nullable
    String output;

    @Option(names = "--for", paramLabel = "TIME", description = "Ends after this much EEG, as in 90min or 8h.")
    @Nullable
    String duration;

    @Option(names = "--unattended", description = "Asks nothing and reads no keys.")
    boolean unattended;

    @Option(names = "--channel", paramLabel = "NAME", description = "Uses this one channel for every signal.")
    @Nullable
    String channel;

    @Option(
            names = "--speed",
            paramLabel = "N",
            description = "Runs N times as fast as real time; needs --output none.")
    @Nullable
    Double speed;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Overrides the protocol, as in gate.stages=[N3].")
    List<String> overrides = new ArrayList<>();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Seeds shuffling and jitter (default: the booking's, or 1).")
    @Nullable
    Long seed;

    @Option(names = "--sham", description = "Takes the same decisions and outputs nothing; needs --protocol.")
    boolean sham;

    @Option(names = "--offline", description = "Keeps this night from the server, though the bed is paired.")
    boolean offline;

    @Spec
    CommandSpec spec;

    private final BufferedReader keys = new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));
    private final List<Uplink> uplinks = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Bed bed = Bed.read(home.folder);
        Server server = offline ? null : Server.pairedIn(home.folder).orElse(null);
        Path folder = out == null ? newFolder() : out;
        Night.requireUnused(folder);
        try {
            if (server != null) {
                for (Outbox.Ticket earlier : new Outbox(home.folder, server).claim()) {
                    uplinks.add(Uplink.start(server, earlier, LiveNight.OVER));
                }
            }
            Plan plan = plan(bed, server);
            Doses doses = new Doses(home.folder, plan);
            try (Rig rig = new Rig(plan, doses.leftOf(bed, this::warn), this::warn)) {
                arm(rig, plan.protocol());
                err().println("Running " + plan + ", into " + folder);
                Night night = new Night(rig, folder);
                doses.note(folder);
                return run(night, folder, server);
            }
        } finally {
            uplinks.forEach(Uplink::close);
        }
    }

    private int run(Night night, Path folder, @Nullable Server server) throws IOException, InterruptedException {
        try (Interruption interruption = new Interruption(night::stop)) {
            Uplink uplink = server == null ? null : stream(night, folder, server);
            night.start();
            watch(night, uplink);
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

    private @Nullable Uplink stream(Night night, Path folder, Server server) {
        try {
            Uplink uplink = Uplink.start(server, new Outbox(home.folder, server).add(night.id(), folder), night);
            uplinks.add(0, uplink);
            return uplink;
        } catch (IOException error) {
            warn("the night runs without the server, since the outbox cannot be written: " + error.getMessage());
            return null;
        }
    }

    private void watch(Night night, @Nullable Uplink uplink) throws InterruptedException {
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

    private Plan plan(Bed bed, @Nullable Server server) throws IOException {
        String address = source == null ? bed.source() : source;
        if (address == null) {
            throw new BadInputException("no source: give --source, or set source in " + Bed.fileIn(home.folder));
        }
        if (speed != null && !(speed >= 0.01 && speed <= 1e6)) {
            throw new BadInputException("--speed cannot be " + speed + "; allowed: 0.01 to 1000000");
        }
        double durationS = duration == null
                ? Double.POSITIVE_INFINITY
                : Unit.SECONDS
                        .parse(duration)
                        .filter(seconds -> seconds >= 1)
                        .orElseThrow(() -> new BadInputException(
                                "--for cannot be " + duration + "; allowed: a second or more, as in 30s, 90min or 8h"));
        String wanted = Objects.requireNonNullElse(output, bed.sound().device());
        String device = wanted.equalsIgnoreCase("none") ? null : wanted;
        if (protocol != null) {
            if (booking != null) {
                throw new BadInputException("--booking and --protocol exclude each other: a booking has its protocol");
            }
            Protocol chosen = Protocol.load(protocol, overrides);
            return new Plan(chosen, null, sham, seed == null ? 1 : seed, address, device, channel, durationS, speed);
        }
        Server paired = paired(server);
        Diary diary = new Diary(home.folder, paired);
        Agenda agenda = diary.latest(bed.calibration(), this::warn);
        Assignment booked =
                new BookingMenu(paired.bed(), agenda, err()).choose(booking, unattended ? null : keys, Instant.now());
        booked = new CueListWait(diary, bed.calibration(), err()).settle(booked, unattended ? null : keys);
        List<String> settings = new ArrayList<>(booked.settings());
        settings.addAll(overrides);
        Protocol chosen = Protocol.parse("the booking's protocol", booked.protocol(), diary.sounds(booked), settings);
        return new Plan(
                chosen,
                booked.booking(),
                booked.sham(),
                seed == null ? booked.seed() : seed,
                address,
                device,
                channel,
                durationS,
                speed);
    }

    private Server paired(@Nullable Server server) {
        if (server == null) {
            throw new BadInputException(
                    "no protocol: give --protocol, or take bookings from a server with upstate agent pair");
        }
        if (sham) {
            throw new BadInputException("--sham needs --protocol: a booking's arm is set by the study");
        }
        return server;
    }

    private void arm(Rig rig, Protocol chosen) throws IOException {
        Current current = chosen.current();
        if (current == null) {
            return;
        }
        if (rig.hasRealOutput() && (unattended || !Terminal.takesKeys())) {
            throw new BadInputException(
                    chosen.name() + ": gives current, which a person must arm at this bed's terminal");
        }
        if (!unattended) {
            err().println(chosen.name() + " gives up to " + Unit.MILLIAMPERES.format(current.peakMa()) + " from "
                    + String.join(", ", current.anodes()) + " to " + String.join(", ", current.cathodes())
                    + ". Check the electrodes, then type ARM and Enter.");
            String typed = keys.readLine();
            if (typed == null || !typed.strip().equalsIgnoreCase("ARM")) {
                throw new BadInputException(
                        chosen.name() + ": the current was not armed, so the night has not started");
            }
        }
        rig.arm();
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
