package org.upstate.server.access;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.upstate.server.audit.Actor;
import org.upstate.server.web.Refusals;

/**
 * Someone who is signed in, with the grants that they hold now. Every decision about access is made here: a service
 * takes a viewer and asks before it reads or changes anything. A controller gets one by naming it as a parameter.
 *
 * <p>A record with no study, such as a bed, is covered by any grant at its site.
 */
public final class Viewer implements Actor {
    private final String username;
    private final List<Grant> grants;
    private final Pass pass;

    Viewer(String username, List<Grant> grants) {
        this(username, grants, Pass.NONE);
    }

    private Viewer(String username, List<Grant> grants, Pass pass) {
        this.pass = pass;
        this.username = username;
        this.grants = List.copyOf(grants);
    }

    public String username() {
        return username;
    }

    @Override
    public String auditName() {
        return username;
    }

    /** Whether this holds at every site there is or will be, as for an administrator. */
    public boolean mayEverywhere(Permission permission) {
        return granting(permission).stream().anyMatch(grant -> grant.siteId() == null);
    }

    public boolean may(Permission permission, UUID site, @Nullable UUID study) {
        return granting(permission).stream()
                .anyMatch(grant -> (grant.siteId() == null || grant.siteId().equals(site))
                        && (study == null
                                || grant.studyId() == null
                                || grant.studyId().equals(study)));
    }

    /** Refuses with 403; or with 404 when the viewer may not even know that the record exists. */
    public void require(Permission permission, UUID site, @Nullable UUID study, String what) {
        if (!may(Permission.WATCH, site, study)) {
            throw Refusals.notFound(what);
        }
        if (!may(permission, site, study)) {
            throw Refusals.forbidden();
        }
    }

    Viewer on(Pass shown) {
        return new Viewer(username, grants, shown);
    }

    Pass pass() {
        return pass;
    }

    boolean holdsTheSameAs(Viewer other) {
        return Set.copyOf(grants).equals(Set.copyOf(other.grants));
    }

    boolean isAdministrator() {
        return grants.contains(Grant.ADMINISTRATOR);
    }

    public void requireAdministrator() {
        if (!isAdministrator()) {
            throw Refusals.forbidden();
        }
    }

    /** {@link #may} as an SQL condition, for lists. The two columns hold a row's site and its study, if any. */
    public String maySql(Permission permission, String siteColumn, String studyColumn) {
        return granting(permission).stream()
                .map(grant -> " or " + (grant.siteId() == null ? "true" : siteColumn + " = '" + grant.siteId() + "'")
                        + (grant.studyId() == null
                                ? ""
                                : " and coalesce(" + studyColumn + " = '" + grant.studyId() + "', true)"))
                .collect(Collectors.joining("", "(false", ")"));
    }

    private List<Grant> granting(Permission permission) {
        return grants.stream().filter(grant -> grant.role().allows(permission)).toList();
    }
}
