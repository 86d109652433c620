package org.upstate.agent.amplifier;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.upstate.agent.device.Address;
import org.upstate.agent.device.Kind;
import org.upstate.agent.source.Source;

/** Opens an amplifier by its address. */
public final class Amplifiers {
    private static final List<Kind> KINDS = List.of(
            new Kind("rda", "rda://localhost:51244", "Brain Products Recorder, with Remote Data Access switched on"),
            new Kind(
                    "biosemi",
                    "biosemi://localhost:8888?rate=512&channels=4&labels=Fz,Cz,M1,M2&reference=M1,M2",
                    "BioSemi ActiView's TCP server, with the status channel"),
            new Kind(
                    "cyton",
                    "cyton:" + Kind.EXAMPLE_PORT + "?labels=Fz,Cz,Pz,Oz,C3,C4,EOG1,EMG",
                    "OpenBCI Cyton, with or without a Daisy"),
            new Kind("lsl", "lsl://NAME", "A Lab Streaming Layer stream on this computer; add ?host=HOST for another"),
            new Kind(
                    "nic",
                    "nic://localhost:1234?channels=8&labels=Fz,Cz,Pz,Oz,C3,C4,EOG1,EMG",
                    "Neuroelectrics NIC's TCP server"),
            new Kind("fieldtrip", "fieldtrip://localhost:1972", "A FieldTrip buffer"));

    private Amplifiers() {}

    public static List<Kind> kinds() {
        return KINDS;
    }

    /** Whether the address starts as one of the {@link #kinds} does. */
    public static boolean knows(String address) {
        return KINDS.stream().anyMatch(kind -> kind.scheme().equals(Address.schemeOf(address)));
    }

    /**
     * Connects, and returns once samples are coming. From then on the source reconnects by itself.
     *
     * @param notices hears of each loss and return, in a line, on the amplifier's own thread; it must not block
     * @throws IOException if no samples come within the address's {@code wait}
     * @throws org.upstate.core.BadInputException if the address is wrong, or does not fit the stream
     */
    public static Source open(String address, Consumer<String> notices) throws IOException {
        Address parsed = new Address(address);
        return new Amplifier(parsed, driver(parsed), notices);
    }

    static Driver driver(Address address) {
        return switch (address.scheme()) {
            case "rda" -> new Rda(address);
            case "biosemi" -> new BioSemi(address);
            case "cyton" -> new Cyton(address);
            case "lsl" -> new Lsl(address);
            case "nic" -> new Nic(address);
            case "fieldtrip" -> new FieldTrip(address);
            default ->
                throw address.bad("is no amplifier's address; allowed: "
                        + KINDS.stream().map(kind -> kind.scheme() + ":").collect(joining(", ")));
        };
    }
}
