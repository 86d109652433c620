package org.upstate.server.calendar;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.schedule.VisitLists;
import org.upstate.server.site.Sites;
import org.upstate.server.web.Refusals;

/** iCalendar feeds. Each shows what its maker may see of one site at the time of asking, and names nobody. */
@Service
@Transactional
class Feeds {
    /** A feed, without its token. */
    public record Feed(UUID id, String site, String timeZone, Instant madeAt) {}

    /** The site to follow. */
    public record NewFeed(@Nullable UUID siteId) {}

    /** The path holds the token, which is not stored and cannot be shown again. */
    public record MadeFeed(UUID id, String path) {}

    record Owner(String username, UUID siteId, String site) {}

    private static final String MINE = "account_id = (select id from account where username = ?)";

    private final JdbcClient sql;
    private final Accounts accounts;
    private final Sites sites;
    private final VisitLists visits;

    Feeds(JdbcClient sql, Accounts accounts, Sites sites, VisitLists visits) {
        this.sql = sql;
        this.accounts = accounts;
        this.sites = sites;
        this.visits = visits;
    }

    public List<Feed> list(Viewer viewer) {
        return sql.sql("select f.id, t.name as site, t.time_zone, f.made_at from calendar_feed f"
                        + " join site t on t.id = f.site_id where " + MINE + " order by f.made_at")
                .param(viewer.username())
                .query(Feed.class)
                .list();
    }

    public MadeFeed add(Viewer viewer, NewFeed feed) {
        UUID site = sites.get(viewer, Refusals.required(feed.siteId(), "site")).id();
        UUID id = UUID.randomUUID();
        String token = Secrets.token();
        sql.sql(
                        "insert into calendar_feed (id, account_id, site_id, token_hash) select ?, id, ?, ? from account where username = ?")
                .params(id, site, Secrets.hash(token), viewer.username())
                .update();
        return new MadeFeed(id, "/feeds/" + token + "/visits.ics");
    }

    public void revoke(Viewer viewer, UUID id) {
        if (sql.sql("delete from calendar_feed where id = ? and " + MINE)
                        .params(id, viewer.username())
                        .update()
                == 0) {
            throw Refusals.notFound("feed");
        }
    }

    public String read(String token) {
        Owner owner = sql.sql("""
                select a.username, f.site_id, t.name as site from calendar_feed f
                join account a on a.id = f.account_id join site t on t.id = f.site_id
                where f.token_hash = ? and not a.disabled""")
                .param(Secrets.hash(token))
                .query(Owner.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("feed"));
        Viewer viewer = accounts.viewer(owner.username()).orElseThrow(() -> Refusals.notFound("feed"));
        viewer.require(Permission.WATCH, owner.siteId(), null, "feed");
        Instant now = Instant.now();
        return ICalendar.of(
                owner.site(),
                visits.between(viewer, owner.siteId(), now.minus(Duration.ofDays(30)), now.plus(Duration.ofDays(365))),
                now);
    }
}
