package org.upstate.server.outcome;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.NativeQuery;

interface OutcomeRows extends JpaRepository<Outcome, UUID> {
    Optional<Outcome> findFirstBySessionIdOrderByComputedAtDesc(UUID sessionId);

    @NativeQuery("""
            select id from session s
            where state = 'COMPLETE' and not exists (select from outcome where session_id = s.id)
            """)
    List<UUID> sessionsWithoutOutcome();
}
