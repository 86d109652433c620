/** Beds, and the pairing and tokens of their agents. */
@NullMarked
package org.upstate.server.bed;

import org.jspecify.annotations.NullMarked;
