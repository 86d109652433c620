package org.upstate.agent.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.journal.JournalReader;
import org.upstate.agent.stimulus.Ceilings;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.recording.Event;

/** Carries a booking's dose over from its earlier runs, so that a restart grants no second one. */
public final class Doses {
    private final Path folder;
    private final Plan plan;

    public Doses(Path home, Plan plan) {
        this.folder = home.resolve("runs");
        this.plan = plan;
    }

    /** Notes that the booking runs into this folder, whose journal then tells its dose. */
    public void note(Path night) throws IOException {
        if (plan.booking() != null) {
            Disk.createFolders(folder);
            Files.writeString(
                    list(),
                    night.toAbsolutePath() + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND,
                    StandardOpenOption.SYNC);
            Disk.syncFolder(folder);
        }
    }

    /** The bed, with its ceilings lowered by what the booking has had. */
    public Bed leftOf(Bed bed, Consumer<String> warn) throws IOException {
        return leftOf(bed, null, warn);
    }

    /** The same without a run that is being continued, whose dose the loop counts itself. */
    public Bed leftOf(Bed bed, @Nullable Path continued, Consumer<String> warn) throws IOException {
        List<String> nights = new ArrayList<>(
                plan.booking() != null && Files.exists(list()) ? Files.readAllLines(list()) : List.of());
        nights.removeIf(night ->
                continued != null && night.equals(continued.toAbsolutePath().toString()));
        if (nights.isEmpty()) {
            return bed;
        }
        Ceilings whole = bed.ceilings();
        int stimuli = 0;
        double currentS = Math.min(whole.currentS(), plan.protocol().stop().currentS());
        double chargeMc = Math.min(whole.chargeMc(), plan.protocol().stop().chargeMc());
        for (String night : nights) {
            try (JournalReader journal = new JournalReader(Path.of(night))) {
                List<Event> events = new ArrayList<>(journal.next(Long.MAX_VALUE));
                events.addAll(journal.unconfirmed());
                for (Event event : events) {
                    if (event.type().equals(Event.BURST)) {
                        stimuli++;
                        currentS -= event.durationS();
                        chargeMc -= event.values().getOrDefault(Event.CHARGE_MC, 0.0);
                    } else if (event.type().equals(Event.CUE)) {
                        stimuli++;
                    }
                }
                if (journal.rest().damaged()) {
                    throw new BadInputException(night + ": has lost events");
                }
            } catch (IOException | BadInputException unknown) {
                warn.accept(night + ": this booking's earlier run cannot be read, so it gets no more current");
                currentS = 0;
            }
        }
        warn.accept("this booking has run before; its " + stimuli + " stimuli count towards tonight's ceilings");
        Ceilings left = new Ceilings(
                whole.levelDb(),
                whole.stepDb(),
                whole.peakMa(),
                Math.max(0, Math.min(whole.stimuli(), plan.protocol().stop().stimuli()) - stimuli),
                Math.max(0, currentS),
                Math.max(0, chargeMc));
        return new Bed(bed.source(), left, bed.sound(), bed.calibrated(), bed.wiring());
    }

    private Path list() {
        return folder.resolve(plan.booking() + ".v1.txt");
    }
}
