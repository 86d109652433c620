package org.upstate.server.setup;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.BadInputException;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Studies;

/** Makes the first administrator, site and study, for whoever holds the token that the server printed. */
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
    private final String token = Secrets.token();

    FirstRun(Accounts accounts, Studies studies, TransactionTemplate transaction) {
        this.accounts = accounts;
        this.studies = studies;
        this.transaction = transaction;
    }

    /** The path of the set-up page, while the server has no account. */
    public Optional<String> path() {
        return accounts.isEmpty() ? Optional.of("/setup?token=" + token) : Optional.empty();
    }

    void check(@Nullable String offered) {
        if (offered == null || !Secrets.hash(offered).equals(Secrets.hash(token)) || !accounts.isEmpty()) {
            throw new ResponseStatusException(
                    HttpStatus.FORBIDDEN,
                    "This set-up link is not valid. A server with no administrator prints a new one at each start.");
        }
    }

    synchronized void complete(Form form) {
        check(form.token());
        if (!Objects.equals(form.password(), form.repeated())) {
            throw new BadInputException("The two passwords differ.");
        }
        transaction.executeWithoutResult(status -> {
            Viewer administrator = accounts.addFirstAdministrator(form.username(), form.password());
            UUID site =
                    studies.addSite(administrator, form.site(), form.timeZone()).id();
            studies.start(administrator, form.study(), Map.of(site, 0));
        });
    }
}
