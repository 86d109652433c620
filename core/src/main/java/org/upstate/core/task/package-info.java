/** Behavioural tasks as pure functions: their items, their trials, their scores, and the split into conditions. */
@NullMarked
package org.upstate.core.task;

import org.jspecify.annotations.NullMarked;
