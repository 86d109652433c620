/** The audit trail: append-only, hash-chained, and written by the database itself. */
@NullMarked
package org.upstate.server.audit;

import org.jspecify.annotations.NullMarked;
