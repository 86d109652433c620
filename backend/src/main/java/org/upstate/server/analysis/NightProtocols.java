package org.upstate.server.analysis;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Presets;
import org.upstate.core.protocol.Protocol;
import org.upstate.server.protocol.StudyProtocols;

/** Finds the protocol that a night ran, of which its session holds only the hash. It checks no access. */
@Service
public class NightProtocols {
    private record Run(
            String sha256, @Nullable UUID study, @Nullable String assigned, List<String> settings) {}

    private final JdbcClient sql;
    private final StudyProtocols protocols;

    NightProtocols(JdbcClient sql, StudyProtocols protocols) {
        this.sql = sql;
        this.protocols = protocols;
    }

    /** Empty when it was a file at the bedside, or was changed there. */
    public Optional<Protocol> of(UUID session) {
        Run run = sql.sql("""
                        select s.protocol_sha256, p.study_id, k.protocol_yaml, coalesce(p.settings, '{}')
                        from session s left join booking k on k.id = s.booking_id
                             left join participant p on p.id = k.participant_id
                        where s.id = ?""")
                .param(session)
                .query((row, number) ->
                        new Run(row.getString(1), row.getObject(2, UUID.class), row.getString(3), List.of((String[])
                                row.getArray(4).getArray())))
                .single();
        List<String> published = sql.sql(
                        "select yaml from protocol_text where sha256 = ? union all select yaml from protocol_version where study_id = ?::uuid")
                .param(run.sha256())
                .param(run.study())
                .query((row, number) -> row.getString(1))
                .list();
        return Stream.of(
                        Stream.ofNullable(run.assigned()),
                        published.stream(),
                        Presets.names().stream().map(Presets::text))
                .flatMap(texts -> texts)
                .flatMap(yaml -> Stream.of(List.<String>of(), run.settings())
                        .distinct()
                        .flatMap(settings -> parse(run.study(), yaml, settings).stream()))
                .filter(protocol -> protocol.sha256().equals(run.sha256()))
                .findFirst();
    }

    private Optional<Protocol> parse(@Nullable UUID study, String yaml, List<String> settings) {
        try {
            return Optional.of(
                    study == null
                            ? Protocol.parse("protocol", yaml)
                            : protocols.parse(study, "protocol", yaml, settings));
        } catch (BadInputException notThisOne) {
            return Optional.empty();
        }
    }
}
