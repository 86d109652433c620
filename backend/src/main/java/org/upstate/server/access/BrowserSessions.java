package org.upstate.server.access;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.web.server.WebSession;
import org.springframework.web.server.session.WebSessionStore;
import org.upstate.core.link.Link;
import org.upstate.server.database.Blocking;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Browser sessions, kept in the database so that every server knows them. Their attributes must be strings. */
@Component
class BrowserSessions implements WebSessionStore {
    static final Duration LONGEST = Duration.ofDays(7);

    private static final Duration ANONYMOUS_IDLE = Duration.ofMinutes(30);
    private static final Duration NOTE_USE_EVERY = Duration.ofMinutes(1);

    private final JdbcClient sql;
    private final Clock clock;

    BrowserSessions(JdbcClient sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    @Override
    public Mono<WebSession> createWebSession() {
        return Mono.fromSupplier(() -> new Session(Secrets.token(), clock.instant()));
    }

    @Override
    public Mono<WebSession> retrieveSession(String id) {
        return Blocking.call(() -> find(id)).flatMap(Mono::justOrEmpty);
    }

    @Override
    public Mono<Void> removeSession(String id) {
        return Blocking.call(() -> sql.sql("delete from browser_session where id_hash = ?")
                        .param(Secrets.hash(id))
                        .update())
                .then();
    }

    /** Saving notes the use. */
    @Override
    public Mono<WebSession> updateLastAccessTime(WebSession session) {
        return Mono.just(session);
    }

    Optional<WebSession> find(String id) {
        return sql.sql("select * from browser_session where id_hash = ? and expires_at > ?")
                .params(Secrets.hash(id), Timestamp.from(clock.instant()))
                .<WebSession>query((row, number) -> {
                    Session session =
                            new Session(id, row.getTimestamp("created_at").toInstant());
                    session.seenAt = row.getTimestamp("seen_at").toInstant();
                    session.idle = Duration.ofSeconds(row.getLong("idle_s"));
                    Link.decode(row.getString("attributes"), JsonNode.class)
                            .forEachEntry(
                                    (name, value) -> session.attributes.put(name, Sealed.open(id, value.asString())));
                    session.stored = Map.copyOf(session.attributes);
                    return session;
                })
                .optional();
    }

    private final class Session implements WebSession {
        private final Map<String, Object> attributes = new ConcurrentHashMap<>();
        private volatile String id;
        private volatile Instant createdAt;
        private volatile Instant seenAt;
        private volatile Duration idle = ANONYMOUS_IDLE;
        private volatile boolean started;
        private volatile boolean ended;

        /** The attributes as the database has them; null while there is no row. */
        private volatile @Nullable Map<String, Object> stored;

        Session(String id, Instant createdAt) {
            this.id = id;
            this.createdAt = createdAt;
            seenAt = createdAt;
        }

        @Override
        public String getId() {
            return id;
        }

        @Override
        public Map<String, Object> getAttributes() {
            return attributes;
        }

        @Override
        public void start() {
            started = true;
        }

        @Override
        public boolean isStarted() {
            return started || stored != null || !attributes.isEmpty();
        }

        @Override
        public Mono<Void> changeSessionId() {
            return removeSession(id).then(Mono.fromRunnable(() -> {
                id = Secrets.token();
                createdAt = clock.instant();
                stored = null;
            }));
        }

        @Override
        public Mono<Void> invalidate() {
            ended = true;
            attributes.clear();
            return removeSession(id);
        }

        @Override
        public Mono<Void> save() {
            boolean isCurrent =
                    attributes.equals(stored) && seenAt.plus(NOTE_USE_EVERY).isAfter(clock.instant());
            return ended || isCurrent
                    ? Mono.empty()
                    : Blocking.call(this::write).then();
        }

        /** Writes only what this request changed, so that requests side by side do not undo each other. */
        private int write() {
            Map<String, Object> before = stored;
            Map<String, Object> now = Map.copyOf(attributes);
            Map<String, @Nullable String> changes = new HashMap<>();
            if (before != null) {
                before.keySet().stream()
                        .filter(name -> !now.containsKey(name))
                        .forEach(name -> changes.put(name, null));
            }
            now.forEach((name, value) -> {
                if (before == null || !value.equals(before.get(name))) {
                    changes.put(name, Sealed.close(id, (String) value));
                }
            });
            seenAt = clock.instant();
            stored = now;
            return sql.sql(before == null ? """
                            with old as (delete from browser_session where id_hash in
                                (select id_hash from browser_session where expires_at < :seen for update skip locked))
                            insert into browser_session values (:id, :created, :seen, :idle, :expires, :changes::jsonb)""" : """
                            update browser_session set seen_at = :seen, idle_s = :idle, expires_at = :expires,
                                attributes = jsonb_strip_nulls(attributes || :changes::jsonb) where id_hash = :id""")
                    .param("id", Secrets.hash(id))
                    .param("created", Timestamp.from(createdAt))
                    .param("seen", Timestamp.from(seenAt))
                    .param("idle", idle.toSeconds())
                    .param(
                            "expires",
                            Timestamp.from(Collections.min(List.of(seenAt.plus(idle), createdAt.plus(LONGEST)))))
                    .param("changes", JsonMapper.shared().writeValueAsString(changes))
                    .update();
        }

        @Override
        public boolean isExpired() {
            return ended;
        }

        @Override
        public Instant getCreationTime() {
            return createdAt;
        }

        @Override
        public Instant getLastAccessTime() {
            return seenAt;
        }

        @Override
        public void setMaxIdleTime(Duration maxIdleTime) {
            idle = maxIdleTime;
        }

        @Override
        public Duration getMaxIdleTime() {
            return idle;
        }
    }
}
