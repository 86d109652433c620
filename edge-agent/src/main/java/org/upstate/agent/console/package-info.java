/** What a person sees and types in the terminal. */
@NullMarked
package org.upstate.agent.console;

import org.jspecify.annotations.NullMarked;
