/** The commands demo and server. */
@NullMarked
package org.upstate.server.cli;

import org.jspecify.annotations.NullMarked;
