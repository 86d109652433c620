/** What the servers that share one database know of each other. */
@NullMarked
package org.upstate.server.replica;

import org.jspecify.annotations.NullMarked;
