/** The server, put together: its data folder, its database and the application. */
@NullMarked
package org.upstate.server;

import org.jspecify.annotations.NullMarked;
