package org.upstate.server.access;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;

@RestController
@Tag(name = "People")
class SecondFactorApi {
    record OwnPassword(@Nullable String password) {}

    private final Accounts accounts;
    private final SecondFactors factors;
    private final Logins logins;

    SecondFactorApi(Accounts accounts, SecondFactors factors, Logins logins) {
        this.accounts = accounts;
        this.factors = factors;
        this.logins = logins;
    }

    @PostMapping("/api/v1/account/second-factor")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Let this browser add an authenticator app at /login/code, in the next ten minutes")
    void beginSecondFactor(Viewer viewer, @RequestBody OwnPassword form, ServerWebExchange exchange) {
        logins.awaitCode(exchange, accounts.confirmPassword(viewer, form.password()));
    }

    @PostMapping("/api/v1/account/second-factor/removal")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove your authenticator app and recovery codes")
    void removeSecondFactor(Viewer viewer, @RequestBody OwnPassword form) {
        factors.remove(viewer, form.password());
    }
}
