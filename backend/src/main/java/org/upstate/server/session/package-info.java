/** Nights as agents report them: the link, the stored events, the live view and the uploaded files. */
@NullMarked
package org.upstate.server.session;

import org.jspecify.annotations.NullMarked;
