package org.upstate.server.site;

import jakarta.persistence.EntityManager;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.link.BedCalibration;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.BedView;
import org.upstate.server.bed.Beds;
import org.upstate.server.bed.PairedBed;
import org.upstate.server.study.Studies;
import org.upstate.server.web.Refusals;

/** What each site is and has. */
@Service
@Transactional
public class Sites {
    /** A site's own settings. An edit needs the version that was seen. */
    public record Settings(
            @Nullable Long version,
            @Nullable String name,
            @Nullable String timeZone,
            @Nullable Integer mainsHz) {}

    /** An account with the technician's role. */
    public record Technician(UUID id, String username) {}

    /** An amplifier to add, with the bed that it stands at, if any. */
    public record NewAmplifier(
            @Nullable String model,
            @Nullable String serial,
            @Nullable UUID bedId) {}

    /** An amplifier in a site's inventory. */
    public record Amplifier(
            UUID id, String model, String serial, @Nullable String bed) {}

    /** What a bed's agent last reported, and since when it has. */
    public record Calibration(UUID bedId, @Nullable Double fullScaleDb, double hardwareDelayS, Instant since) {}

    /** A site, with all that it has. */
    public record SiteDetail(
            UUID id,
            long version,
            String name,
            String timeZone,
            int mainsHz,
            List<BedView> beds,
            List<Calibration> calibrations,
            List<Amplifier> amplifiers,
            List<Technician> technicians) {
        public @Nullable Calibration calibration(UUID bed) {
            return calibrations.stream()
                    .filter(each -> each.bedId().equals(bed))
                    .findFirst()
                    .orElse(null);
        }
    }

    private final JdbcClient sql;
    private final Studies studies;
    private final Beds beds;
    private final EntityManager entities;

    Sites(JdbcClient sql, Studies studies, Beds beds, EntityManager entities) {
        this.sql = sql;
        this.studies = studies;
        this.beds = beds;
        this.entities = entities;
    }

    public List<SiteDetail> list(Viewer viewer) {
        return studies.sites(viewer, Permission.WATCH).stream()
                .map(site -> get(viewer, site.id()))
                .toList();
    }

    public SiteDetail get(Viewer viewer, UUID id) {
        viewer.require(Permission.WATCH, id, null, "site");
        List<BedView> its = beds(viewer, id);
        List<Technician> technicians = technicians(viewer, id, null);
        List<Calibration> calibrations =
                sql.sql("""
                select c.bed_id, c.full_scale_db as "fullScaleDb", c.hardware_delay_s as "hardwareDelayS", c.since
                from bed_calibration c join bed b on b.id = c.bed_id where b.site_id = ?""").param(id).query(Calibration.class).list();
        List<Amplifier> amplifiers =
                sql.sql("""
                select a.id, a.model, a.serial, b.name as bed from amplifier a left join bed b on b.id = a.bed_id
                where a.site_id = ? order by a.model, a.serial""").param(id).query(Amplifier.class).list();
        return sql.sql("select * from site where id = ?")
                .param(id)
                .query((row, number) -> new SiteDetail(
                        id,
                        row.getLong("version"),
                        row.getString("name"),
                        row.getString("time_zone"),
                        row.getInt("mains_hz"),
                        its,
                        calibrations,
                        amplifiers,
                        technicians))
                .optional()
                .orElseThrow(() -> Refusals.notFound("site"));
    }

    public List<BedView> beds(Viewer viewer, UUID site) {
        return beds.list(viewer).stream()
                .filter(bed -> bed.siteId().equals(site))
                .toList();
    }

    /** Those who may work on this study here; with no study, on any. */
    public List<Technician> technicians(Viewer viewer, UUID site, @Nullable UUID study) {
        viewer.require(Permission.WATCH, site, study, "site");
        return sql.sql("""
                select distinct a.id, a.username from account a join role_grant g on g.account_id = a.id
                where g.role = 'TECHNICIAN' and not a.disabled and g.site_id = ?
                  and coalesce(g.study_id = ?::uuid, true)
                order by a.username""").param(site).param(study).query(Technician.class).list();
    }

