/** Backups of the database and the recordings, and restoring from them. */
@NullMarked
package org.upstate.server.backup;

import org.jspecify.annotations.NullMarked;
