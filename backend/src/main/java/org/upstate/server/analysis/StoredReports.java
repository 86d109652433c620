package org.upstate.server.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.sql.Timestamp;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.analysis.AnalysisResult;
import org.upstate.core.link.Link;
import org.upstate.core.report.Grid;
import org.upstate.core.report.Measure;
import org.upstate.core.report.Report;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.jobs.Jobs;

/**
 * Nights' current reports, for jobs and for services that have checked access. Nothing here is blinded, so no controller
 * may use it. While a night is analysed again, and if that fails, its earlier report is the current one.
 */
@Service
public class StoredReports {
    /** A night has a new report. Published inside the transaction that stores it. */
    public record Stored(UUID sessionId) {}

    /** Of the JSON in a row. */
    private static final int FORMAT = 1;

    private static final String CURRENT = " from night_report where report is not null and session_id = ?";

    private interface Text {
        void writeTo(Writer out) throws IOException;
    }

    private final JdbcClient sql;
    private final Jobs jobs;
    private final ApplicationEventPublisher publisher;

    StoredReports(JdbcClient sql, Jobs jobs, ApplicationEventPublisher publisher) {
        this.sql = sql;
        this.jobs = jobs;
        this.publisher = publisher;
    }

    /** With its grids. Empty until the night has been analysed. */
    public Optional<Report> report(UUID session) {
        return sql.sql("select report, grids" + CURRENT)
                .param(session)
                .query((row, number) -> withGrids(
                        Link.decode(unzip(row.getBytes(1)), Report.class),
                        List.of(Link.decode(unzip(row.getBytes(2)), Grid[].class))))
                .optional();
    }

    /** The numbers of each of these nights that has been analysed. No figure or grid is read. */
    public Map<UUID, List<Measure>> measures(Collection<UUID> sessions) {
        Map<UUID, List<Measure>> found = new HashMap<>();
        RowCallbackHandler collect =
                row -> found.put(row.getObject(1, UUID.class), List.of(Link.decode(row.getString(2), Measure[].class)));
        sql.sql(
                        "select session_id, measures from night_report where report is not null and session_id = any (?::uuid[])")
                .param(sessions.stream().map(UUID::toString).toArray(String[]::new))
                .query(collect);
        return found;
    }

    /** How the night was analysed, in words; empty until it has been. */
    public Map<String, String> parameters(UUID session) {
        return withoutGrids(session).map(Report::parameters).orElse(Map.of());
    }

    public Optional<Provenance> provenance(UUID session) {
        return sql.sql("select computed_at, software_version, inputs" + CURRENT)
                .param(session)
                .query((row, number) -> new Provenance(
                        row.getTimestamp(1).toInstant(),
                        row.getString(2),
                        Link.decode(row.getString(3), Provenance.Inputs.class)))
                .optional();
    }

    /** Of the night's latest analysis. Unless it is done, any current report is out of date. */
    public Optional<JobStatus> status(UUID session) {
        return jobs.status(AnalysisJob.NAME, session.toString());
    }

    /** As {@code spindles.tsv}. */
    public Optional<String> spindles(UUID session) {
        return part("spindles", session);
    }

    /** As {@code slow_waves.tsv}. */
    public Optional<String> slowWaves(UUID session) {
        return part("slow_waves", session);
    }

    Optional<Report> withoutGrids(UUID session) {
        return part("report", session).map(json -> Link.decode(json, Report.class));
    }

    @Transactional
    void store(UUID session, Provenance provenance, AnalysisResult result) throws IOException {
        Report report = result.report();
        Object[] row = {
            session,
            Timestamp.from(provenance.computedAt()),
            FORMAT,
            provenance.softwareVersion(),
            Link.encode(provenance.inputs()),
            Link.encode(report.measures()),
            zip(out -> out.write(Link.encode(withGrids(report, List.of())))),
            zip(out -> out.write(Link.encode(report.grids()))),
            zip(result::writeSpindles),
            zip(result::writeSlowWaves)
        };
        sql.sql("""
                        update night_report set report = null, grids = null, spindles = null, slow_waves = null
                        where report is not null and session_id = ?""").param(session).update();
        sql.sql("""
                        insert into night_report (session_id, computed_at, format, software_version, inputs, measures,
                                                  report, grids, spindles, slow_waves)
                        values (?, ?, ?, ?, ?::json, ?::json, ?, ?, ?, ?)""").params(row).update();
        publisher.publishEvent(new Stored(session));
    }

    private Optional<String> part(String column, UUID session) {
        return sql.sql("select " + column + CURRENT)
                .param(session)
                .query((row, number) -> unzip(row.getBytes(1)))
                .optional();
    }

    private static Report withGrids(Report report, List<Grid> grids) {
        return new Report(
                report.version(),
                report.parameters(),
                report.notices(),
                report.measures(),
                report.figures(),
                report.tables(),
                grids);
    }

    private static byte[] zip(Text text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Writer out = new OutputStreamWriter(new GZIPOutputStream(bytes), UTF_8)) {
            text.writeTo(out);
        }
        return bytes.toByteArray();
    }

    private static String unzip(byte[] bytes) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException damaged) {
            throw new UncheckedIOException(damaged);
        }
    }
}
