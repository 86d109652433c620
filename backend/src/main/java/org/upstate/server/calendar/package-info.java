/** The week's visits across sites, and their iCalendar feeds. */
@NullMarked
package org.upstate.server.calendar;

import org.jspecify.annotations.NullMarked;
