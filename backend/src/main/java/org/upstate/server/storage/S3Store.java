package org.upstate.server.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.upstate.core.Sha256;

/**
 * Recordings in a bucket. An object cannot grow, so each piece of an upload is an object under {@code incoming/}, and sealing
 * joins them into {@code recordings/SESSION/NAME}.
 */
final class S3Store implements RecordingStore {
    /** Above S3's least size of a part. */
    private static final int PART_BYTES = 8 << 20;

    private static final int MOST_PARTS = 10_000;

    /** A piece's name counts down from here by its end, so that a listing of one gives the size. */
    private static final long BEYOND_BYTES = 999_999_999_999_999L;

    private record Piece(long start, long end) {
        static Piece named(String name) {
            return new Piece(Long.parseLong(name.substring(16)), BEYOND_BYTES - Long.parseLong(name.substring(0, 15)));
        }

        String key(Key file) {
            return incoming(file) + String.format(Locale.ROOT, "%015d-%015d", BEYOND_BYTES - end, start);
        }
    }

    private final Bucket bucket;
    private final Path earlier;
    private final Cache cache;

    /** @param earlier where nights were kept before the bucket was chosen; they are still read there */
    S3Store(Bucket bucket, Path earlier, Cache cache) {
        this.bucket = bucket;
        this.earlier = earlier;
        this.cache = cache;
    }

    @Override
    public String identity() {
        return bucket.toString();
    }

    @Override
    public long receivedBytes(Key file) throws IOException {
        return pieces(file, 1).stream().mapToLong(Piece::end).sum();
    }

    @Override
    public long write(Key file, long offset, InputStream bytes) throws IOException {
        long end = offset;
        for (byte[] piece = bytes.readNBytes(PART_BYTES); piece.length > 0; piece = bytes.readNBytes(PART_BYTES)) {
            bucket.put(new Piece(end, end + piece.length).key(file), piece);
            end += piece.length;
        }
        return end;
    }

    @Override
    public boolean seal(Key file, long bytes, String sha256) throws IOException {
        List<Piece> pieces = pieces(file, Integer.MAX_VALUE);
        MessageDigest digest = Sha256.digest();
        boolean whole = (pieces.isEmpty() ? 0 : pieces.get(0).end()) == bytes;
        try (InputStream joined = new DigestInputStream(new Joined(file, pieces), digest)) {
            whole = whole
                    && bucket.putIf(
                            sealed(file),
                            joined,
                            partBytes(bytes),
                            () -> Sha256.of(digest).equals(sha256));
        }
        if (!whole) {
            tidy(file);
        }
        return whole;
    }

    /** From the end, so that what an interruption leaves is still the start of the file. */
    @Override
    public void tidy(Key file) throws IOException {
        for (Piece piece : pieces(file, Integer.MAX_VALUE)) {
            bucket.delete(piece.key(file));
        }
    }

    @Override
    public void replace(Key file, long bytes, InputStream content) throws IOException {
        bucket.putIf(sealed(file), content, partBytes(bytes), () -> true);
    }

    private static int partBytes(long fileBytes) {
        return (int) Math.max(PART_BYTES, fileBytes / MOST_PARTS + 1);
    }

    @Override
    public boolean has(Key file) throws IOException {
        return bucket.list(sealed(file), 1).contains("") || Files.exists(file.in(earlier));
    }

    @Override
    public void delete(Key file) throws IOException {
        bucket.delete(sealed(file));
    }

    @Override
    public InputStream read(Key file) throws IOException {
        try {
            return bucket.get(sealed(file));
        } catch (NoSuchFileException notInBucket) {
            return Files.newInputStream(file.in(earlier));
        }
    }

    @Override
    public Path folder(UUID session) {
        return cache.folder(session);
    }

    @Override
    public Path localRoot() {
        return cache.root;
    }

    @Override
    public void fetch(Key file, String sha256) throws IOException {
        try {
            cache.fetch(file, sha256, () -> read(file));
        } catch (NoSuchFileException gone) {
            // Whoever opens the night says which file is missing.
        }
    }

    @Override
    public void close() {
        bucket.close();
    }

    /** The one that ends last comes first. */
    private List<Piece> pieces(Key file, int most) throws IOException {
        return bucket.list(incoming(file), most).stream().map(Piece::named).toList();
    }

    private static String incoming(Key file) {
        return "incoming/" + file + "/";
    }

    private static String sealed(Key file) {
        return "recordings/" + file;
    }

    /** The pieces in order. They overlap when a request that seemed lost arrived after all. */
    private final class Joined extends InputStream {
        private final Key file;
        private final Iterator<Piece> rest;
        private InputStream current = nullInputStream();
        private long position;

        Joined(Key file, List<Piece> pieces) {
            this.file = file;
            rest = pieces.stream()
                    .sorted(Comparator.comparingLong(Piece::start))
                    .iterator();
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] into, int from, int length) throws IOException {
            int count = current.read(into, from, length);
            while (count < 0 && rest.hasNext()) {
                Piece next = rest.next();
                if (next.end() > position) {
                    current.close();
                    current = bucket.get(next.key(file));
                    current.skipNBytes(position - next.start());
                    count = current.read(into, from, length);
                }
            }
            position += Math.max(0, count);
            return count;
        }

        @Override
        public void close() throws IOException {
            current.close();
        }
    }
}
