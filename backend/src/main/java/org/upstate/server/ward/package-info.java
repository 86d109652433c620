/** The pages that join beds, bookings and sessions: the live wall, and each bed's own. */
@NullMarked
package org.upstate.server.ward;

import org.jspecify.annotations.NullMarked;
