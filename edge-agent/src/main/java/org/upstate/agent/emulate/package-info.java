/** Stands in for an amplifier on loopback or a pseudo-terminal, so that a lab can rehearse. */
@NullMarked
package org.upstate.agent.emulate;

import org.jspecify.annotations.NullMarked;
