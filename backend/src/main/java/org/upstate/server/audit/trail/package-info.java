/** Reading, checking and exporting the audit trail. */
@NullMarked
package org.upstate.server.audit.trail;

import org.jspecify.annotations.NullMarked;
