/** A night in real time: the threads around the loop, and the bed that they run on. */
@NullMarked
package org.upstate.agent.live;

import org.jspecify.annotations.NullMarked;
