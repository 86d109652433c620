/** Background work that outlives a restart, on db-scheduler. */
@NullMarked
package org.upstate.server.jobs;

import org.jspecify.annotations.NullMarked;
