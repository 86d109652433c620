/** The bed's side of the link to the server, which no night depends on. */
@NullMarked
package org.upstate.agent.uplink;

import org.jspecify.annotations.NullMarked;
