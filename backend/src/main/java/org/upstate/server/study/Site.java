package org.upstate.server.study;

import jakarta.persistence.Entity;
import java.time.ZoneId;
import org.upstate.server.database.Row;

@Entity
class Site extends Row {
    private String name = "";
    private String timeZone = "";

    Site() {}

    Site(String name, ZoneId zone) {
        this.name = name;
        this.timeZone = zone.getId();
    }

    SiteView view() {
        return new SiteView(id(), name, timeZone);
    }
}
