package org.upstate.agent.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.Plan;
import org.upstate.agent.uplink.Diary;
import org.upstate.agent.uplink.Server;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Agenda;
import org.upstate.core.link.Assignment;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Unit;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that say which night to run, and on what. */
final class PlanOptions {
    @Option(
            names = "--source",
            paramLabel = "URL",
            description =
                    "An amplifier such as rda://HOST:PORT, file:PATH or simulated: (default: the one in bed.yaml).")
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
            names = "--output",
            paramLabel = "DEVICE",
            description = "none, or part of a sound device's name (default: the one in bed.yaml).")
    @Nullable
    String output;

    @Option(names = "--for", paramLabel = "TIME", description = "Ends after this much EEG, as in 90min or 8h.")
    @Nullable
    String duration;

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

    @Nullable
    Server server(Path home) throws IOException {
        return offline ? null : HomeOption.pairedIn(home).orElse(null);
    }

    /** The words that give this plan again, from any folder. A booking's arm is not among them. */
    List<String> words(Plan plan) {
        List<String> words = new ArrayList<>();
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        values.put("source", plan.source());
        values.put(
                "protocol",
                protocol != null && Files.isRegularFile(Path.of(protocol))
                        ? Path.of(protocol).toAbsolutePath()
                        : protocol);
        values.put("booking", plan.booking());
        values.put("output", output);
        values.put("for", duration);
        values.put("channel", channel);
        values.put("speed", speed);
        values.put("seed", seed);
        values.put("sham", sham ? true : null);
        values.put("offline", offline ? true : null);
        values.forEach((name, value) -> {
            if (value != null) {
                words.add("--" + name + "=" + value);
            }
        });
        overrides.forEach(override -> words.add("--set=" + override));
        return words;
    }

    /** The options of an earlier run, with this one's devices, since a cable may have moved. */
    PlanOptions continuing(List<String> words) {
        PlanOptions earlier = new PlanOptions();
        new CommandLine(earlier).setExpandAtFiles(false).parseArgs(words.toArray(String[]::new));
        earlier.source = source == null ? earlier.source : source;
        earlier.output = output == null ? earlier.output : output;
        return earlier;
    }

    Plan plan(Path home, Bed bed, @Nullable Server server, Dialogue talk, boolean attended) throws IOException {
        String address = source == null ? bed.source() : source;
        if (address == null) {
            throw new BadInputException(
                    "no source: run upstate agent setup, give --source, or set source in " + Bed.fileIn(home));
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
        Diary diary = new Diary(home, paired);
        Agenda agenda = diary.latest(bed.calibration(), warning -> talk.say("upstate: " + warning));
        Assignment booked = new BookingMenu(paired.bed(), agenda, talk.out())
                .choose(booking, attended ? talk.keys() : null, Instant.now());
        booked = new CueListWait(diary, bed.calibration(), talk.out()).settle(booked, attended ? talk.keys() : null);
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
}
