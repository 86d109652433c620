/** The closed loop: derive, stage, detect, choose a cue, and pass the interlock. */
@NullMarked
package org.upstate.agent.loop;

import org.jspecify.annotations.NullMarked;
