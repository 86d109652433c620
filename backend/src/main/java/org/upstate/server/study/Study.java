package org.upstate.server.study;

import jakarta.persistence.Entity;
import org.upstate.server.database.Row;

@Entity
class Study extends Row {
    private String name = "";

    Study() {}

    Study(String name) {
        this.name = name;
    }

    StudyView view() {
        return new StudyView(id(), name);
    }
}
