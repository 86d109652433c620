/** Markers for other equipment, each sent at its time or not at all. */
@NullMarked
package org.upstate.agent.marker;

import org.jspecify.annotations.NullMarked;
