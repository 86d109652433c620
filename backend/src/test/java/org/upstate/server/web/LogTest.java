package org.upstate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.upstate.server.testing.Lab;

class LogTest {
    private final JdbcTemplate sql = Lab.bean(JdbcTemplate.class);

    private static String logOf(Runnable work) {
        PrintStream usual = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            work.run();
        } finally {
            System.setErr(usual);
        }
        return log.toString(UTF_8);
    }

    @Test
    void aDatabaseErrorIsLoggedWithoutItsValues() {
        String insert = "insert into wrong_guess values (?, null, now())";
        List<Runnable> mistakes = List.of(
                () -> sql.update(insert, "Ada\nQuill"),
                () -> sql.batchUpdate(insert, List.<Object[]>of(new Object[] {"Ada Quill"})),
                () -> sql.queryForList("select ?::uuid", "Ada Quill"),
                () -> sql.queryForList("select ?::jsonb", "{\"name\": Quill}"));
        Logger logger = LoggerFactory.getLogger(LogTest.class);
        for (Runnable mistake : mistakes) {
            Throwable error = catchThrowable(mistake::run);
            assertThat(error).hasStackTraceContaining("Quill");
            assertThat(logOf(() -> logger.error("Failed", error)))
                    .contains("PSQLException", "\tat ")
                    .doesNotContain("Quill");
        }
        assertThat(logOf(() -> logger.error("No jdbc:postgresql://127.0.0.1/x?user=a&password=Quill here")))
                .contains("127.0.0.1/x?*** here");
    }

    @Test
    void aFailedRequestIsLoggedWithoutItsLink() {
        sql.execute("alter table calendar_feed rename to away; alter table account rename link_hash to away");
        try {
            String log = logOf(() -> {
                assertThat(Lab.anonymous().status("/welcome?token=s3cret")).isEqualTo(500);
                assertThat(Lab.anonymous().status("/feeds/s3cret/visits.ics")).isEqualTo(500);
            });
            assertThat(log).contains("/welcome?***", "/feeds/***/visits.ics").doesNotContain("s3cret");
        } finally {
            sql.execute("alter table away rename to calendar_feed; alter table account rename away to link_hash");
        }
    }
}
