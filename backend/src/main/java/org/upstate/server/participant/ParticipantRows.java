package org.upstate.server.participant;

import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;

interface ParticipantRows extends JpaRepository<Participant, UUID> {
    Optional<Participant> findByStudyIdAndCodeIgnoreCase(UUID studyId, String code);
}
