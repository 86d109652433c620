package org.upstate.server.access;

import java.util.Set;

/** A job in a study, with what it may do. */
public enum Role {
    ADMINISTRATOR(Permission.values()),
    COORDINATOR(Permission.WATCH, Permission.PAUSE, Permission.MANAGE_BEDS, Permission.ASSIGN),
    TECHNICIAN(Permission.WATCH, Permission.PAUSE, Permission.MANAGE_BEDS),
    INVESTIGATOR(Permission.WATCH, Permission.PAUSE, Permission.ANALYSE);

    @SuppressWarnings("ImmutableEnumChecker")
    private final Set<Permission> permissions;

    Role(Permission... permissions) {
        this.permissions = Set.of(permissions);
    }

    boolean allows(Permission permission) {
        return permissions.contains(permission);
    }
}
