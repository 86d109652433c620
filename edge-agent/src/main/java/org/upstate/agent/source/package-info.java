/** Where samples come from. */
@NullMarked
package org.upstate.agent.source;

import org.jspecify.annotations.NullMarked;
