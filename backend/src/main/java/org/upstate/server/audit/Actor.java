package org.upstate.server.audit;

/** Someone to whom changes are put down. A transactional method that takes one needs to do nothing more. */
public interface Actor {
    String auditName();
}
