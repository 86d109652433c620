package org.upstate.server.session;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;

interface SessionFileRows extends JpaRepository<SessionFile, UUID> {
    Optional<SessionFile> findBySessionIdAndName(UUID sessionId, String name);

    List<SessionFile> findBySessionIdOrderByName(UUID sessionId);

    boolean existsBySessionIdAndSha256IsNull(UUID sessionId);
}
