package org.upstate.server.scoring;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A person's hypnogram of a night, without its stages.
 *
 * @param author who scored or uploaded it
 * @param finishedAt null while it is a draft
 * @param counts whether it is the one that is analysed
 * @param fileName null when it was scored in the browser
 * @param reading the file's format, and how it was read and aligned
 * @param notices what was assumed in reading it, and how it fails to fit the recording
 */
public record ScoringView(
        UUID id,
        UUID sessionId,
        String author,
        Instant createdAt,
        @Nullable Instant finishedAt,
        boolean counts,
        @Nullable String fileName,
        @Nullable String fileSha256,
        @Nullable String reading,
        double scoredS,
        List<String> notices) {

    /** The file's name, or who scored it. */
    public String title() {
        return fileName == null ? "Scored by " + author : fileName;
    }
}