    public SiteDetail add(Viewer viewer, Settings settings) {
        viewer.requireAdministrator();
        requireFreeName(settings, null);
        UUID id = studies.addSite(viewer, settings.name(), settings.timeZone()).id();
        entities.flush();
        sql.sql("update site set mains_hz = ? where id = ?")
                .params(mainsHz(settings), id)
                .update();
        return get(viewer, id);
    }

    public SiteDetail edit(Viewer viewer, UUID id, Settings settings) {
        viewer.require(Permission.WATCH, id, null, "site");
        viewer.requireAdministrator();
        sql.sql("select 1 from site where id = ? for no key update")
                .param(id)
                .query()
                .listOfRows();
        SiteDetail site = get(viewer, id);
        Refusals.requireCurrent(Refusals.required(settings.version(), "version"), site.version(), "site");
        String zone = Refusals.name(settings.timeZone(), "time zone");
        if (!zone.equals(site.timeZone())) {
            if (!ZoneId.getAvailableZoneIds().contains(zone)) {
                throw new BadInputException(zone + " is not a time zone; an example is Europe/Brussels.");
            }
            if (sql.sql("""
                    select exists (select from booking k join participant p on p.id = k.participant_id
                                   where p.site_id = ? and k.cancelled_at is null and k.ends_at > now())""").param(id).query(Boolean.class).single()) {
                throw Refusals.conflict("This site has coming visits, whose hours another time zone would shift.");
            }
        }
        sql.sql("update site set version = version + 1, name = ?, time_zone = ?, mains_hz = ? where id = ?")
                .params(requireFreeName(settings, id), zone, mainsHz(settings), id)
                .update();
        return get(viewer, id);
    }

    /** Adding one that is listed moves it to the bed given. */
    public SiteDetail addAmplifier(Viewer viewer, UUID id, NewAmplifier amplifier) {
        viewer.require(Permission.MANAGE_BEDS, id, null, "site");
        List<BedView> its = get(viewer, id).beds();
        if (amplifier.bedId() != null && its.stream().noneMatch(bed -> bed.id().equals(amplifier.bedId()))) {
            throw new BadInputException("That bed is not at this site.");
        }
        sql.sql("""
                insert into amplifier (site_id, model, serial, bed_id) values (?, ?, ?, ?)
                on conflict (site_id, model, serial) do update set bed_id = excluded.bed_id""")
                .params(
                        id,
                        Refusals.name(amplifier.model(), "model"),
                        Refusals.name(amplifier.serial(), "serial number"))
                .param(amplifier.bedId())
                .update();
        return get(viewer, id);
    }

    /** Returns its site. */
    public UUID removeAmplifier(Viewer viewer, UUID id) {
        UUID site = sql.sql("select site_id from amplifier where id = ?")
                .param(id)
                .query(UUID.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("amplifier"));
        viewer.require(Permission.MANAGE_BEDS, site, null, "amplifier");
        sql.sql("delete from amplifier where id = ?").param(id).update();
        return site;
    }

    public void report(PairedBed bed, BedCalibration calibration) {
        sql.sql("""
                insert into bed_calibration as c (bed_id, full_scale_db, hardware_delay_s) values (?, ?, ?)
                on conflict (bed_id) do update
                set full_scale_db = excluded.full_scale_db, hardware_delay_s = excluded.hardware_delay_s, since = now()
                where (c.full_scale_db, c.hardware_delay_s) is distinct from (excluded.full_scale_db, excluded.hardware_delay_s)""")
                .param(bed.id())
                .param(calibration.fullScaleDb())
                .param(calibration.hardwareDelayS())
                .update();
    }

    private String requireFreeName(Settings settings, @Nullable UUID own) {
        String name = Refusals.name(settings.name(), "site's name");
        if (sql.sql("select exists (select from site where lower(name) = lower(?) and id is distinct from ?::uuid)")
                .param(name)
                .param(own)
                .query(Boolean.class)
                .single()) {
            throw Refusals.conflict("There is already a site named " + name + ".");
        }
        return name;
    }

    private static int mainsHz(Settings settings) {
        int hz = Refusals.required(settings.mainsHz(), "mains frequency");
        if (hz != 50 && hz != 60) {
            throw new BadInputException("The mains frequency is 50 or 60 Hz, not " + hz + ".");
        }
        return hz;
    }
}
