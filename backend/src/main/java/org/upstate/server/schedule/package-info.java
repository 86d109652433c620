/** Bookings: who sleeps in which bed, under which protocol and arm. */
@NullMarked
package org.upstate.server.schedule;

import org.jspecify.annotations.NullMarked;
