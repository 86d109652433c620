package org.upstate.server.demo;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.stereotype.Component;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Stage;
import org.upstate.core.recording.simulated.Sleeper;
import org.upstate.core.signal.SampleBlock;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Grant;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Role;
import org.upstate.server.access.Secrets;
import org.upstate.server.access.Viewer;
import org.upstate.server.bed.BedView;
import org.upstate.server.bed.Beds;
import org.upstate.server.outcome.Outcomes;
import org.upstate.server.schedule.Bookings;
import org.upstate.server.scoring.HypnogramUploads;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.study.Studies;

/** The demo's study, made through the same services as a real one. */
@Component
class SampleStudy {
    private static final String ADMINISTRATOR = "admin";
    private static final int LEAST_RATE_HZ = 50;
    private static final String STUDY = "Demo study";
    private static final Role[] OTHER_ROLES = {Role.COORDINATOR, Role.TECHNICIAN, Role.INVESTIGATOR, Role.STATISTICIAN};

    private final Accounts accounts;
    private final Studies studies;
    private final Beds beds;
    private final Bookings bookings;
    private final Sessions sessions;
    private final Outcomes outcomes;
    private final SampleTrial trial;
    private final HypnogramUploads hypnograms;
    private final SampleTasks tasks;

    SampleStudy(
            Accounts accounts,
            Studies studies,
            Beds beds,
            Bookings bookings,
            Sessions sessions,
            Outcomes outcomes,
            SampleTrial trial,
            HypnogramUploads hypnograms,
            SampleTasks tasks) {
        this.accounts = accounts;
        this.studies = studies;
        this.beds = beds;
        this.bookings = bookings;
        this.sessions = sessions;
        this.outcomes = outcomes;
        this.trial = trial;
        this.hypnograms = hypnograms;
        this.tasks = tasks;
    }

    /** Makes the study unless an earlier demo did, and returns each login with its new password. */
    Map<String, String> prepare() {
        if (accounts.isEmpty()) {
            Viewer first = accounts.addFirstAdministrator(ADMINISTRATOR, Secrets.token());
            UUID site = studies.addSite(
                            first, "Demo lab", ZoneId.systemDefault().getId())
                    .id();
            studies.start(first, STUDY, Map.of(site, 0));
            for (Role role : OTHER_ROLES) {
                accounts.add(first, username(role), Secrets.token(), new Grant(role, site, null));
            }
            trial.add(first, site);
        }
        Map<String, String> logins = new LinkedHashMap<>();
        logins.put(ADMINISTRATOR, Secrets.code());
        for (Role role : OTHER_ROLES) {
            logins.put(username(role), Secrets.code());
        }
        logins.forEach((username, password) -> accounts.resetPassword(administrator(), username, password));
        return logins;
    }

    /** A link that a newcomer can open at once. */
    String taskLink() {
        Viewer by = administrator();
        return tasks.guestLink(
                by, studies.sites(by, Permission.MANAGE_BEDS).get(0).id());
    }

    UUID bed(String name) {
        Viewer by = administrator();
        return beds.list(by).stream()
                .filter(bed -> bed.name().equals(name))
                .map(BedView::id)
                .findFirst()
                .orElseGet(() -> beds.add(
                                by,
                                studies.sites(by, Permission.MANAGE_BEDS).get(0).id(),
                                name)
                        .id());
    }

    String pairingCode(UUID bed) {
        return beds.newCode(administrator(), bed).code();
    }

    void assign(UUID bed, String participant, String preset) {
        Viewer by = administrator();
        UUID study = studies.studies(by).stream()
                .filter(each -> each.name().equals(STUDY))
                .findFirst()
                .orElseThrow()
                .id();
        bookings.assign(by, bed, new Bookings.Tonight(study, participant, preset, false));
    }

    List<SessionView> nights(UUID bed) {
        return sessions.list(administrator(), bed, 1).items();
    }

    boolean isAnalysed(SessionView night) {
        return outcomes.of(administrator(), night.id()).isPresent();
    }

    /** Uploads the stages that the simulated sleeper of this seed goes through, in place of a person's scoring. */
    void addTrueStages(UUID bed, long seed, int minutes) throws IOException {
        Sleeper sleeper = new Sleeper(seed, 1, LEAST_RATE_HZ, Stage.W);
        SampleBlock minute = new SampleBlock(1, 60 * LEAST_RATE_HZ);
        for (int i = 0; i < minutes; i++) {
            sleeper.fill(minute, minute.capacityFrames());
        }
        Hypnogram truth = sleeper.hypnogram();
        String lines = IntStream.range(0, 2 * minutes)
                .mapToObj(epoch -> Objects.toString(truth.commonest(30.0 * epoch, 30), "?") + "\n")
                .collect(Collectors.joining());
        hypnograms.add(
                administrator(),
                nights(bed).get(0).id(),
                new HypnogramUploads.Reading("simulator-stages.txt", null, null, null, true, true),
                lines.getBytes(StandardCharsets.UTF_8));
    }

    Viewer administrator() {
        return accounts.viewer(ADMINISTRATOR).orElseThrow();
    }

    private static String username(Role role) {
        return role.name().toLowerCase(Locale.ROOT);
    }
}
