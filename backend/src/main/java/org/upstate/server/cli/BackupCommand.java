package org.upstate.server.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.upstate.server.backup.Backups;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Adds the database and every new recording to a folder of backups. The server may be running.",
        footer = DataOptions.FOOTER)
final class BackupCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FOLDER", description = "Where the backups are kept.")
    private Path folder;

    @Mixin
    private DataOptions data;

    @Override
    public Integer call() throws Exception {
        return DataOptions.report(
                "Wrote",
                data.with(false, (url, store) -> Backups.backUp(url, store, folder)),
                "these were not backed up; check that --data-dir and UPSTATE_RECORDINGS are the server's");
    }
}
