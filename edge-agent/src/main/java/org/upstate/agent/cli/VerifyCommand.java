package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.upstate.agent.live.NightCheck;
import org.upstate.core.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "verify",
        description = "Says what is whole in a night's folder and what was lost. Changes nothing.",
        exitCodeListHeading = "%nExit status, the highest of all the nights:%n",
        exitCodeList = {
            "0:whole",
            "2:not a night, or one of a later release",
            "3:incomplete: cut off or with gaps, but all that was synced is there",
            "4:damaged: something that was synced has changed or gone"
        })
final class VerifyCommand implements Callable<Integer> {
    @Parameters(paramLabel = "NIGHT_FOLDER", arity = "1..*", description = "What upstate agent run left.")
    List<Path> nights = new ArrayList<>();

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        int status = 0;
        for (Path night : nights) {
            status = Math.max(status, verify(night));
        }
        return status;
    }

    private int verify(Path night) throws IOException {
        NightCheck check;
        try {
            check = new NightCheck(night);
        } catch (BadInputException unfit) {
            spec.commandLine().getErr().println("upstate: " + unfit.getMessage());
            return 2;
        }
        PrintWriter out = spec.commandLine().getOut();
        out.println(night + ": " + check.verdict().name().toLowerCase(Locale.ROOT));
        check.findings().forEach(finding -> out.println("  " + finding));
        return switch (check.verdict()) {
            case WHOLE -> 0;
            case INCOMPLETE -> 3;
            case DAMAGED -> 4;
        };
    }
}
