package org.upstate.agent.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.console.Progress;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.core.decoding.Decoding;
import org.upstate.core.decoding.DecodingOptions;
import org.upstate.core.decoding.Reactivation;
import org.upstate.core.decoding.Sleep;
import org.upstate.core.decoding.Trials;
import org.upstate.core.predictor.Predictor;
import org.upstate.core.predictor.PredictorFile;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.HtmlReport;
import org.upstate.core.report.Numbers;
import org.upstate.core.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.databind.json.JsonMapper;

@Command(
        name = "decode",
        description =
                "Tells two classes of trials apart over time, or looks for their reactivation in a study's sleep.",
        sortOptions = false)
final class DecodeCommand implements Callable<Integer> {

    private static final List<String> STUDY_ONLY = List.of(
            "--rem",
            "--wake-window",
            "--least-wake-auc",
            "--keep",
            "--permutations",
            "--seed",
            "--stages",
            "--lead-ms");
    private static final String PREDICTOR = "predictor.json";
    private static final String NUMBER = "(-?\\d*\\.?\\d+)";

    @Parameters(
            paramLabel = "RECORDING",
            description = "EDF, BDF or BrainVision files, each with NAME.events.tsv beside it.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--classes",
            required = true,
            split = ",",
            paramLabel = "CLASS",
            description = "Two trial types, or conditions, items or levels of cues and tasks. Join several with +.")
    List<String> classes = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where report.html and the tables go.")
    Path out;

    @Option(names = "--band", paramLabel = "LOW-HIGH", description = "In Hz (default: 0.1-30).")
    String band = "0.1-30";

    @Option(
            names = "--window",
            paramLabel = "FROM-TO",
            description = "Seconds from each event; in a study, from each cue (default: 0-1.5).")
    String window = "0-1.5";

    @Option(
            names = "--channel",
            split = ",",
            paramLabel = "NAME",
            description = "Decode only these (default: all the EEG; in a study C5,CP3,C6,CP4 if it has them).")
    List<String> channels = new ArrayList<>();

    @Option(
            names = "--task",
            paramLabel = "NAME",
            description = "Where several tasks left markers, use only this one's.")
    @Nullable
    String task;

    @Option(names = "--rate", paramLabel = "HZ", description = "The working rate (default: 200).")
    double rateHz = 200;

    @Option(names = "--smooth-ms", paramLabel = "N", description = "The moving mean (default: 80; 100 with --rem).")
    @Nullable
    Double smoothMs;

    @Option(names = "--shrinkage", negatable = true, description = "Shrink the covariance (default: in a study).")
    @Nullable
    Boolean shrinkage;

    @Option(names = "--clean", negatable = true, description = "Drop or interpolate outliers (default: in a study).")
    @Nullable
    Boolean clean;

    @Option(names = "--ica", negatable = true, description = "Remove eye movements (default: with --rem).")
    @Nullable
    Boolean ica;

    @Option(
            names = "--study",
            paramLabel = "FILE",
            description = "Decode from wake to sleep. A table of participant, wake, experimental and,"
                    + " if wanted, adaptation and behaviour.")
    @Nullable
    Path study;

    @Option(names = "--rem", description = "Train on sleep and test on wake instead.")
    boolean rem;

    @Option(names = "--wake-window", paramLabel = "FROM-TO", description = "The waking trials (default: 0-1.1).")
    String wakeWindow = "0-1.1";

    @Option(
            names = "--stages",
            split = ",",
            paramLabel = "STAGE",
            description = "Where a night has stages, use the cues in these (default: N2,N3; R with --rem).")
    List<Stage> stages = new ArrayList<>();

    @Option(
            names = "--lead-ms",
            paramLabel = "N",
            description = "How long before a cue the experimental predictor stops reading (default: 200).")
    double leadMs = 1000 * Predictor.Input.DEFAULT_LEAD_S;

    @Option(names = "--least-wake-auc", paramLabel = "AUC", description = "To be included (default: 0.7).")
    double leastWakeAuc = 0.7;

    @Option(names = "--keep", paramLabel = "N", description = "Trials kept of each night (default: 300).")
    int keep = 300;

    @Option(names = "--permutations", paramLabel = "N", description = "Of each cluster test (default: 10000).")
    int permutations = 10_000;

