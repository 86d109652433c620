package org.upstate.agent.marker;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Kind;

/** Opens a marker outlet by its address. */
public final class Markers {
    private static final List<Kind> KINDS = List.of(
            new Kind("triggerbox", "triggerbox:" + Kind.EXAMPLE_PORT, "Brain Products TriggerBox or TriggerBox Plus"),
            new Kind("biosemi", "biosemi:" + Kind.EXAMPLE_PORT, "BioSemi USB trigger interface"),
            new Kind("mmbts", "mmbts:" + Kind.EXAMPLE_PORT, "NEUROSPEC MMBT-S; add ?switch=S if its switch is at S"),
            new Kind("cedrus", "cedrus:" + Kind.EXAMPLE_PORT, "Cedrus StimTracker or c-pod"),
            new Kind(
                    "lsl",
                    "lsl://Upstate",
                    "A Lab Streaming Layer marker stream on this computer; add ?bind=0.0.0.0 for others"),
            new Kind("udp", "udp://localhost:5005", "A datagram to a presentation computer"),
            new Kind("nic", "nic://localhost:1234", "Markers into Neuroelectrics NIC"));

    private Markers() {}

    /** Those that are {@link Kind#isSerial serial} give TTL pulses. */
    public static List<Kind> kinds() {
        return KINDS;
    }

    /**
     * Opens the device, and sends no marker.
     *
     * @throws IOException if the device cannot be reached
     * @throws org.upstate.core.BadInputException if the address is wrong
     */
    public static MarkerOutlet open(String address) throws IOException {
        return open(address, UnaryOperator.identity());
    }

    /** For a sham night: opens and watches the device and keeps each marker's time, but sends none. */
    public static MarkerOutlet openMuted(String address) throws IOException {
        return open(address, opener -> () -> new Muted(opener.open()));
    }

    private record Muted(Sender device) implements Sender {
        @Override
        public void send(int code, String text) throws IOException {
            device.check();
        }

        @Override
        public void check() throws IOException {
            device.check();
        }

        @Override
        public void close() throws IOException {
            device.close();
        }
    }

    private static MarkerOutlet open(String address, UnaryOperator<Sender.Opener> wrap) throws IOException {
        Address parsed = new Address(address);
        Sender.Opener opener = wrap.apply(opener(parsed));
        int lateMs = parsed.millis("late", 10, 1, 10_000);
        parsed.refuseOtherSettings();
        return new TimedOutlet(parsed.toString(), opener, lateMs);
    }

    private static Sender.Opener opener(Address address) {
        return switch (address.scheme()) {
            case "triggerbox" -> ByteBox.at(address, 2_000_000, true);
            case "biosemi" -> ByteBox.at(address, 115_200, false);
            case "mmbts" ->
                ByteBox.at(address, 9600, address.choice("switch", "P", "S").equals("S"));
            case "cedrus" -> Cedrus.at(address);
            case "lsl" -> LslMarkers.at(address);
            case "udp" -> Datagrams.at(address);
            case "nic" -> NicTriggers.at(address);
            default ->
                throw address.bad("is no address for markers; allowed: "
                        + KINDS.stream().map(kind -> kind.scheme() + ":").collect(joining(", ")));
        };
    }
}
