/** Trials from other software: its files as tables, and the mapping from their columns to a task's trials. */
@NullMarked
package org.upstate.core.trials;

import org.jspecify.annotations.NullMarked;
