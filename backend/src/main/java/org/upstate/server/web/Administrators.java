package org.upstate.server.web;

/** For whom the layout links the administrator's pages. It guards nothing. */
public interface Administrators {
    boolean isAdministrator(String username);
}
