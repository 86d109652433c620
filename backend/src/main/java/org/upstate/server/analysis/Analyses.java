package org.upstate.server.analysis;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.BadInputException;
import org.upstate.core.analysis.AnalysisOptions;
import org.upstate.core.analysis.AnalysisOptions.Method;
import org.upstate.core.link.Link;
import org.upstate.core.recording.Recording;
import org.upstate.core.recording.Stage;
import org.upstate.core.report.DataTable;
import org.upstate.core.report.HtmlReport;
import org.upstate.core.report.Report;
import org.upstate.core.report.Section;
import org.upstate.core.signal.Electrode;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.jobs.Jobs;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.session.StoredNights;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Downloads;
import org.upstate.server.web.Formats;
import org.upstate.server.web.Refusals;

/** Nights' analyses, as people read them. A blinded viewer gets nothing that is marked as revealing the arm. */
@Service
class Analyses {
    private static final String TSV = "text/tab-separated-values";

    /**
     * A night's analysis.
     *
     * @param status of its latest run; unless that is done, the report is out of date
     * @param choices those of the next run
     * @param report without its grids; null, as is its provenance, until the first run is done
     */
    record AnalysisView(
            JobStatus status,
            Choices choices,
            @Nullable Provenance provenance,
            @Nullable Report report) {}

    /** The {@link Choices} to change. Null leaves one as it is. */
    record NewChoices(
            @Nullable List<String> signal,
            @Nullable List<String> reference,
            @Nullable List<String> channels,
            @Nullable Method spindles,
            @Nullable Method slowWaves,
            @Nullable List<Stage> targetStages,
            @Nullable Boolean automaticArtefacts) {}

    private final JdbcClient sql;
    private final Sessions sessions;
    private final StoredNights nights;
    private final Designs designs;
    private final StoredReports reports;
    private final AnalysisJob job;
    private final Jobs jobs;
    private final Formats formats;

    Analyses(
            JdbcClient sql,
            Sessions sessions,
            StoredNights nights,
            Designs designs,
            StoredReports reports,
            AnalysisJob job,
            Jobs jobs,
            Formats formats) {
        this.sql = sql;
        this.sessions = sessions;
        this.nights = nights;
        this.designs = designs;
        this.reports = reports;
        this.job = job;
        this.jobs = jobs;
        this.formats = formats;
    }

    AnalysisView get(Viewer viewer, UUID session) {
        SessionView night = sessions.recorded(viewer, Permission.WATCH, session);
        return new AnalysisView(
                status(viewer, session),
                job.choices(session),
                reports.provenance(session).orElse(null),
                reports.withoutGrids(session)
                        .map(report -> shown(viewer, night, report))
                        .orElse(null));
    }

    JobStatus status(Viewer viewer, UUID session) {
        sessions.recorded(viewer, Permission.WATCH, session);
        return reports.status(session).orElse(new JobStatus(JobStatus.State.QUEUED, 0, null));
    }

    /** The recording's channels; none when it cannot be read. */
    List<String> labels(Viewer viewer, UUID session) {
        sessions.recorded(viewer, Permission.WATCH, session);
        try (Recording recording = nights.open(session)) {
            return recording.labels();
        } catch (IOException | BadInputException unreadable) {
            return List.of();
        }
    }

    @Transactional
    JobStatus analyseAgain(Viewer viewer, UUID session, @Nullable NewChoices wanted) {
        SessionView night = sessions.recorded(viewer, Permission.ANALYSE, session);
        Choices before = job.choices(session);
        Choices choices = wanted == null ? before : changed(before, wanted, labels(viewer, session));
        if (!choices.equals(before)) {
            sql.sql("""
                    insert into analysis_choice (id, study_id, site_id, format, choices) values (?, ?, ?, ?, ?::jsonb)
                    on conflict (id) do update set format = excluded.format, choices = excluded.choices""")
                    .param(session)
                    .param(night.studyId())
                    .param(night.siteId())
                    .param(Choices.FORMAT)
                    .param(Link.encode(choices))
                    .update();
        }
        jobs.enqueue(AnalysisJob.NAME, session.toString());
        return status(viewer, session);
    }

