package org.upstate.server.access;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.upstate.server.web.TooOften;

/** Counts wrong guesses at secrets in the database, and refuses to look at more once there were too many. */
@Service
public class Throttle {
    /** So many wrong guesses in a period, by whoever or at whatever the key names. */
    record Limit(String key, int guesses) {}

    private static final Duration PERIOD = Duration.ofMinutes(15);
    private static final int GUESSES_AT_A_CODE = 30;
    private static final int IPV6_NETWORK_BYTES = 8;

    private final JdbcClient sql;
    private final TransactionTemplate apart;

    Throttle(JdbcClient sql, PlatformTransactionManager transactions) {
        this.sql = sql;
        apart = new TransactionTemplate(transactions);
        apart.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
    }

    /** Runs a check of a pairing code or a link. Its refusal with 403 counts against the client's address. */
    public <T> T guess(String what, ServerWebExchange exchange, Supplier<T> check) {
        List<Limit> limits = List.of(new Limit(what + " from " + client(exchange), GUESSES_AT_A_CODE));
        requireRoom(limits);
        try {
            return check.get();
        } catch (ResponseStatusException refusal) {
            if (refusal.getStatusCode().isSameCodeAs(HttpStatus.FORBIDDEN)) {
                count(limits);
            }
            throw refusal;
        }
    }

    /** Runs a check, whose empty answer counts against each limit. */
    <T> Optional<T> guess(List<Limit> limits, Supplier<Optional<T>> check) {
        requireRoom(limits);
        Optional<T> found = check.get();
        if (found.isEmpty()) {
            count(limits);
        }
        return found;
    }

    /** The client's address; in IPv6 its network, since one machine has all the addresses of that. */
    static String client(ServerWebExchange exchange) {
        InetSocketAddress remote = exchange.getRequest().getRemoteAddress();
        if (remote == null) {
            return "";
        }
        // A forwarded address comes unresolved, and a literal one is parsed with no look-up.
        byte[] address = remote.isUnresolved()
                ? NetUtil.createByteArrayFromIpAddressString(remote.getHostString())
                : remote.getAddress().getAddress();
        return address == null
                ? ""
                : HexFormat.of().formatHex(address, 0, Math.min(address.length, IPV6_NETWORK_BYTES));
    }

    private void requireRoom(List<Limit> limits) {
        long waitS = limits.stream()
                .flatMap(
                        limit -> sql
                                .sql("""
                                select ceil(extract(epoch from ends_at - now()))::bigint from wrong_guess
                                where key_hash = ? and guesses >= ?""")
                                .params(Secrets.hash(limit.key()), limit.guesses())
                                .query(Long.class)
                                .optional()
                                .stream())
                .reduce(0L, Math::max);
        if (waitS > 0) {
            throw new TooOften(
                    "There were too many wrong attempts. Try again in " + (waitS + 59) / 60 + " min.", waitS);
        }
    }

    /** In a transaction of its own, since the refusal rolls back the caller's. */
    private void count(List<Limit> limits) {
        for (Limit limit : limits) {
            apart.executeWithoutResult(status -> sql.sql("""
                            insert into wrong_guess as w values (?, 1, now() + ? * interval '1 s')
                            on conflict (key_hash) do update
                            set guesses = case when w.ends_at > now() then w.guesses + 1 else 1 end,
                                ends_at = case when w.ends_at > now() then w.ends_at else excluded.ends_at end""")
                    .params(Secrets.hash(limit.key()), PERIOD.toSeconds())
                    .update());
        }
        sql.sql("""
                delete from wrong_guess where key_hash in
                    (select key_hash from wrong_guess where ends_at < now() for update skip locked)""").update();
    }
}
