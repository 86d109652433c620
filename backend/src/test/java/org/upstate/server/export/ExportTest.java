package org.upstate.server.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.core.table.Table;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Role;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.Identities;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.session.StoredNights;
import org.upstate.server.study.Designs;
import org.upstate.server.testing.Http;
import org.upstate.server.testing.Lab;
import org.upstate.server.testing.SleptTrial;
import org.upstate.server.testing.Trial;
import org.upstate.server.testing.Zip;

class ExportTest {
    private static final String NIGHT = "sub-007/ses-Night/eeg/sub-007_ses-Night_task-sleep_run-1";

    private final SleptTrial study = new SleptTrial();
    private final Lab lab = study.trial.lab;
    private final String exports = study.trial.api + "/exports/";
    private final Http sighted = lab.as(Role.STATISTICIAN);

    @TempDir
    Path folder;

    private Zip download(Http user, String file) throws IOException {
        return Zip.of(user.bytes(exports + file));
    }

    @Test
    void bidsHasTheSignalAndNothingThatIdentifiesOrUnblinds() throws IOException {
        assertThat(sighted.status(exports + "bids.zip")).isEqualTo(409);
        UUID person = study.enrol("007", Map.of("sex", "F", "remark", "lives with Quill"));
        Lab.bean(Identities.class)
                .change(
                        study.trial.coordinator,
                        person,
                        new Identities.Change(
                                Lab.bean(Participants.class).unchecked(person).version(),
                                new Identities.Identity("Ada Quill", null, null, null)));
        UUID session = study.sleep(
                person,
                folder,
                Event.at(Event.NOTE, 20, null, "Quill turned over"),
                Event.at(Event.ALARM, 21, "output", "Quill's headphones are gone"),
                Event.span(Event.SLOW_WAVE, 30, 1, 32));
        Lab.bean(Enrolment.class)
                .leave(
                        study.trial.coordinator,
                        person,
                        new Enrolment.Leaving(ParticipantView.Status.WITHDRAWN, "Quill moved"));
        Lab.bean(JdbcTemplate.class).update("update site set mains_hz = 60 where id = ?", lab.site);

        Zip bids = download(sighted, "bids.zip");
        assertThat(bids.everything())
                .doesNotContainIgnoringCase("quill")
                .doesNotContain("2026-03", "20260302", session.toString());
        assertThat(bids.text(NIGHT + "_eeg.json")).contains("\"PowerLineFrequency\" : 60");
        assertThat(bids.text("README")).contains("SIMULATED");
        assertThat(bids.column(NIGHT + "_events.tsv", "trial_type")).contains("stage", "cue", "slow_wave", "alarm");
        assertThat(bids.column("sub-007/sub-007_sessions.tsv", "arm"))
                .containsExactly(Trial.isSham(person) ? "silent" : "audible");
        assertThat(bids.column("participants.tsv", "age")).containsExactly("25");
        try (Recording exported =
                        Recording.open(bids.unpack(folder.resolve("bids")).resolve(NIGHT + "_eeg.vhdr"));
                Recording stored = Lab.bean(StoredNights.class).open(session)) {
            assertThat(exported.read(1, 0, 20_000)).hasSize(12_000).isEqualTo(stored.read(1, 0, 20_000));
            assertThat(exported.annotations()).hasSize(10);
            assertThat(exported.startedAt()).isBefore("1925-01-01T00:00:00");
            assertThat(bids.column("sub-007/ses-Night/sub-007_ses-Night_scans.tsv", "acq_time"))
                    .containsExactly(exported.startedAt().toLocalDate() + "T22:30:00.000000");
        }
        assertThat(download(sighted, "bids.zip").everything()).isEqualTo(bids.everything());

        Http blinded = lab.as(Role.INVESTIGATOR);
        for (String file : List.of("bids.zip", "tables.zip", "tables.xlsx")) {
            assertThat(download(blinded, file).everything())
                    .as(file)
                    .contains("007")
                    .doesNotContain("audible", "silent", ".eeg", "slow_wave", "phase_bias", "evoked", "dose")
                    .doesNotContainIgnoringCase("quill");
        }
        assertThat(download(blinded, "bids.zip").column(NIGHT.replace("/eeg/", "/beh/") + "_events.tsv", "stage"))
                .containsOnly("N2");
        assertThat(download(blinded, "tables.zip").column("nights.csv", "sham")).containsOnlyNulls();
        assertThat(download(sighted, "tables.zip").column("night_measures.csv", "measure"))
                .contains("phase_bias", "dose");
        assertThat(Lab.admin().get(study.trial.api + "/audit/export", String.class))
                .contains(
                        "Exported the BIDS data set, blinded",
                        "Exported the BIDS data set, unblinded before the lock",
                        "Exported the tables for Excel");

        Lab elsewhere = new Lab();
        Lab.bean(Designs.class)
                .recruitAt(Lab.bean(Accounts.class).viewer("admin").orElseThrow(), lab.study, elsewhere.site, 5);
        assertThat(download(elsewhere.as(Role.STATISTICIAN), "tables.zip").everything())
                .doesNotContain("007", "audible", "silent");

        Files.writeString(Lab.bean(StoredNights.class).load(session).folder().resolve("recording.vhdr"), "damaged");
        assertThat(download(sighted, "bids.zip").text("README"))
                .contains("sub-007_ses-Night_task-sleep_run-1 is left out");
    }

    @Test
    void codesStayText() throws IOException {
        List<String> codes = List.of("007", "=1+1", "+41", "-2", "@home", "1E5", "3-4", "P \"é\", 1");
        codes.forEach(code -> study.enrol(code, Map.of()));
        assertThat(download(sighted, "tables.zip?exact=true").column("participants.csv", "participant"))
                .containsExactlyInAnyOrderElementsOf(codes);
        Zip guarded = download(sighted, "tables.zip");
        assertThat(guarded.text("participants.csv"))
                .contains(
                        "\"'007\"",
                        "\"'=1+1\"",
                        "\"'+41\"",
                        "\"-2\"",
                        "\"'@home\"",
                        "\"'1E5\"",
                        "\"'3-4\"",
                        "\n\"P \"\"é\"\", 1\"");
        assertThat(guarded.column("dictionary.csv", "column"))
                .containsAll(Table.decode("scores.csv", guarded.files().get("scores.csv"))
                        .columns());
        try (ReadableWorkbook book =
                new ReadableWorkbook(new ByteArrayInputStream(sighted.bytes(exports + "tables.xlsx")))) {
            List<org.dhatim.fastexcel.reader.Row> rows =
                    book.findSheet("participants").orElseThrow().read();
            assertThat(rows.stream().skip(1).map(row -> row.getCell(0).getValue()))
                    .containsExactlyInAnyOrderElementsOf(codes);
            assertThat(rows.get(1).getCell(rows.get(0).getCellCount() - 1).asNumber())
                    .isEqualByComparingTo("25");
        }
    }
}
