package org.upstate.server.analysis;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.upstate.server.scoring.Mark;
import org.upstate.server.session.FileView;

/** When a night's report was made, by which release, and from what. */
public record Provenance(Instant computedAt, String softwareVersion, Inputs inputs) {
    /**
     * What went into a report.
     *
     * @param events how many of the agent's
     * @param scoringId null, as is the checksum of its stages, when the live stages were used
     * @param hypnogram where the stages came from, in words
     */
    @Schema(name = "ReportInputs")
    public record Inputs(
            List<FileView> files,
            int events,
            @Nullable UUID scoringId,
            @Nullable String stagesSha256,
            String hypnogram,
            List<Mark> marks,
            Choices choices) {}
}