    /** The whole report, an event table, or by its id a figure's picture or any table. */
    ResponseEntity<byte[]> file(Viewer viewer, UUID session, String name) {
        SessionView night = sessions.recorded(viewer, Permission.WATCH, session);
        if (name.equals("spindles.tsv") || name.equals("slow_waves.tsv")) {
            if (designs.blinds(viewer, night.siteId(), night.studyId())) {
                throw new ResponseStatusException(
                        HttpStatus.FORBIDDEN,
                        "The EEG shows the arm, so its waves are held back until the study is locked.");
            }
            return Downloads.text(
                    name,
                    TSV,
                    analysed(name.startsWith("spindles") ? reports.spindles(session) : reports.slowWaves(session)));
        }
        if (name.equals("report.json")) {
            return Downloads.text(
                    name, "application/json", Link.encode(shown(viewer, night, analysed(reports.report(session)))));
        }
        Report report = shown(viewer, night, analysed(reports.withoutGrids(session)));
        if (name.equals("report.html")) {
            return Downloads.text(name, "text/html", html(night, report));
        }
        if (!name.matches(".+\\.(svg|tsv)")) {
            throw Refusals.notFound("figure or table");
        }
        List<DataTable> tables = new ArrayList<>(report.tables());
        Arrays.stream(Section.values()).map(report::measuresTable).forEach(tables::add);
        return Downloads.figureOrTable(name, name.substring(0, name.lastIndexOf('.')), report.figures(), tables);
    }

    private String html(SessionView night, Report report) {
        Provenance made = analysed(reports.provenance(night.id()));
        return HtmlReport.of(
                report,
                night.bed() + " · " + Objects.requireNonNullElse(night.participant(), "No booking"),
                String.join(
                        " · ",
                        night.site() + (night.simulated() ? " (simulated)" : ""),
                        night.protocol(),
                        "started " + formats.time(night.startedAt(), night.timeZone()),
                        "stages: " + made.inputs().hypnogram(),
                        "Upstate " + made.softwareVersion()));
    }

    private Report shown(Viewer viewer, SessionView night, Report report) {
        return designs.blinds(viewer, night.siteId(), night.studyId()) ? report.blinded() : report;
    }

    private static <T> T analysed(Optional<T> part) {
        return part.orElseThrow(() -> Refusals.notFound("analysis yet"));
    }

    private static Choices changed(Choices before, NewChoices wanted, List<String> labels) {
        List<String> references = Stream.concat(labels.stream(), Stream.of(AnalysisOptions.AVERAGE))
                .toList();
        List<Stage> targets = Objects.requireNonNullElse(wanted.targetStages(), before.targetStages());
        if (targets.isEmpty() || targets.stream().anyMatch(Objects::isNull)) {
            throw new BadInputException("Choose at least one target stage among W, N1, N2, N3 and R.");
        }
        Choices choices = new Choices(
                wanted.signal() == null ? before.signal() : among(labels, wanted.signal(), "main signal"),
                wanted.reference() == null ? before.reference() : among(references, wanted.reference(), "reference"),
                wanted.channels() == null ? before.channels() : among(labels, wanted.channels(), "channels"),
                Objects.requireNonNullElse(wanted.spindles(), before.spindles()),
                Objects.requireNonNullElse(wanted.slowWaves(), before.slowWaves()),
                targets.stream().distinct().sorted().toList(),
                Objects.requireNonNullElse(wanted.automaticArtefacts(), before.automaticArtefacts()));
        if (!choices.signal().isEmpty() && Set.copyOf(choices.signal()).equals(Set.copyOf(choices.reference()))) {
            throw new BadInputException("The main signal and the reference are the same, which would leave nothing.");
        }
        return choices;
    }

    /** The labels that these names mean: in any case, or by their electrode. */
    private static List<String> among(List<String> labels, List<String> names, String field) {
        return names.stream()
                .map(name -> Refusals.name(name, "name of a channel"))
                .map(name -> Stream.<Predicate<String>>of(
                                name::equals,
                                name::equalsIgnoreCase,
                                label -> Electrode.nameIn(label).equalsIgnoreCase(name))
                        .flatMap(test -> labels.stream().filter(test))
                        .findFirst()
                        .orElseThrow(() -> new BadInputException("The " + field + " cannot include " + name
                                + ". Choose among " + String.join(", ", labels) + ".")))
                .distinct()
                .toList();
    }
}
