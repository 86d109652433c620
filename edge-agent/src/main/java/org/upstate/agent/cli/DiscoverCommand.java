package org.upstate.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.upstate.agent.device.SerialPorts;
import org.upstate.agent.lsl.Description;
import org.upstate.agent.lsl.Found;
import org.upstate.agent.lsl.Search;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "discover",
        description = "Lists this computer's serial ports and LSL streams, and on request the network's streams.",
        sortOptions = false)
final class DiscoverCommand implements Callable<Integer> {
    private static final int WAIT_MS = 1500;

    @Option(names = "--host", paramLabel = "HOST", description = "Asks this one computer for its streams.")
    String host = "127.0.0.1";

    @Option(names = "--network", description = "Asks the whole network, by broadcast and multicast.")
    boolean network;

    @Option(names = "--session", paramLabel = "ID", description = "LSL's session id, if the lab has set one.")
    String session = "default";

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        List<SerialPorts.Port> ports = SerialPorts.list();
        out.println(ports.isEmpty() ? "No serial ports." : "Serial ports:");
        ports.forEach(port -> out.println("  " + port.name() + "  " + port.description()));

        List<Found> streams = new Search(host, 0, network, session).run(WAIT_MS);
        String where = network ? "on the network" : "at " + host;
        out.println(
                streams.isEmpty()
                        ? "No LSL streams " + where + (network ? "." : "; --host and --network look further.")
                        : "LSL streams " + where + ":");
        streams.stream()
                .sorted(Comparator.comparing(found -> found.description().name()))
                .forEach(found -> out.println("  " + address(found, streams) + "  " + summary(found.description())));
        out.flush();
        return 0;
    }

    /** An address that finds this stream again without asking the network. */
    private String address(Found found, List<Found> all) {
        Description stream = found.description();
        long namesakes = all.stream()
                .filter(other -> other.host().equals(found.host())
                        && other.description().name().equalsIgnoreCase(stream.name()))
                .count();
        String settings =
                (found.host().isLoopbackAddress() ? "" : "&host=" + found.host().getHostAddress())
                        + (namesakes > 1 ? "&source=" + escaped(stream.sourceId()) : "")
                        + (session.equals("default") ? "" : "&session=" + escaped(session));
        return "lsl://" + escaped(stream.name()) + settings.replaceFirst("&", "?");
    }

    private static String summary(Description stream) {
        return String.format(
                Locale.ROOT,
                "%s, %d of %s, %s",
                stream.type().replaceAll("\\p{Cntrl}", " "),
                stream.channelCount(),
                stream.format().word(),
                stream.rateHz() > 0 ? Math.round(stream.rateHz()) + " Hz" : "irregular");
    }

    private static String escaped(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
