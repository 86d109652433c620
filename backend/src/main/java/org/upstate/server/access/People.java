package org.upstate.server.access;

import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.BadInputException;
import org.upstate.server.web.Refusals;

/** What administrators do with accounts, and the one-time links by which people choose a password. */
@Service
@Transactional
public class People {
    /** {@code waiting} is whether they have yet to choose a password. */
    public record Person(UUID id, String username, boolean disabled, boolean waiting, List<HeldGrant> grants) {}

    /** No site means every site, and no study every study. */
    public record HeldGrant(
            UUID id,
            Role role,
            @Nullable UUID siteId,
            @Nullable String site,
            @Nullable UUID studyId,
            @Nullable String study) {}

    /** A role to give. The user name belongs to an invitation. */
    public record NewGrant(
            @Nullable String username,
            @Nullable Role role,
            @Nullable UUID siteId,
            @Nullable UUID studyId) {}

    /** A link to hand to the person, shown only once. */
    public record PasswordLink(UUID accountId, String path, Instant expiresAt) {}

    private static final Duration LINK_LASTS = Duration.ofDays(3);

    private final JdbcClient sql;
    private final Accounts accounts;

    People(JdbcClient sql, Accounts accounts) {
        this.sql = sql;
        this.accounts = accounts;
    }

    public List<Person> list(Viewer by) {
        by.requireAdministrator();
        return sql.sql("select * from account order by disabled, username")
                .query((row, number) -> {
                    UUID id = row.getObject("id", UUID.class);
                    return new Person(
                            id,
                            row.getString("username"),
                            row.getBoolean("disabled"),
                            row.getString("password_hash").isEmpty() && row.getString("oidc_subject") == null,
                            grants(id));
                })
                .list();
    }

    public List<HeldGrant> ownGrants(Viewer viewer) {
        return grants(sql.sql("select id from account where username = ?")
                .param(viewer.username())
                .query(UUID.class)
                .single());
    }

    public PasswordLink invite(Viewer by, NewGrant form) {
        by.requireAdministrator();
        UUID id = UUID.randomUUID();
        sql.sql("insert into account values (?, 0, ?, '')")
                .params(id, accounts.freeName(form.username()))
                .update();
        grant(by, id, form);
        return link(id);
    }

    public void grant(Viewer by, UUID id, NewGrant form) {
        require(by, id);
        Role role = Refusals.required(form.role(), "role");
        if (role == Role.ADMINISTRATOR ? form.siteId() != null || form.studyId() != null : form.siteId() == null) {
            throw new BadInputException("An administrator has every site and study; any other role needs a site.");
        }
        if (form.siteId() != null
                && !sql.sql("""
                select exists (select from site t left join study_site s on s.site_id = t.id
                               where t.id = ? and coalesce(?::uuid = s.study_id, ?::uuid is null))""")
                        .param(form.siteId())
                        .param(form.studyId())
                        .param(form.studyId())
                        .query(Boolean.class)
                        .single()) {
            throw new BadInputException("There is no such site, or it does not run that study.");
        }
        Grant wanted = new Grant(role, form.siteId(), form.studyId());
        if (grants(id).stream()
                .noneMatch(held -> wanted.equals(new Grant(held.role(), held.siteId(), held.studyId())))) {
            sql.sql("insert into role_grant values (?, ?, ?, ?)")
                    .param(id)
                    .param(role.name())
                    .param(form.siteId())
                    .param(form.studyId())
                    .update();
        }
    }

    public void withdraw(Viewer by, UUID grant) {
        begin(by);
        if (sql.sql("delete from role_grant where id = ?").param(grant).update() == 0) {
            throw Refusals.notFound("grant");
        }
        requireAnAdministratorLeft();
    }

    public void disable(Viewer by, UUID id, boolean disabled) {
        require(by, id);
        sql.sql(
                        "update account set disabled = ?, login_epoch = login_epoch + 1, version = version + 1 where id = ? and disabled <> ?")
                .params(disabled, id, disabled)
                .update();
        requireAnAdministratorLeft();
    }

    /** Ends the account's password, second factor, identity, logins and tokens at once, since whoever has them may not be its owner. */
    public PasswordLink reset(Viewer by, UUID id) {
        require(by, id);
        sql.sql("""
                update account set password_hash = '', totp_secret = null, recovery_hashes = null, oidc_issuer = null,
                    oidc_subject = null, login_epoch = login_epoch + 1, version = version + 1 where id = ?""").param(id).update();
        sql.sql("delete from api_token where account_id = ?").param(id).update();
        requireAnAdministratorLeft();
        return link(id);
    }

    /** The account that this link is for. */
    public Viewer invited(String token) {
        return sql.sql(
                        "select username from account where link_hash = ? and link_expires_at > now() and not disabled for update")
                .param(Secrets.hash(token))
                .query(String.class)
                .optional()
                .flatMap(accounts::viewer)
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.FORBIDDEN,
                        "This link has been used or has expired. Ask an administrator for a new one."));
    }

    /** Uses the link up. The viewer is the one that {@link #invited} gave, and is whom the audit trail names. */
    public void accept(Viewer invited, String token, @Nullable String password, @Nullable String repeated) {
        accounts.choosePassword(invited(token), password, repeated);
        sql.sql("update account set link_hash = null, link_expires_at = null where username = ?")
                .param(invited.username())
                .update();
    }

    /** Uses the link up, and ties the account to an identity in place of a password. */
    void accept(Viewer invited, String token, Institution.Identity identity) {
        invited(token);
        if (sql.sql("""
                update account set oidc_issuer = :issuer, oidc_subject = :subject, link_hash = null, link_expires_at = null
                where username = :name
                and not exists (select from account where oidc_issuer = :issuer and oidc_subject = :subject)""")
                        .params(Map.of(
                                "issuer", identity.issuer(), "subject", identity.subject(), "name", invited.username()))
                        .update()
                == 0) {
            throw Refusals.conflict("Your institution's login already belongs to another account here.");
        }
    }

    private PasswordLink link(UUID id) {
        String token = Secrets.token();
        Instant expires = Instant.now().plus(LINK_LASTS);
        sql.sql("update account set link_hash = ?, link_expires_at = ? where id = ?")
                .params(Secrets.hash(token), Timestamp.from(expires), id)
                .update();
        return new PasswordLink(id, "/welcome?token=" + token, expires);
    }

    private List<HeldGrant> grants(UUID account) {
        return sql.sql("""
                select g.*, t.name as site, s.name as study from role_grant g
                left join site t on t.id = g.site_id left join study s on s.id = g.study_id
                where account_id = ? order by role, site, study""").param(account).query(HeldGrant.class).list();
    }

    /** One change at a time, so that two administrators cannot remove each other. */
    private void begin(Viewer by) {
        by.requireAdministrator();
        sql.sql("select pg_advisory_xact_lock(7302)").query().listOfRows();
    }

    private void require(Viewer by, UUID account) {
        begin(by);
        if (sql.sql("select 1 from account where id = ?")
                .param(account)
                .query()
                .listOfRows()
                .isEmpty()) {
            throw Refusals.notFound("account");
        }
    }

    private void requireAnAdministratorLeft() {
        if (!sql.sql("""
                select exists (select from account a join role_grant g on g.account_id = a.id
                               where role = 'ADMINISTRATOR' and not disabled and (password_hash <> '' or oidc_subject is not null))""").query(Boolean.class).single()) {
            throw Refusals.conflict("That would leave no administrator who can sign in.");
        }
    }
}
