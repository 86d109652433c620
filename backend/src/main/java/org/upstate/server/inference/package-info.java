/** A study's analysis plan, its data as tidy rows, and the answers. */
@NullMarked
package org.upstate.server.inference;

import org.jspecify.annotations.NullMarked;
