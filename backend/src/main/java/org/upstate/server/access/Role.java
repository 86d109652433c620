package org.upstate.server.access;

import static org.upstate.server.access.Permission.ANALYSE;
import static org.upstate.server.access.Permission.ASSIGN;
import static org.upstate.server.access.Permission.AUDIT;
import static org.upstate.server.access.Permission.DESIGN;
import static org.upstate.server.access.Permission.ENROL;
import static org.upstate.server.access.Permission.IDENTITY;
import static org.upstate.server.access.Permission.LOCK;
import static org.upstate.server.access.Permission.MANAGE_BEDS;
import static org.upstate.server.access.Permission.PAUSE;
import static org.upstate.server.access.Permission.REPORT;
import static org.upstate.server.access.Permission.RUN_TASKS;
import static org.upstate.server.access.Permission.SCORE;
import static org.upstate.server.access.Permission.SEE_ARMS;
import static org.upstate.server.access.Permission.UNBLIND_ONE;
import static org.upstate.server.access.Permission.WATCH;

import java.util.EnumSet;
import java.util.Set;

/** A job in a study, with what it may do. */
public enum Role {
    /** Everything but seeing arms, for which even an administrator needs the statistician's grant. */
    ADMINISTRATOR(EnumSet.complementOf(EnumSet.of(SEE_ARMS)).toArray(Permission[]::new)),
    COORDINATOR(
            WATCH, PAUSE, MANAGE_BEDS, ASSIGN, DESIGN, ENROL, IDENTITY, REPORT, UNBLIND_ONE, AUDIT, RUN_TASKS, SCORE),
    TECHNICIAN(WATCH, PAUSE, MANAGE_BEDS, RUN_TASKS, REPORT, SCORE),
    INVESTIGATOR(WATCH, PAUSE, ANALYSE, REPORT, UNBLIND_ONE, LOCK, AUDIT, SCORE),
    STATISTICIAN(WATCH, ANALYSE, SEE_ARMS, AUDIT);

    @SuppressWarnings("ImmutableEnumChecker")
    private final Set<Permission> permissions;

    Role(Permission... permissions) {
        this.permissions = Set.of(permissions);
    }

    boolean allows(Permission permission) {
        return permissions.contains(permission);
    }
}
