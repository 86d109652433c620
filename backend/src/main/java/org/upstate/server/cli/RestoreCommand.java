package org.upstate.server.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.upstate.server.backup.Backups;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "restore",
        description = "Restores a backup into a new data folder or an empty database.",
        footer = DataOptions.FOOTER)
final class RestoreCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "BACKUP",
            description = "A folder of backups, for its newest; or one database-TIME.zip in it.")
    private Path backup;

    @Option(names = "--check", description = "Only read the backup against its checksums.")
    private boolean check;

    @Mixin
    private DataOptions data;

    @Override
    public Integer call() throws Exception {
        if (check) {
            return DataOptions.report(
                    "Checked",
                    Backups.check(backup),
                    "delete a damaged copy from the backup, and the next backup copies it again");
        }
        Path snapshot = Backups.snapshotAt(backup);
        return DataOptions.report(
                "Restored",
                data.with(true, (url, store) -> Backups.restore(snapshot, url, store)),
                "these were not restored; send each night again from its bed, with upstate agent upload DIR");
    }
}
