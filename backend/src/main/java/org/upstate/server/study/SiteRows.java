package org.upstate.server.study;

import java.util.List;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;

interface SiteRows extends JpaRepository<Site, UUID> {
    List<Site> findAllByOrderByName();
}
