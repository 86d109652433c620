package org.upstate.server.access;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;

/**
 * What a request came in on.
 *
 * @param login null for an API token
 * @param holds asks the database whether it is still good, for a connection that outlasts its request
 */
record Pass(@Nullable Login login, BooleanSupplier holds) {
    /** For a viewer that no request brought. */
    static final Pass NONE = new Pass(null, () -> true);

    Authentication of(String username) {
        UsernamePasswordAuthenticationToken who = UsernamePasswordAuthenticationToken.authenticated(
                username,
                null,
                login == null
                        ? List.of()
                        : AuthorityUtils.createAuthorityList(login.proof().name()));
        who.setDetails(this);
        return who;
    }
}
