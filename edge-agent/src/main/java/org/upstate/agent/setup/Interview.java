package org.upstate.agent.setup;

import static org.upstate.core.protocol.Unit.HERTZ;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.upstate.agent.amplifier.Amplifiers;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.device.Kind;
import org.upstate.agent.device.SerialPorts;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.BedFile;
import org.upstate.agent.live.Wiring;
import org.upstate.agent.marker.Markers;
import org.upstate.agent.output.SoundCard;
import org.upstate.agent.source.Source;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.StreamInfo;

/** Asks what a bed is made of. Enter keeps what the file says, and nothing is written before the last answer. */
public final class Interview {
    /** Its serial ports, and the names of its sound devices. */
    public record Computer(List<SerialPorts.Port> ports, List<String> sounds) {}

    private static final Kind SIMULATED = new Kind("simulated", "simulated:", "The simulated sleeper, to rehearse");
    private static final Kind NOTHING = new Kind("", "", "None");

    private final Path home;
    private final Computer computer;
    private final Dialogue talk;
    private final Bed old;
    private final Map<String, String> values = new LinkedHashMap<>();

    public Interview(Path home, Computer computer, Dialogue talk) throws IOException {
        this.home = home;
        this.computer = computer;
        this.talk = talk;
        old = Bed.read(home);
    }

    public void run() throws IOException {
        talk.say("Serial ports: "
                + listed(computer.ports().stream()
                        .map(port -> port.name() + " (" + port.description() + ")")
                        .toList()));
        talk.say("Sound devices: " + listed(computer.sounds()));
        amplifier();
        stimulator();
        sound();
        markers();
        BedFile file = BedFile.edit(home, values);
        file.save();
        talk.say("\nWrote " + Bed.fileIn(home) + ". Next:");
        Bed bed = file.bed();
        if (!bed.calibrated()) {
            talk.say("  upstate agent calibrate level");
        }
        if (Double.isNaN(bed.wiring().arrivalWaitS()) && Amplifiers.knows(String.valueOf(bed.source()))) {
            talk.say("  upstate agent calibrate latency");
        }
        if (bed.wiring().stimulator() instanceof Wiring.Analog analog && Double.isNaN(analog.fullScaleMa())) {
            talk.say("  upstate agent calibrate current");
        }
        talk.say("  upstate agent check");
    }

    private void amplifier() throws IOException {
        List<Kind> kinds =
                Stream.concat(Amplifiers.kinds().stream(), Stream.of(SIMULATED)).toList();
        String before = Objects.requireNonNullElse(old.source(), "");
        String address = address(
                "Which amplifier?",
                kinds,
                before,
                typed -> !Amplifiers.knows(typed) && !typed.matches("(simulated|file):.*"));
        values.put("source", address);
        if (!address.equals(before)) {
            forgetLatency();
            values.put("channels", "");
        }
        if (!Amplifiers.knows(address) || !talk.yes("Connect now, to see its channels?", true)) {
            return;
        }
        StreamInfo stream;
        try (Source source = Amplifiers.open(address, notice -> {})) {
            stream = source.info();
        } catch (IOException | BadInputException unreachable) {
            talk.say("  " + unreachable.getMessage());
            if (talk.yes("Choose again?", true)) {
                amplifier();
            }
            return;
        }
        talk.say("It sends " + stream.channels().size() + " channels at " + HERTZ.format(stream.rateHz()) + ": "
                + String.join(", ", stream.labels()));
        String mapped = address.equals(before)
                ? old.wiring().channels().entrySet().stream()
                        .map(Object::toString)
                        .collect(Collectors.joining(", "))
                : "";
        talk.ask("Name any by hand, as in Ch1=Fpz, Ch2=M1:", mapped.isEmpty() ? "none" : mapped, typed -> {
            values.put("channels", typed.equalsIgnoreCase("none") ? "" : typed);
            return BedFile.edit(home, values).bed().wiring().relabel(stream);
        });
    }

    private void stimulator() throws IOException {
        Wiring.Stimulator before = old.wiring().stimulator();
        int how = talk.choose(
                "Which stimulator?",
                List.of(
                        "None",
                        "One that a TTL pulse starts",
                        "One with an analog input, on a DC-coupled sound device"),
                before == null ? 0 : before instanceof Wiring.Trigger ? 1 : 2);
        String oldDevice = before instanceof Wiring.Analog analog ? analog.device() : "";
        if (how == 2 && computer.sounds().isEmpty()) {
            talk.say("  That needs a sound device, and there is none.");
            stimulator();
            return;
        }
        String device = how == 2 ? device("Which device drives it?", computer.sounds(), oldDevice) : "";
        List<Kind> boxes = Markers.kinds().stream().filter(Kind::isSerial).toList();
        values.put(
                "stimulator_trigger",
                how == 1
                        ? marker(
                                "Which box gives the pulse?",
                                boxes,
                                before instanceof Wiring.Trigger box ? box.address() : "")
                        : "");
        values.put("stimulator_device", device);
        if (!device.equals(oldDevice)) {
            values.put("stimulator_full_scale", "");
        }
    }

