package org.upstate.server.access;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.server.web.Refusals;

/** Personal tokens for scripts. Each acts as its owner, and only its hash is kept. */
@Service
@Transactional
public class ApiTokens {
    /** A token, as its owner sees it later. */
    public record ApiToken(UUID id, String name, Instant madeAt) {}

    /** The one time that the token itself is shown. */
    public record IssuedToken(UUID id, String token) {}

    private static final String OWNER = "(select id from account where username = ?)";

    private final JdbcClient sql;

    ApiTokens(JdbcClient sql) {
        this.sql = sql;
    }

    public List<ApiToken> list(Viewer viewer) {
        return sql.sql("select * from api_token where account_id = " + OWNER + " order by name")
                .param(viewer.username())
                .query(ApiToken.class)
                .list();
    }

    public IssuedToken issue(Viewer viewer, @Nullable String typed) {
        String name = Refusals.name(typed, "token's name");
        IssuedToken issued = new IssuedToken(UUID.randomUUID(), "upstate_" + Secrets.token());
        if (sql.sql("insert into api_token values (?, " + OWNER + ", ?, ?) on conflict do nothing")
                        .params(issued.id(), viewer.username(), name, Secrets.hash(issued.token()))
                        .update()
                == 0) {
            throw Refusals.conflict("You already have a token named " + name + ".");
        }
        return issued;
    }

    public void revoke(Viewer viewer, UUID id) {
        if (sql.sql("delete from api_token where id = ? and account_id = " + OWNER)
                        .params(id, viewer.username())
                        .update()
                == 0) {
            throw Refusals.notFound("token");
        }
    }

    Optional<String> owner(String token) {
        return sql.sql(
                        "select username from api_token t join account a on a.id = t.account_id where token_hash = ? and not disabled")
                .param(Secrets.hash(token))
                .query(String.class)
                .optional();
    }
}
