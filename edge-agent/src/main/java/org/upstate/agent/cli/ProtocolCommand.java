package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.stimulus.Clip;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Presets;
import org.upstate.core.protocol.Protocol;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "protocol", description = "Lists the presets, or checks a protocol and prints it.")
final class ProtocolCommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "PRESET-OR-FILE", description = "The protocol to check and print.")
    @Nullable
    String protocol;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Overrides the protocol, as in gate.stages=[N3].")
    List<String> overrides = new ArrayList<>();

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        if (protocol == null) {
            for (String name : Presets.names()) {
                out.printf("%-22s %s%n", name, Protocol.load(name, List.of()).description());
            }
        } else {
            Protocol checked = Protocol.load(protocol, overrides);
            checked.conditions().forEach(condition -> condition.items().forEach(Clip::of));
            Gate.Prediction prediction = checked.gate().prediction();
            if (prediction != null) {
                spec.commandLine()
                        .getErr()
                        .println("upstate: " + prediction.read().caution());
                spec.commandLine().getErr().flush();
            }
            out.print(checked.text());
        }
        out.flush();
        return 0;
    }
}
