/** Who is signed in, and what they may do where. */
@NullMarked
package org.upstate.server.access;

import org.jspecify.annotations.NullMarked;
