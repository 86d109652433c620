package org.upstate.server.schedule;

import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;

interface BookingRows extends JpaRepository<Booking, UUID> {
    boolean existsByIdAndBedId(UUID id, UUID bedId);
}
