/** Tells the stage of sleep, and arousals from it, as they happen. */
@NullMarked
package org.upstate.agent.staging;

import org.jspecify.annotations.NullMarked;
