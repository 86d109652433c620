/** Measures speed and memory. Nothing here passes or fails. */
@NullMarked
package org.upstate.bench;

import org.jspecify.annotations.NullMarked;
