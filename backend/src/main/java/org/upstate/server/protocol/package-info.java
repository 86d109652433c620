/** Each study's protocols: drafts, and published versions that never change. */
@NullMarked
package org.upstate.server.protocol;

import org.jspecify.annotations.NullMarked;
