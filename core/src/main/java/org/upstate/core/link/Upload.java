package org.upstate.core.link;

import org.jspecify.annotations.Nullable;

/**
 * How much of a file there is. A PUT at another offset than {@code bytes} gets 409. A POST whose size or checksum is
 * not that of the stored bytes gets 422, and the upload starts again from nothing.
 *
 * @param sha256 the whole file's checksum in hexadecimal; from the server, only once it is verified
 */
public record Upload(long bytes, @Nullable String sha256) {}
