/** How well each site and bed runs its nights, over time. */
@NullMarked
package org.upstate.server.quality;

import org.jspecify.annotations.NullMarked;
