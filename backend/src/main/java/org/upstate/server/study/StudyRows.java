package org.upstate.server.study;

import java.util.List;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;

interface StudyRows extends JpaRepository<Study, UUID> {
    List<Study> findAllByOrderByName();

    boolean existsByNameIgnoreCase(String name);
}
