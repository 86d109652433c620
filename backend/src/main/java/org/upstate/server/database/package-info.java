/** PostgreSQL, the data folder, and the rule that keeps blocking work off the event loop. */
@NullMarked
package org.upstate.server.database;

import org.jspecify.annotations.NullMarked;
