/** Randomisation, and who may know its result. */
@NullMarked
package org.upstate.server.allocation;

import org.jspecify.annotations.NullMarked;
