package org.upstate.core.link;

import java.util.List;

/**
 * A bed's coming bookings, the earliest first. It replaces any earlier agenda.
 *
 * @param timeZone the site's
 * @param withheld a sentence for each booking that must not run, which says why
 */
public record Agenda(String timeZone, List<Assignment> bookings, List<String> withheld) {}
