package org.upstate.server.setup;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.BadInputException;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Studies;

/** Makes the first administrator, site and study, for whoever holds the token that a server printed. */
@Service
public class FirstRun {
    /** The set-up form. */
    public record Form(
            @Nullable String token,
            @Nullable String username,
            @Nullable String password,
            @Nullable String repeated,
            @Nullable String site,
            @Nullable String timeZone,
            @Nullable String study) {}

    private final Accounts accounts;
    private final Studies studies;
    private final TransactionTemplate transaction;
    private final JdbcClient sql;
    private final String token = Secrets.token();

    FirstRun(Accounts accounts, Studies studies, TransactionTemplate transaction, JdbcClient sql) {
        this.sql = sql;
        this.accounts = accounts;
        this.studies = studies;
        this.transaction = transaction;
    }

    /** The path of the set-up page, while the server has no account. */
    public Optional<String> path() {
        if (!accounts.isEmpty()) {
            return Optional.empty();
        }
        sql.sql("insert into setup_link values (?) on conflict do nothing")
                .param(Secrets.hash(token))
                .update();
        return Optional.of("/setup?token=" + token);
    }

    void check(@Nullable String offered) {
        if (offered == null
                || !accounts.isEmpty()
                || sql.sql("select from setup_link where token_hash = ?")
                        .param(Secrets.hash(offered))
                        .query()
                        .listOfRows()
                        .isEmpty()) {
            throw new ResponseStatusException(
                    HttpStatus.FORBIDDEN,
                    "This set-up link is not valid. A server with no administrator prints a new one at each start.");
        }
    }

    void complete(Form form) {
        check(form.token());
        if (!Objects.equals(form.password(), form.repeated())) {
            throw new BadInputException("The two passwords differ.");
        }
        transaction.executeWithoutResult(status -> {
            // Whoever comes second waits here, and then finds that there is an administrator.
            sql.sql("lock table setup_link").update();
            sql.sql("delete from setup_link").update();
            Viewer administrator = accounts.addFirstAdministrator(form.username(), form.password());
            UUID site =
                    studies.addSite(administrator, form.site(), form.timeZone()).id();
            studies.start(administrator, form.study(), Map.of(site, 0));
        });
    }
}
