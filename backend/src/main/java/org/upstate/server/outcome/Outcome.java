package org.upstate.server.outcome;

import jakarta.persistence.Entity;
import java.time.Instant;
import java.util.UUID;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;
import org.upstate.core.link.Link;
import org.upstate.core.sleep.NightOutcome;
import org.upstate.server.database.Row;
import org.upstate.server.web.Software;

/** One run of the analysis: its result, or why it has none. It never changes. */
@Entity
@SuppressWarnings("UnusedVariable") // Queries read the fields.
class Outcome extends Row {
    /** Of the JSON in inputs and result. */
    private static final int FORMAT = 1;

    private UUID sessionId = UNSET;
    private Instant computedAt = Instant.EPOCH;
    private int format = FORMAT;
    private String softwareVersion = "";

    @ColumnTransformer(write = "?::json")
    private String inputs = "";

    @ColumnTransformer(write = "?::json")
    private @Nullable String result;

    private @Nullable String failure;

    Outcome() {}

    Outcome(
            UUID sessionId,
            Instant computedAt,
            OutcomeView.Inputs inputs,
            @Nullable NightOutcome result,
            @Nullable String failure) {
        this.sessionId = sessionId;
        this.computedAt = computedAt;
        this.softwareVersion = Software.version();
        this.inputs = Link.encode(inputs);
        this.result = result == null ? null : Link.encode(result);
        this.failure = failure;
    }

    OutcomeView view() {
        return new OutcomeView(
                computedAt,
                softwareVersion,
                Link.decode(inputs, OutcomeView.Inputs.class),
                result == null ? null : Link.decode(result, NightOutcome.class),
                failure);
    }
}
