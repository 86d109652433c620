package org.upstate.agent.cli;

import picocli.CommandLine.Command;

@Command(
        name = "agent",
        description = "Pairs a bed, runs a night at it, and sends nights to the server.",
        subcommands = {
            PairCommand.class,
            FetchCommand.class,
            DiscoverCommand.class,
            RunCommand.class,
            UploadCommand.class
        })
final class AgentCommand {}
