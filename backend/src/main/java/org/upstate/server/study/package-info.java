/** Studies, and the sites that run them. */
@NullMarked
package org.upstate.server.study;

import org.jspecify.annotations.NullMarked;
