package org.upstate.agent.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.agent.journal.Journal;
import org.upstate.core.link.Link;
import org.upstate.core.testing.Fuzz;
import org.upstate.core.testing.Needs;

class BedsideFuzzTest {
    @TempDir
    Path folder;

    @Test
    void bedFiles() throws Exception {
        Fuzz.run("bed", List.of(Files.readAllBytes(Needs.released("bed-1.yaml"))), input -> {
            Files.write(Bed.fileIn(folder), input);
            Bed.read(folder);
        });
    }

    @Test
    void journals() throws Exception {
        String ended = Files.readString(Needs.released("journal-1/journal.log")).replaceAll("(?m)^\\w+\t", "");
        String cutOff = ended.replaceFirst(
                "\\{\"endS.*", "{\"intent\":" + Link.encode(ScriptedNight.cue(90)) + ",\"settled\":true}");
        Fuzz.run("journal", Fuzz.texts(cutOff), input -> {
            Files.write(folder.resolve(Journal.FILE_NAME), Fuzz.checksummed(input));
            assertThat(new NightCheck(folder).findings()).isNotEmpty();
            Earlier earlier = Earlier.read(folder);
            earlier.opening(earlier.nowS(20, null));
        });
    }
}
