package org.upstate.agent.device;

import com.fazecast.jSerialComm.SerialPort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** This computer's serial ports. */
public final class SerialPorts {
    /** A port, under the name that an address takes, such as {@code /dev/ttyUSB0} or {@code COM3} */
    public record Port(String name, String description) {}

    private SerialPorts() {}

    /** Opens none of them. Pseudo-terminals are not listed, though an address may name one. */
    public static List<Port> list() {
        return Arrays.stream(SerialPort.getCommPorts())
                .map(port -> new Port(port.getSystemPortPath().replace("\\\\.\\", ""), port.getPortDescription()))
                .sorted(Comparator.comparing(Port::name))
                .toList();
    }
}
