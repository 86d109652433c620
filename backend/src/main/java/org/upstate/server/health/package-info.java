/** What load balancers and Prometheus ask of a server. */
@NullMarked
package org.upstate.server.health;

import org.jspecify.annotations.NullMarked;
