/** The night's events on disk, checksummed, from which everything else is sent. */
@NullMarked
package org.upstate.agent.journal;

import org.jspecify.annotations.NullMarked;
