package org.upstate.server.bed;

import jakarta.persistence.LockModeType;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;

interface BedRows extends JpaRepository<Bed, UUID> {
    boolean existsBySiteIdAndNameIgnoreCase(UUID siteId, String name);

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<Bed> findByCodeHashAndCodeExpiresAtAfter(String codeHash, Instant now);

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<Bed> findLockedById(UUID id);

    Optional<Bed> findByTokenHash(String tokenHash);
}