    private void sound() throws IOException {
        String stimulator = values.getOrDefault("stimulator_device", "");
        List<String> devices = Stream.concat(
                        Stream.of(SoundCard.DEFAULT_DEVICE).filter(usual -> stimulator.isEmpty()),
                        computer.sounds().stream())
                .filter(name -> !name.equals(stimulator))
                .toList();
        String device = devices.isEmpty()
                ? old.sound().device()
                : device("Which device plays the cues?", devices, old.sound().device());
        values.put("sound_device", device);
        if (!device.equals(old.sound().device())) {
            forgetLatency();
            values.put("full_scale", "");
        }
        boolean sync = talk.yes(
                "Is its right channel wired to an amplifier input, as a sync channel?",
                !Double.isNaN(old.wiring().syncLevelDb()));
        values.put("sync", sync ? "right" : "");
        if (sync) {
            values.put(
                    "sync_input",
                    talk.ask(
                            "To which of the amplifier's channels?",
                            Objects.requireNonNullElse(old.wiring().syncInput(), ""),
                            typed -> typed));
        }
        Wiring.Trigger player = old.wiring().cuePlayer();
        List<Kind> udp = Markers.kinds().stream()
                .filter(kind -> kind.scheme().equals("udp"))
                .toList();
        values.put(
                "cue_player",
                talk.yes("Does a presentation computer play the cues instead?", player != null)
                        ? marker("", udp, player == null ? "" : player.address())
                        : "");
    }

    private void markers() throws IOException {
        List<Kind> kinds =
                Stream.concat(Stream.of(NOTHING), Markers.kinds().stream()).toList();
        List<String> before = old.wiring().markers();
        List<String> addresses = new ArrayList<>();
        while (true) {
            String address = marker(
                    addresses.isEmpty() ? "Where should a marker go at each stimulus?" : "Anywhere else?",
                    kinds,
                    addresses.size() < before.size() ? before.get(addresses.size()) : "");
            if (address.isEmpty()) {
                values.put("markers", String.join(", ", addresses));
                return;
            }
            addresses.add(address);
            try {
                values.put("markers", String.join(", ", addresses));
                BedFile.edit(home, values).bed();
            } catch (BadInputException unfit) {
                talk.say("  " + unfit.getMessage());
                addresses.remove(addresses.size() - 1);
            }
        }
    }

    private String marker(String question, List<Kind> kinds, String before) throws IOException {
        return address(
                question,
                kinds,
                before,
                typed -> kinds.stream().noneMatch(kind -> typed.startsWith(kind.scheme() + ":")));
    }

    private String address(String question, List<Kind> kinds, String before, Predicate<String> wrong)
            throws IOException {
        int usual = IntStream.range(0, kinds.size())
                .filter(i -> before.startsWith(kinds.get(i).scheme() + ":"))
                .findFirst()
                .orElse(0);
        Kind kind = kinds.get(
                kinds.size() == 1
                        ? 0
                        : talk.choose(
                                question, kinds.stream().map(Kind::description).toList(), usual));
        if (kind.equals(NOTHING)) {
            return "";
        }
        String example = kind.example();
        if (before.startsWith(kind.scheme() + ":")) {
            example = before;
        } else if (kind.isSerial() && !computer.ports().isEmpty()) {
            List<String> ports = computer.ports().stream()
                    .map(port -> port.name() + "  " + port.description())
                    .toList();
            example = example.replace(
                    Kind.EXAMPLE_PORT,
                    computer.ports()
                            .get(talk.choose("On which port?", ports, 0))
                            .name());
        }
        return talk.ask("Its address:", example, typed -> {
            if (wrong.test(typed)) {
                throw new BadInputException("That is no such address; one is " + kind.example());
            }
            return typed;
        });
    }

    private String device(String question, List<String> devices, String before) throws IOException {
        // A device that is unplugged just now must not cost the bed its calibration.
        List<String> all = Stream.concat(
                        devices.stream(),
                        Stream.of(before).filter(name -> !name.isEmpty() && !name.equals(SoundCard.DEFAULT_DEVICE)))
                .distinct()
                .toList();
        return all.get(talk.choose(question, all, Math.max(0, all.indexOf(before))));
    }

    /** A calibration belongs to the devices that it measured. */
    private void forgetLatency() {
        values.put("hardware_delay", "");
        values.put("arrival_wait", "");
    }

    private static String listed(List<String> names) {
        return names.isEmpty() ? "none" : "\n  " + String.join("\n  ", names);
    }
}
