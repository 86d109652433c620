/** Behavioural tasks: participants' links, their trials and scores, imported results, and the cue list that they choose. */
@NullMarked
package org.upstate.server.task;

import org.jspecify.annotations.NullMarked;
