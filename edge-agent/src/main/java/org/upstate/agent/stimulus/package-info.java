/** What reaches the sleeper: sounds, currents, and the bed's ceilings on both. */
@NullMarked
package org.upstate.agent.stimulus;

import org.jspecify.annotations.NullMarked;
