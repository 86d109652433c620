package org.upstate.agent.cli;

import picocli.CommandLine.Command;

@Command(
        name = "agent",
        description = "Sets up and pairs a bed, runs a night at it, and sends nights to the server.",
        subcommands = {
            SetupCommand.class,
            BedCalibrateCommand.class,
            PairCommand.class,
            FetchCommand.class,
            DiscoverCommand.class,
            CheckCommand.class,
            RunCommand.class,
            UploadCommand.class
        })
final class AgentCommand {}
