/** The pages and routes for accounts, grants, invitations and API tokens. */
@NullMarked
package org.upstate.server.people;

import org.jspecify.annotations.NullMarked;
