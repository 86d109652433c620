/** The command line. */
@NullMarked
package org.upstate.agent.cli;

import org.jspecify.annotations.NullMarked;
