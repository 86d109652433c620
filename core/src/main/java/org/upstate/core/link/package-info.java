/** The messages between a bedside agent and the server. */
@NullMarked
package org.upstate.core.link;

import org.jspecify.annotations.NullMarked;
