package org.upstate.server.demo;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.springframework.stereotype.Component;
import org.upstate.server.access.People;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Role;
import org.upstate.server.access.Viewer;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.inference.StudyData;
import org.upstate.server.inference.StudyOutcomes;
import org.upstate.server.jobs.JobStatus;
import org.upstate.server.study.Designs;
import org.upstate.server.study.Studies;

/** Puts the finished study into the demo: its sites, the demo's people there, the lock, and the group EEG. */
@Component
class SampleOutcome {
    private static final int AT_EACH_SITE = 6;
    private static final Map<String, String> FURTHER_SITES =
            new TreeMap<>(Map.of("Simulated lab East", "Asia/Tokyo", "Simulated lab West", "America/Denver"));

    private final FinishedTrial trial;
    private final Studies studies;
    private final People people;
    private final Designs designs;
    private final StudyData data;
    private final StoredReports reports;
    private final StudyOutcomes outcomes;

    SampleOutcome(
            FinishedTrial trial,
            Studies studies,
            People people,
            Designs designs,
            StudyData data,
            StoredReports reports,
            StudyOutcomes outcomes) {
        this.trial = trial;
        this.studies = studies;
        this.people = people;
        this.designs = designs;
        this.data = data;
        this.reports = reports;
        this.outcomes = outcomes;
    }

    /** The study, unless an earlier demo made it. */
    Optional<UUID> add(Viewer by, URI server, Path agentJar, Path homes) throws IOException, InterruptedException {
        if (studies.studies(by).stream().anyMatch(study -> study.name().equals(FinishedTrial.NAME))) {
            return Optional.empty();
        }
        List<UUID> sites = new ArrayList<>(
                List.of(studies.sites(by, Permission.MANAGE_BEDS).get(0).id()));
        FURTHER_SITES.forEach(
                (name, zone) -> sites.add(studies.addSite(by, name, zone).id()));
        UUID study = trial.run(by, sites, AT_EACH_SITE, server, agentJar, homes);
        for (People.Person person : people.list(by)) {
            Role role = person.grants().get(0).role();
            if (role == Role.INVESTIGATOR || role == Role.STATISTICIAN) {
                sites.stream()
                        .skip(1)
                        .forEach(site -> people.grant(by, person.id(), new People.NewGrant(null, role, site, study)));
            }
        }
        for (StudyData.Night night : data.of(by, study).nights()) {
            while (reports.status(night.session()).filter(JobStatus::pending).isPresent()) {
                Thread.sleep(200);
            }
        }
        designs.lock(by, study, "The last nap is in");
        outcomes.runEeg(by, study);
        return Optional.of(study);
    }
}
