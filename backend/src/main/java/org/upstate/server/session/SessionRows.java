package org.upstate.server.session;

import jakarta.persistence.LockModeType;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;

interface SessionRows extends JpaRepository<Session, UUID> {
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<Session> findLockedById(UUID id);

    boolean existsByIdAndBedId(UUID id, UUID bedId);
}
