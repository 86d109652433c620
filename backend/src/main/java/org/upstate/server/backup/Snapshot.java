package org.upstate.server.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.core.link.Link;
import org.upstate.server.web.Software;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** A database at one moment, as a zip file of its tables' rows. The embedded PostgreSQL has no pg_dump, so COPY makes it. */
final class Snapshot implements AutoCloseable {
    private static final String MANIFEST = "manifest.json";

    final Manifest manifest;
    private final Path file;
    private final ZipFile zip;

    private Snapshot(Path file, ZipFile zip) throws IOException {
        this.file = file;
        this.zip = zip;
        try (InputStream in = entry(MANIFEST)) {
            String json = new String(in.readAllBytes(), UTF_8);
            int format = Link.decode(json, JsonNode.class).path("format").asInt(0);
            if (format != Manifest.FORMAT) {
                throw new BadInputException(
                        file + ": has backup format " + format + ", and this release reads " + Manifest.FORMAT);
            }
            manifest = Link.decode(json, Manifest.class);
        }
    }

    /** Opens it, and checks every table against its checksum. */
    static Snapshot open(Path file) throws IOException {
        ZipFile zip = null;
        try {
            zip = new ZipFile(file.toFile());
            Snapshot snapshot = new Snapshot(file, zip);
            snapshot.check();
            zip = null;
            return snapshot;
        } catch (ZipException | EOFException | JacksonException damage) {
            throw new BadInputException(file + ": is damaged, or not a backup; choose an earlier one", damage);
        } finally {
            if (zip != null) {
                zip.close();
            }
        }
    }

    private void check() throws IOException {
        for (Map.Entry<String, String> table : manifest.tables().entrySet()) {
            try (InputStream rows = rows(table.getKey())) {
                if (!Sha256.copy(rows, OutputStream.nullOutputStream()).equals(table.getValue())) {
                    throw new ZipException(table.getKey());
                }
            }
        }
    }

    /** Writes the database as one transaction sees it. Servers carry on meanwhile. */
    static void take(Connection database, Instant now, OutputStream out) throws SQLException, IOException {
        database.setAutoCommit(false);
        database.setReadOnly(true);
        database.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        Schema schema = new Schema(database);
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(Deflater.BEST_SPEED);
            Map<String, String> tables = new TreeMap<>();
            for (String table : schema.tables()) {
                MessageDigest digest = Sha256.digest();
                zip.putNextEntry(new ZipEntry(entryOf(table)));
                OutputStream rows = new BufferedOutputStream(new DigestOutputStream(zip, digest), 1 << 16);
                schema.copyOut(table, rows);
                rows.flush();
                tables.put(table, Sha256.of(digest));
            }
            Manifest manifest = new Manifest(
                    Manifest.FORMAT,
                    Software.version(),
                    now,
                    schema.version(),
                    tables,
                    schema.sequences(),
                    schema.files());
            zip.putNextEntry(new ZipEntry(MANIFEST));
            zip.write(Link.encode(manifest).getBytes(UTF_8));
        }
        database.rollback();
    }

    /** Fills a database that has this snapshot's schema, in one transaction. */
    void load(Connection database) throws SQLException, IOException {
        database.setAutoCommit(false);
        Schema schema = new Schema(database);
        List<String> tables = schema.tables();
        if (!Set.copyOf(tables).equals(manifest.tables().keySet())) {
            throw new BadInputException(file + ": its tables are not those of Upstate's schema " + manifest.schema());
        }
        List<String> rules = schema.liftRules();
        for (String table : tables) {
            try (InputStream rows = rows(table)) {
                schema.replace(table, rows);
            }
        }
        manifest.sequences().forEach(schema::setSequence);
        rules.forEach(schema::execute);
        database.commit();
    }

    private InputStream rows(String table) throws IOException {
        return entry(entryOf(table));
    }

    private static String entryOf(String table) {
        return "tables/" + table + ".copy";
    }

    private InputStream entry(String name) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw new ZipException(name);
        }
        return zip.getInputStream(entry);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
