package org.upstate.agent.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Progress;
import org.upstate.core.BadInputException;
import org.upstate.core.analysis.Analysis;
import org.upstate.core.analysis.AnalysisOptions;
import org.upstate.core.analysis.AnalysisOptions.Method;
import org.upstate.core.analysis.AnalysisResult;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.HypnogramFile;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.HtmlReport;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@Command(
        name = "analyze",
        description = "Analyses a night: sleep, spindles, slow waves, and what any stimulation did.",
        sortOptions = false)
final class AnalyzeCommand implements Callable<Integer> {
    private static final int STEPS = 1000;

    @Parameters(paramLabel = "RECORDING", description = "An EDF, BDF or BrainVision file.")
    Path file;

    @Option(
            names = "--hypnogram",
            paramLabel = "FILE",
            description = "The night's stages, in any format that `upstate hypnogram` reads.")
    @Nullable
    Path hypnogram;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where report.html and the tables go.")
    Path out;

    @Option(names = "--events", paramLabel = "FILE", description = "A table of cues, bursts, blocks and artefacts.")
    @Nullable
    Path events;

    @Option(
            names = "--cues",
            split = ",",
            paramLabel = "TYPE",
            description = "Further trial types that are cues; with no --events, markers of the recording.")
    List<String> cues = new ArrayList<>();

    @Option(
            names = "--channel",
            split = ",",
            paramLabel = "NAME",
            description = "Analyse only these (default: all the EEG).")
    List<String> channels = new ArrayList<>();

    @Option(
            names = "--signal",
            split = ",",
            paramLabel = "NAME",
            description =
                    "The channels whose mean is the main signal (default: the loop's, or else Fz or the nearest).")
    List<String> signal = new ArrayList<>();

    @Option(
            names = "--reference",
            split = ",",
            paramLabel = "NAME",
            description = "Channels to subtract, or average (default: as recorded).")
    List<String> reference = new ArrayList<>();

    @Option(names = "--bad", split = ",", paramLabel = "NAME", description = "Channels to interpolate or leave out.")
    List<String> bad = new ArrayList<>();

    @Option(names = "--keep-artefacts", description = "Mark no artefact or bad channel by rule.")
    boolean keepArtefacts;

    @Option(
            names = "--spindles",
            paramLabel = "METHOD",
            description = "upstate (the default), yasa, nicolas or antony.")
    Method spindles = Method.UPSTATE;

    @Option(
            names = "--slow-waves",
            paramLabel = "METHOD",
            description = "upstate (the default), yasa, nicolas or antony.")
    Method slowWaves = Method.UPSTATE;

    @Option(
            names = "--target-stages",
            split = ",",
            paramLabel = "STAGE",
            description = "Where stimuli were meant to fall (default: the protocol's, or else N2,N3).")
    List<Stage> targetStages = new ArrayList<>();

    @Option(
            names = "--map-channels",
            split = ",",
            paramLabel = "NAME",
            description = "Those with time-frequency maps in report.json (default: Fz,Cz,Pz,Oz,C3,C4).")
    List<String> mapChannels = new ArrayList<>();

    @Mixin
    HypnogramOptions reading;

