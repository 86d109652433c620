package org.upstate.agent.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.upstate.agent.console.Dialogue;
import org.upstate.agent.console.Terminal;
import org.upstate.agent.live.Bed;
import org.upstate.agent.live.Plan;
import org.upstate.agent.live.Rig;
import org.upstate.agent.preflight.Preflight;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = "Runs tonight's pre-flight alone. Exit status 1 says that something failed.",
        sortOptions = false)
final class CheckCommand implements Callable<Integer> {
    @Mixin
    HomeOption home;

    @Mixin
    PlanOptions options;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Dialogue talk = Keyboard.of(spec);
        Bed bed = Bed.read(home.folder);
        Plan plan = options.plan(home.folder, bed, options.server(home.folder), talk, Terminal.takesKeys());
        try (Rig rig = new Rig(plan, bed, warning -> talk.say("upstate: " + warning))) {
            talk.say("Listening to " + plan.source() + ".");
            List<Preflight.Finding> findings = rig.preflight(home.folder.resolve("nights"));
            findings.forEach(spec.commandLine().getOut()::println);
            return Preparation.fails(findings) ? 1 : 0;
        }
    }
}
