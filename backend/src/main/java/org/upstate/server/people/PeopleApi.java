package org.upstate.server.people;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.ApiTokens;
import org.upstate.server.access.People;
import org.upstate.server.access.Viewer;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "People")
class PeopleApi {
    record PasswordChange(
            @Nullable String currentPassword,
            @Nullable String password,
            @Nullable String repeatedPassword) {}

    record NewToken(@Nullable String name) {}

    private final People people;
    private final Accounts accounts;
    private final ApiTokens tokens;

    PeopleApi(People people, Accounts accounts, ApiTokens tokens) {
        this.people = people;
        this.accounts = accounts;
        this.tokens = tokens;
    }

    @GetMapping("/people")
    @Operation(summary = "Every account, with its grants")
    List<People.Person> people(Viewer viewer) {
        return people.list(viewer);
    }

    @PostMapping("/people")
    @Operation(summary = "Invite someone: an account, its first grant and a one-time link")
    People.PasswordLink invite(Viewer viewer, @RequestBody People.NewGrant form) {
        return people.invite(viewer, form);
    }

    @PostMapping("/people/{id}/grants")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Give a role")
    void grant(Viewer viewer, @PathVariable UUID id, @RequestBody People.NewGrant form) {
        people.grant(viewer, id, form);
    }

    @DeleteMapping("/grants/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Withdraw a role")
    void withdrawGrant(Viewer viewer, @PathVariable UUID id) {
        people.withdraw(viewer, id);
    }

    @PutMapping("/people/{id}/disabled")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Disable an account, which ends its logins")
    void disable(Viewer viewer, @PathVariable UUID id) {
        people.disable(viewer, id, true);
    }

    @DeleteMapping("/people/{id}/disabled")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Enable an account again")
    void enable(Viewer viewer, @PathVariable UUID id) {
        people.disable(viewer, id, false);
    }

    @PostMapping("/people/{id}/reset")
    @Operation(summary = "End an account's password, logins and tokens, and get a one-time link")
    People.PasswordLink reset(Viewer viewer, @PathVariable UUID id) {
        return people.reset(viewer, id);
    }

    @GetMapping("/account/grants")
    @Operation(summary = "Your own roles")
    List<People.HeldGrant> ownGrants(Viewer viewer) {
        return people.ownGrants(viewer);
    }

    @PutMapping("/account/password")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Change your password, which signs out your browsers")
    void changePassword(Viewer viewer, @RequestBody PasswordChange form) {
        accounts.changePassword(viewer, form.currentPassword(), form.password(), form.repeatedPassword());
    }

    @GetMapping("/account/tokens")
    @Operation(summary = "Your API tokens")
    List<ApiTokens.ApiToken> tokens(Viewer viewer) {
        return tokens.list(viewer);
    }

    @PostMapping("/account/tokens")
    @Operation(summary = "Make an API token, which is shown only now")
    ApiTokens.IssuedToken issueToken(Viewer viewer, @RequestBody NewToken form) {
        return tokens.issue(viewer, form.name());
    }

    @DeleteMapping("/account/tokens/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Revoke one of your API tokens")
    void revokeToken(Viewer viewer, @PathVariable UUID id) {
        tokens.revoke(viewer, id);
    }
}