    @Option(
            names = "--hypnogram-start",
            paramLabel = "TIME",
            description = "When the hypnogram starts in the recording, such as 0s or 12min, whatever their clocks say.")
    @Nullable
    String hypnogramStart;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        if (Files.isRegularFile(out)) {
            throw new BadInputException("--out " + out + ": is a file; name a folder");
        }
        try (Recording recording = Recording.open(file)) {
            List<String> notices = new ArrayList<>(recording.warnings());
            Hypnogram stages = stages(recording, notices);
            Path table = events == null && cues.isEmpty() ? besideOurRecording("events.tsv") : events;
            AnalyzeEvents marks = new AnalyzeEvents(table, recording, cues);
            notices.addAll(marks.notices);
            if (table != null) {
                marks.addLiveStages(table);
                followTheLoop(AnalyzeEvents.summaryBeside(table), recording);
                targetStages = targetStages.isEmpty() ? AnalyzeEvents.gatedStages(table) : targetStages;
            }
            targetStages = targetStages.isEmpty() ? AnalysisOptions.DEFAULT.targetStages() : targetStages;
            AnalysisOptions options = new AnalysisOptions(
                    channels,
                    signal,
                    reference,
                    bad,
                    marks.artefacts,
                    !keepArtefacts,
                    spindles,
                    slowWaves,
                    targetStages,
                    mapChannels);
            AnalysisResult result;
            try (Progress progress = new Progress("Analysing", STEPS)) {
                result = Analysis.run(
                        recording, stages, marks.events, options, share -> progress.update(Math.round(share * STEPS)));
            } catch (BadInputException error) {
                throw new BadInputException(file + ": " + error.getMessage(), error);
            }
            write(result, result.report().withNotices(notices), recording);
        }
        return 0;
    }

    /** A night's folder, as the agent writes it, holds its own events. */
    private @Nullable Path besideOurRecording(String name) {
        Path beside = file.resolveSibling(name);
        return String.valueOf(file.getFileName()).startsWith("recording.") && Files.isRegularFile(beside)
                ? beside
                : null;
    }

    /** Phase means something only in the signal that the loop aimed at, so that is the default when it is known. */
    private void followTheLoop(JsonNode summary, Recording recording) {
        List<String> followed = summary.path("signal_channels")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
        List<String> against = summary.path("reference_channels")
                .valueStream()
                .map(JsonNode::asString)
                .toList();
        if (signal.isEmpty()
                && channels.isEmpty()
                && recording.labels().containsAll(followed)
                && recording.labels().containsAll(against)) {
            signal = followed;
            reference = reference.isEmpty() ? against : reference;
        }
    }

    private @Nullable Hypnogram stages(Recording recording, List<String> notices) throws IOException {
        if (hypnogram == null) {
            return null;
        }
        HypnogramFile read = reading.read(hypnogram);
        if (hypnogramStart != null) {
            notices.addAll(read.warnings());
            return read.hypnogram().shifted(HypnogramOptions.seconds("--hypnogram-start", hypnogramStart));
        }
        HypnogramFile.Aligned aligned = read.alignedTo(recording.startedAt(), recording.durationS());
        notices.addAll(aligned.notices());
        if (read.startTime() != null
                && !aligned.hypnogram().misfits(recording.durationS()).isEmpty()) {
            notices.add("The hypnogram was aligned by its clock, which starts at " + read.startTime()
                    + ". If that is wrong, use --hypnogram-start.");
        }
        return aligned.hypnogram();
    }

    private void write(AnalysisResult result, Report report, Recording recording) throws IOException {
        Files.createDirectories(out);
        try (Writer table = Files.newBufferedWriter(out.resolve("spindles.tsv"))) {
            result.writeSpindles(table);
        }
        try (Writer table = Files.newBufferedWriter(out.resolve("slow_waves.tsv"))) {
            result.writeSlowWaves(table);
        }
        Files.writeString(out.resolve("measures.tsv"), measuresTable(report));
        Files.writeString(out.resolve("report.json"), JsonMapper.shared().writeValueAsString(report));
        Path page = out.resolve("report.html");
        Files.writeString(page, HtmlReport.of(report, String.valueOf(file.getFileName()), subtitle(recording)));
        report.notices().forEach(notice -> spec.commandLine().getErr().println("upstate: " + notice.text()));
        spec.commandLine().getErr().flush();
        spec.commandLine()
                .getOut()
                .println("Found " + result.spindles().size() + " spindles and "
                        + result.slowWaves().size() + " slow waves. Open " + page);
        spec.commandLine().getOut().flush();
    }

    static String measuresTable(Report report) {
        StringBuilder measures = new StringBuilder("name\tcondition\tvalue\tunit\tlabel\n");
        for (Measure measure : report.measures()) {
            String condition = Objects.requireNonNullElse(measure.condition(), Numbers.MISSING);
            measures.append(DataTable.line(List.of(
                    measure.name(),
                    condition,
                    Objects.toString(measure.value(), Numbers.MISSING),
                    measure.unit(),
                    measure.label())));
        }
        return measures.toString();
    }

    private String subtitle(Recording recording) {
        LocalDateTime startedAt = recording.startedAt();
        List<String> parts = new ArrayList<>(List.of(recording.format()));
        if (startedAt != null) {
            parts.add("from " + startedAt.format(DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm")));
        }
        if (hypnogram != null) {
            parts.add("stages from " + hypnogram.getFileName());
        }
        parts.add(new Main.Version().getVersion()[0]);
        return String.join(" · ", parts);
    }
}
