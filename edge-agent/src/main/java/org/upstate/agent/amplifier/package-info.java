/** Drivers for real amplifiers, which reconnect by themselves and turn what was lost into gaps. */
@NullMarked
package org.upstate.agent.amplifier;

import org.jspecify.annotations.NullMarked;
