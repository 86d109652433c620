package org.upstate.server.bed;

import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Pairing;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Studies;
import org.upstate.server.web.Refusals;

/** Beds and their pairing. */
@Service
@Transactional
public class Beds {
    /** A code that pairs one agent, once. It is not stored, and cannot be shown again. */
    public record PairingCode(String code, Instant expiresAt) {}

    private static final Duration CODE_LIFE = Duration.ofMinutes(30);
    private static final String VIEWS = """
            select b.id, b.name, b.site_id, s.name as site, s.time_zone, b.paired_at, b.last_contact_at
            from bed b join site s on s.id = b.site_id
            """;

    private final BedRows rows;
    private final Studies studies;
    private final JdbcClient sql;
    private final Clock clock;

    Beds(BedRows rows, Studies studies, JdbcClient sql, Clock clock) {
        this.rows = rows;
        this.studies = studies;
        this.sql = sql;
        this.clock = clock;
    }

    public List<BedView> list(Viewer viewer) {
        return sql.sql(VIEWS + "where " + viewer.maySql(Permission.WATCH, "b.site_id", "null::uuid")
                        + " order by s.name, regexp_replace(b.name, '\\d+', '', 'g'), length(b.name), b.name")
                .query(BedView.class)
                .list();
    }

    /** The bed, if the viewer may do this with it. */
    public BedView get(Viewer viewer, Permission permission, UUID id) {
        BedView bed = sql.sql(VIEWS + "where b.id = ?")
                .param(id)
                .query(BedView.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("bed"));
        viewer.require(permission, bed.siteId(), null, "bed");
        return bed;
    }

    /** As {@link #get}, and others who lock the bed wait for the end of the caller's transaction. */
    public BedView lock(Viewer viewer, Permission permission, UUID id) {
        BedView bed = get(viewer, permission, id);
        rows.findLockedById(id);
        return bed;
    }

    public BedView add(Viewer viewer, @Nullable UUID siteId, @Nullable String typedName) {
        UUID site = Refusals.required(siteId, "site");
        viewer.require(Permission.MANAGE_BEDS, site, null, "site");
        if (studies.sites(viewer, Permission.MANAGE_BEDS).stream()
                .noneMatch(known -> known.id().equals(site))) {
            throw Refusals.notFound("site");
        }
        String name = Refusals.name(typedName, "bed's name");
        if (rows.existsBySiteIdAndNameIgnoreCase(site, name)) {
            throw new BadInputException("This site already has a bed named " + name + ".");
        }
        return get(
                viewer, Permission.WATCH, rows.saveAndFlush(new Bed(site, name)).id());
    }

    /** A new code, which replaces any unused one. */
    public PairingCode newCode(Viewer viewer, UUID id) {
        lock(viewer, Permission.MANAGE_BEDS, id);
        PairingCode code = new PairingCode(Secrets.code(), clock.instant().plus(CODE_LIFE));
        rows.getReferenceById(id).offerCode(Secrets.codeHash(code.code()), code.expiresAt());
        return code;
    }

    /** Ends the bed's token, and any unused code. */
    public void unpair(Viewer viewer, UUID id) {
        lock(viewer, Permission.MANAGE_BEDS, id);
        rows.getReferenceById(id).unpair();
    }

    /** Whether the token that the agent came with still holds, for a connection that outlasts its request. */
    @Transactional(propagation = Propagation.SUPPORTS)
    public boolean isStillPaired(PairedBed bed) {
        return sql.sql("select exists (select from bed where id = ? and token_hash = ?)")
                .params(bed.id(), bed.tokenHash())
                .query(Boolean.class)
                .single();
    }

    /** Notes that the bed's agent was heard just now. */
    public void heard(UUID id) {
        sql.sql("update bed set last_contact_at = ? where id = ?")
                .params(Timestamp.from(clock.instant()), id)
                .update();
    }

    Pairing pair(@Nullable String code) {
        Bed bed = rows.findByCodeHashAndCodeExpiresAtAfter(
                        Secrets.codeHash(Refusals.required(code, "code")), clock.instant())
                .orElseThrow(() ->
                        new ResponseStatusException(HttpStatus.FORBIDDEN, "This code is wrong, used or expired."));
        String token = Secrets.token();
        bed.pair(Secrets.hash(token), clock.instant());
        heard(bed.id());
        return new Pairing(bed.name(), token);
    }

    Optional<PairedBed> authenticate(String token) {
        String hash = Secrets.hash(token);
        Optional<UUID> id = rows.findByTokenHash(hash).map(Bed::id);
        id.ifPresent(this::heard);
        return id.map(found -> new PairedBed(found, hash));
    }
}
