/** Visits and bookings: who is where and when, what each bed is told, and deviations. */
@NullMarked
package org.upstate.server.schedule;

import org.jspecify.annotations.NullMarked;
