package org.upstate.server.protocol;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.design.Cell;
import org.upstate.core.design.Design;
import org.upstate.core.protocol.Protocol;
import org.upstate.server.cue.CueLibrary;
import org.upstate.server.cue.Shelf;

/** The published versions of each study's protocols, for callers that have checked access. */
@Service
@Transactional
public class StudyProtocols {
    /** A version, which never changes. */
    public record Published(UUID id, String name, int number, String yaml, String sha256) {}

    private final JdbcClient sql;
    private final CueLibrary cues;

    StudyProtocols(JdbcClient sql, CueLibrary cues) {
        this.sql = sql;
        this.cues = cues;
    }

    public Optional<Published> newest(UUID study, String name) {
        return sql.sql("select * from protocol_version where study_id = ? and name = ? order by number desc limit 1")
                .params(study, name)
                .query(Published.class)
                .optional();
    }

    /** The one safe way to read a protocol on the server: its paths reach the study's sounds and no other file. */
    @Transactional(noRollbackFor = BadInputException.class)
    public Protocol parse(UUID study, String name, String yaml, List<String> overrides) {
        return Protocol.parse(name, yaml, cues.shelf(study), overrides);
    }

    /** Refuses unless every night that the design can give has a valid protocol, and fixes the sounds that they play. */
    public void requireRunnable(UUID study, Design design) {
        Map<String, Published> named = new HashMap<>();
        design.arms().forEach(arm -> named.put(arm.protocol(), require(study, arm.protocol(), "arm " + arm.name())));
        for (Design.Visit visit : design.visits()) {
            String protocol = visit.protocol();
            if (protocol != null) {
                require(study, protocol, "visit " + visit.name());
            }
        }
        Shelf shelf = cues.shelf(study);
        Set<List<Object>> tried = new HashSet<>();
        for (Cell cell : Cell.all(design)) {
            for (int period : periods(design)) {
                Published version =
                        Objects.requireNonNull(named.get(cell.arm(period).protocol()));
                List<String> settings = cell.settings(period);
                try {
                    if (tried.add(List.of(version.id(), settings))) {
                        Protocol.parse(version.name(), version.yaml(), shelf, settings);
                    }
                } catch (BadInputException mistake) {
                    throw new BadInputException(
                            "The factors' settings do not fit " + version.name() + ": " + mistake.getMessage(),
                            mistake);
                }
            }
        }
        cues.keep(study, shelf);
    }

    private static int[] periods(Design design) {
        return IntStream.concat(IntStream.of(1), design.visits().stream().mapToInt(Design.Visit::period))
                .filter(period -> period > 0)
                .distinct()
                .toArray();
    }

    private Published require(UUID study, String name, String user) {
        return newest(study, name)
                .orElseThrow(() -> new BadInputException(
                        "The " + user + " names " + name + ", which is no published protocol of this study."));
    }
}
