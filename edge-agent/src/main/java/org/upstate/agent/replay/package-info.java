/** The loop, run on a file. */
@NullMarked
package org.upstate.agent.replay;

import org.jspecify.annotations.NullMarked;
