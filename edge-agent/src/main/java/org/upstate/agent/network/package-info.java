/** Runs the small recurrent networks that training/ makes. */
@NullMarked
package org.upstate.agent.network;

import org.jspecify.annotations.NullMarked;
