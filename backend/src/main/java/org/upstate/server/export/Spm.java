package org.upstate.server.export;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.upstate.core.design.Design;
import org.upstate.core.task.ScannerBlocks;
import org.upstate.core.task.ScannerBlocks.Block;
import org.upstate.server.task.SittingTrials;

/** Block timing for SPM: two multiple-conditions files for each sitting, and tables of all blocks and sittings. */
final class Spm {
    static final String NO_TRIGGER =
            "No sitting has a scanner's trigger. Give a task a setting such as trigger=5, or import its file with the measures trigger and onset.";

    record Scan(Share.Person person, SittingTrials.Sat sat, ScannerBlocks timing) {}

    private Spm() {}

    /** Every sitting of each task that was scanned at all, so that one with no trigger is accounted for. */
    static List<Scan> scans(Share share) {
        Set<String> tasks = share.sittings()
                .filter(SittingTrials.Sat::scanned)
                .map(sat -> sat.task().name())
                .collect(Collectors.toSet());
        return share.people().stream()
                .flatMap(person -> person.sittings().stream()
                        .filter(sat -> tasks.contains(sat.task().name()))
                        .map(sat -> new Scan(person, sat, timing(share, sat))))
                .toList();
    }

    private static ScannerBlocks timing(Share share, SittingTrials.Sat sat) {
        ScannerBlocks timing = ScannerBlocks.of(
                sat.task(),
                sat.imported(),
                sat.scanned()
                        ? share.trials().apply(sat).stream()
                                .map(SittingTrials.Taken::timed)
                                .toList()
                        : List.of());
        return sat.finished() || (timing.problem() != null && !timing.blocks().isEmpty())
                ? timing
                : new ScannerBlocks(timing.blocks(), "The sitting is not finished.");
    }

    static void write(Share share, List<Scan> scans, Archive archive) throws IOException {
        Labels visits = share.visitLabels();
        Labels tasks = share.taskLabels();
        List<Tidy.Row> sittings = new ArrayList<>();
        List<Tidy.Row> blocks = new ArrayList<>();
        for (Scan scan : scans) {
            List<Block> own = scan.timing().blocks();
            Design.Sitting sitting = scan.sat().sitting();
            String subject = share.subjects().of(scan.person().code());
            String stem = "sub-" + subject + "/"
                    + Share.stem(
                            subject,
                            visits.of(sitting.visit()),
                            tasks.of(scan.sat().task().name()),
                            sitting.phase());
            if (!own.isEmpty()) {
                archive.file(stem + "_conditions.mat", true).write(conditions(own, false));
                archive.file(stem + "_conditions-rt.mat", true).write(conditions(own, true));
            }
            sittings.add(row(scan)
                    .put("blocks", own.size())
                    .put("file", own.isEmpty() ? null : stem + "_conditions.mat")
                    .put("problem", scan.timing().problem()));
            own.forEach(block -> blocks.add(row(scan)
                    .put("block", block.number())
                    .put("name", block.name())
                    .put("sequence", block.sequence())
                    .put("onset", block.onsetS())
                    .put("duration", block.durationS())
                    .put("trials", block.trials())
                    .put("median_rt", block.medianRtMs())
                    .put("accuracy", block.accuracy())));
        }
        archive.described(
                "sittings",
                table(sittings)
                        .column("blocks", "How many blocks are exported.")
                        .column("file", "Its multiple-conditions file.")
                        .column("problem", "Why it has no blocks, or lacks some."),
                Map.of());
        archive.described(
                "blocks",
                table(blocks)
                        .column("block", "Its number in the task.")
                        .column("name", "Its condition in SPM.")
                        .column("sequence", "Its sequence of keys.")
                        .column("onset", "From the scanner's trigger to its first stimulus.", "s")
                        .column("duration", "From there to its last response, or the end of its last stimulus.", "s")
                        .column("trials", "How many it has.")
                        .column(
                                "median_rt",
                                "Of the right responses; in a serial task, of those within Tukey's fences.",
                                "ms")
                        .column("accuracy", "The share of right responses."),
                Map.of());
        archive.text("README", String.join("\n", share.caveats()) + "\n\n" + """
                In SPM's fMRI model specification, set "Units for design" to seconds, and choose a sitting's file as
                "Multiple conditions". The files named -rt add each block's median response time as a parametric modulator.
                Time 0 is the first trigger that the task saw. If you discard volumes after it, subtract their time.
                sittings.tsv says why a sitting has no file.
                """);
    }

    /** The conditions are in alphabetical order, so that one contrast fits every participant. */
    static byte[] conditions(List<Block> blocks, boolean modulated) {
        Map<String, List<Block>> byName =
                blocks.stream().collect(Collectors.groupingBy(Block::name, TreeMap::new, Collectors.toList()));
        Function<ToDoubleFunction<Block>, MatFile.Value> each = number -> MatFile.cells(byName.values().stream()
                .map(some -> MatFile.numbers(some.stream().mapToDouble(number).toArray()))
                .toList());
        Map<String, MatFile.Value> variables = new HashMap<>(Map.of(
                "names",
                        MatFile.cells(
                                byName.keySet().stream().map(MatFile::text).toList()),
                "onsets", each.apply(Block::onsetS),
                "durations", each.apply(Block::durationS)));
        if (modulated) {
            variables.put(
                    "pmod",
                    MatFile.structures(
                            List.of("name", "param", "poly"),
                            byName.values().stream().map(Spm::modulator).toList()));
        }
        return MatFile.of(variables);
    }

    /** SPM can estimate none that has a gap or does not vary. */
    private static List<MatFile.Value> modulator(List<Block> blocks) {
        double[] rtsMs = blocks.stream()
                .map(Block::medianRtMs)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .toArray();
        boolean usable =
                rtsMs.length == blocks.size() && Arrays.stream(rtsMs).distinct().count() > 1;
        return Stream.of(MatFile.text("median RT"), MatFile.numbers(rtsMs), MatFile.numbers(1))
                .map(value -> MatFile.cells(usable ? List.of(value) : List.of()))
                .toList();
    }

    private static Tidy.Row row(Scan scan) {
        Design.Sitting sitting = scan.sat().sitting();
        return StudyTables.row(scan.person())
                .put("task", scan.sat().task().name())
                .put("visit", sitting.visit())
                .put("phase", sitting.phase().words());
    }

    private static Tidy table(List<Tidy.Row> rows) {
        return StudyTables.sitting(
                StudyTables.who(new Tidy("", "", rows::stream)).column("task", "The task."));
    }
}