    @Option(names = "--seed", paramLabel = "N", description = "Of the permutations and the trees (default: 1).")
    long seed = 1;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        if (Files.isRegularFile(out)) {
            throw new BadInputException("--out " + out + ": is a file; name a folder");
        }
        if (files.isEmpty() == (study == null)) {
            throw new BadInputException("name either recordings or a table of participants with --study");
        }
        if (study == null) {
            write(overTime(), "Decoding over time");
        } else {
            Reactivation.Findings findings = reactivation(study);
            write(findings.report(), "Reactivation");
            write(findings.predictor());
        }
        return 0;
    }

    private Report overTime() throws IOException {
        for (String option : STUDY_ONLY) {
            if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
                throw new BadInputException(option + " needs --study");
            }
        }
        DecodingOptions options = options(channels);
        List<Trials> trials = new ArrayList<>();
        List<Path> seen = new ArrayList<>();
        for (Path file : files) {
            trials.add(cut(file, range("--window", window), options));
            if (seen.contains(file.toRealPath())) {
                throw new BadInputException(file + ": is named twice, so it would be tested on itself");
            }
            seen.add(file.toRealPath());
        }
        return Decoding.overTime(trials, options);
    }

    private Reactivation.Findings reactivation(Path table) throws IOException {
        Reactivation.Settings settings = new Reactivation.Settings(leastWakeAuc, keep, permutations, seed);
        List<StudyRow> rows = StudyRow.read(table);
        DecodingOptions options =
                options(channels.isEmpty() ? motorChannels(rows.get(0).wake()) : channels);

        List<Reactivation.Participant> participants = new ArrayList<>();
        try (Progress progress = new Progress("Cutting trials", rows.size())) {
            for (StudyRow row : rows) {
                participants.add(new Reactivation.Participant(
                        row.participant(),
                        cut(row.wake(), range("--wake-window", wakeWindow), options),
                        night(row.experimental(), options),
                        row.adaptation() == null ? null : night(row.adaptation(), options),
                        row.behaviour()));
                progress.update(participants.size());
            }
        }
        return rem
                ? new Reactivation.Findings(Reactivation.sleepToWake(participants, options, settings), null)
                : Reactivation.withPredictor(
                        participants,
                        options,
                        settings,
                        String.valueOf(table.getFileName()),
                        new Main.Version().getVersion()[0]);
    }

    private DecodingOptions options(List<String> decoded) {
        double[] hz = range("--band", band);
        return new DecodingOptions(
                classes,
                decoded,
                hz[0],
                hz[1],
                rateHz,
                Objects.requireNonNullElse(smoothMs, rem ? 100.0 : 80.0) / 1000,
                Objects.requireNonNullElse(clean, study != null),
                Objects.requireNonNullElse(ica, rem),
                Objects.requireNonNullElse(shrinkage, study != null));
    }

    private static List<String> motorChannels(Path file) throws IOException {
        try (Recording recording = Recording.open(file)) {
            return DecodingOptions.motorChannelsOf(recording);
        }
    }

    private Trials cut(Path file, double[] windowS, DecodingOptions options) throws IOException {
        try (Recording recording = Recording.open(file)) {
            return Trials.cut(file.toString(), recording, events(file), windowS[0], windowS[1], options);
        }
    }

    private Trials night(Path file, DecodingOptions options) throws IOException {
        double[] windowS = range("--window", window);
        try (Recording recording = Recording.open(file)) {
            List<Event> events = events(file);
            Sleep sleep = new Sleep(
                    Companions.stages(file, recording),
                    stages.isEmpty() ? Sleep.usualStages(rem) : Set.copyOf(stages),
                    Companions.followed(file, leadMs / 1000));
            return Trials.ofNight(file.toString(), recording, events, windowS[0], windowS[1], options, sleep);
        }
    }

    private List<Event> events(Path file) throws IOException {
        return Companions.events(file).stream()
                .filter(event ->
                        task == null || !event.type().equals(Event.TASK) || task.equalsIgnoreCase(event.condition()))
                .toList();
    }

    private static double[] range(String option, String text) {
        Matcher ends = Pattern.compile("(?i)" + NUMBER + " ?(?:s|hz)? ?[-–] ?" + NUMBER + " ?(?:s|hz)?")
                .matcher(text.strip().replace(',', '.'));
        if (!ends.matches()) {
            throw new BadInputException(option + " " + text + ": is not a range, such as 1-30 or -0.2-0.8");
        }
        return new double[] {Double.parseDouble(ends.group(1)), Double.parseDouble(ends.group(2))};
    }

    private void write(Report report, String title) throws IOException {
        Files.createDirectories(out);
        for (DataTable table : report.tables()) {
            Files.writeString(out.resolve(table.id() + ".tsv"), table.tsv());
        }
        Files.writeString(out.resolve("measures.tsv"), AnalyzeCommand.measuresTable(report));
        Files.writeString(out.resolve("report.json"), JsonMapper.shared().writeValueAsString(report));
        Path page = out.resolve("report.html");
        Files.writeString(
                page,
                HtmlReport.of(
                        report, title, String.join(" against ", classes) + " · " + new Main.Version().getVersion()[0]));
        PrintWriter err = spec.commandLine().getErr();
        report.notices().forEach(notice -> err.println("upstate: " + notice.text()));
        err.flush();
        spec.commandLine()
                .getOut()
                .println("The AUC peaks at "
                        + Numbers.text(report.value("peak_auc", null).orElseThrow(), 3) + ", "
                        + Numbers.text(report.value("peak_time", null).orElseThrow(), 3) + " s after the event. Open "
                        + page);
        spec.commandLine().getOut().flush();
    }

    private void write(@Nullable Predictor predictor) throws IOException {
        if (predictor == null) {
            // It would be taken for this run's.
            Files.deleteIfExists(out.resolve(PREDICTOR));
            return;
        }
        byte[] bytes = PredictorFile.encode(predictor);
        Files.write(out.resolve(PREDICTOR), bytes);
        PrintWriter text = spec.commandLine().getOut();
        text.printf(
                "The experimental predictor has an AUC of %s. To gate cues, put %s beside a protocol, and this under its gate:%n"
                        + "  predictor: {path: %s, sha256: %s, pass: 30%%}%n",
                Numbers.text(predictor.training().auc(), 3), out.resolve(PREDICTOR), PREDICTOR, Sha256.of(bytes));
        text.flush();
    }
}
