package org.upstate.server.backup;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** The tables behind one connection, as their owner sees them. Every name in a statement comes from PostgreSQL's catalogue. */
final class Schema {
    private static final String HISTORY = "flyway_schema_history";

    private final JdbcTemplate statements;
    private final JdbcClient sql;
    private final CopyManager copies;

    Schema(Connection connection) throws SQLException {
        statements = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
        sql = JdbcClient.create(statements);
        copies = connection.unwrap(PGConnection.class).getCopyAPI();
    }

    /** The last migration; 0 in a database that is not Upstate's. */
    int version() {
        return names("select to_regclass('" + HISTORY + "')::text where to_regclass('" + HISTORY + "') is not null")
                        .isEmpty()
                ? 0
                : sql.sql("select coalesce(max(version::int), 0) from " + HISTORY + " where success")
                        .query(Integer.class)
                        .single();
    }

    List<String> tables() {
        return names(
                "select quote_ident(tablename) from pg_tables where schemaname = current_schema() and tablename <> '"
                        + HISTORY + "' order by 1");
    }

    /** Whether nothing here could be lost: no tables, or Upstate's before there was an account. */
    boolean isUnused() {
        return version() == 0
                ? tables().isEmpty()
                : names("select username from account limit 1").isEmpty();
    }

    Map<String, Long> sequences() {
        Map<String, Long> values = new TreeMap<>();
        sql.sql("select quote_ident(sequencename), last_value from pg_sequences"
                        + " where schemaname = current_schema() and last_value is not null")
                .query(row -> {
                    values.put(row.getString(1), row.getLong(2));
                });
        return values;
    }

    void setSequence(String name, long value) {
        sql.sql("select setval(?::regclass, ?)").params(name, value).query().singleValue();
    }

    List<Manifest.StoredFile> files() {
        return sql.sql(
                        "select session_id as session, name, bytes, sha256 from session_file where sha256 is not null order by 1, 2")
                .query(Manifest.StoredFile.class)
                .list();
    }

    /** Lifts the foreign keys, and the triggers that audit and guard. Gives the statements that put them back. */
    List<String> liftRules() {
        String keys =
                " from pg_constraint where contype = 'f' and connamespace = quote_ident(current_schema())::regnamespace";
        List<String> rules = new ArrayList<>(names(
                "select format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))"
                        + keys));
        execute("set constraints all immediate");
        names("select format('alter table %s drop constraint %I', conrelid::regclass, conname)" + keys)
                .forEach(this::execute);
        for (String table : tables()) {
            execute("alter table " + table + " disable trigger user");
            rules.add("alter table " + table + " enable trigger user");
        }
        rules.add("analyze");
        return rules;
    }

    void copyOut(String table, OutputStream rows) throws SQLException, IOException {
        copies.copyOut("copy " + table + " to stdout", rows);
    }

    void replace(String table, InputStream rows) throws SQLException, IOException {
        execute("delete from " + table);
        copies.copyIn("copy " + table + " from stdin", rows);
    }

    void execute(String statement) {
        statements.execute(statement);
    }

    private List<String> names(String query) {
        return sql.sql(query).query((row, index) -> row.getString(1)).list();
    }
}
