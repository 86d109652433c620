/** The first run of a fresh server. */
@NullMarked
package org.upstate.server.setup;

import org.jspecify.annotations.NullMarked;
