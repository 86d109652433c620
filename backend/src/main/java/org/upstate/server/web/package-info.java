/** What all pages and routes share: threads, errors, and how values are written. */
@NullMarked
package org.upstate.server.web;

import org.jspecify.annotations.NullMarked;
