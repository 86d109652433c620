/** Sound and the other ways in which a stimulus leaves the agent. */
@NullMarked
package org.upstate.agent.output;

import org.jspecify.annotations.NullMarked;
