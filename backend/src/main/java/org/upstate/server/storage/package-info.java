/** Where recordings are kept: a folder, or an S3 bucket. */
@NullMarked
package org.upstate.server.storage;

import org.jspecify.annotations.NullMarked;
