/** Participants, known by their pseudonymous codes. */
@NullMarked
package org.upstate.server.participant;

import org.jspecify.annotations.NullMarked;
