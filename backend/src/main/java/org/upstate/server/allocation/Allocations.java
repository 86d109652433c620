package org.upstate.server.allocation;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.design.Cell;
import org.upstate.core.design.Design;
import org.upstate.core.design.Randomiser;
import org.upstate.server.access.Accounts;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.participant.Enrolment;
import org.upstate.server.participant.ParticipantView;
import org.upstate.server.participant.Participants;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** Randomises participants, one at a time in each study, and tells each viewer only what they may know. */
@Service
@Transactional
public class Allocations {
    private final JdbcClient sql;
    private final Ledger ledger;
    private final AllocationLists lists;
    private final Designs designs;
    private final Participants participants;
    private final Enrolment enrolment;
    private final Accounts accounts;
    private final Audit audit;

    Allocations(
            JdbcClient sql,
            Ledger ledger,
            AllocationLists lists,
            Designs designs,
            Participants participants,
            Enrolment enrolment,
            Accounts accounts,
            Audit audit) {
        this.accounts = accounts;
        this.sql = sql;
        this.ledger = ledger;
        this.lists = lists;
        this.designs = designs;
        this.participants = participants;
        this.enrolment = enrolment;
        this.audit = audit;
    }

    /** Asking again for someone who is randomised changes nothing. */
    public AllocationView randomise(Viewer viewer, UUID id) {
        StudyDesign study = designs.getAlone(
                viewer,
                Permission.ENROL,
                participants.get(viewer, Permission.ENROL, id).studyId());
        if (study.design().arms().isEmpty()) {
            throw Refusals.conflict("This study's design has no arms.");
        }
        if (ledger.of(id).isEmpty()) {
            allocate(study, enrolment.admit(viewer, id));
        }
        return of(viewer, id).orElseThrow();
    }

    public Optional<AllocationView> of(Viewer viewer, UUID id) {
        ParticipantView participant = participants.get(viewer, Permission.WATCH, id);
        return ledger.of(id)
                .map(entry ->
                        view(participant, entry, designs.blinds(viewer, participant.siteId(), participant.studyId())));
    }

    /** Gives a drop-out's cell to the next participant of the same stratum. */
    public AllocationView replace(Viewer viewer, UUID id, @Nullable String reason) {
        StudyDesign study = designs.getAlone(
                viewer,
                Permission.ENROL,
                participants.get(viewer, Permission.ENROL, id).studyId());
        ParticipantView participant = participants.unchecked(id);
        if (!study.design().scheme().replacesDropOuts()) {
            throw Refusals.conflict("This study's scheme does not replace drop-outs.");
        }
        if (!participant.hasLeft() || participant.randomisedAt() == null) {
            throw Refusals.conflict("Only someone who left after being randomised can be replaced.");
        }
        if (ledger.wasUnblinded(id)) {
            throw Refusals.conflict(participant.code() + " was unblinded, so a replacement's arm would be known.");
        }
        audit.because(reason);
        ledger.markToReplace(id);
        return of(viewer, id).orElseThrow();
    }

    /** The arms, this once, in an emergency. */
    public AllocationView unblind(Viewer viewer, UUID id, @Nullable String reason, @Nullable String password) {
        ParticipantView participant = participants.get(viewer, Permission.UNBLIND_ONE, id);
        Ledger.Entry entry =
                ledger.of(id).orElseThrow(() -> Refusals.conflict(participant.code() + " is not randomised."));
        accounts.confirm(viewer, password);
        sql.sql("insert into unblinding (participant_id, by_whom, reason) values (?, ?, ?)")
                .params(id, viewer.username(), audit.because(reason))
                .update();
        return view(participant, entry, false);
    }

    /** What this visit runs, for the bed's agent alone; empty when it runs an arm and there is none yet. */
    public Optional<NightPlan> plan(UUID participantId, Design.Visit visit) {
        ParticipantView participant = participants.unchecked(participantId);
        List<String> settings = new ArrayList<>();
        String sex = participant.attributes().getOrDefault("sex", "");
        if (Set.of("female", "male").contains(sex)) {
            settings.add("participant.sex=" + sex);
        }
        String own = visit.protocol();
        if (visit.period() == 0) {
            return Optional.ofNullable(own).map(protocol -> new NightPlan(protocol, false, settings));
        }
        return ledger.of(participantId).map(entry -> {
            Cell cell = cell(participant, entry);
            if (own != null) {
                return new NightPlan(own, cell.arm(visit.period()).sham(), settings);
            }
            settings.addAll(cell.settings(visit.period()));
            settings.addAll(participant.settings());
            Design.Arm arm = cell.arm(visit.period());
            return new NightPlan(arm.protocol(), arm.sham(), settings);
        });
    }

    /** The level of each factor in a period, which is never hidden; empty before the allocation. */
    public Map<String, String> levels(UUID participantId, int period) {
        return ledger.of(participantId)
                .map(entry -> cell(participants.unchecked(participantId), entry).levels(period))
                .orElse(Map.of());
    }

    /** The arm of a period, if there is one and the viewer may know it. */
    public Optional<String> arm(Viewer viewer, UUID id, int period) {
        ParticipantView participant = participants.get(viewer, Permission.WATCH, id);
        return ledger.of(id)
                .filter(entry -> !designs.blinds(viewer, participant.siteId(), participant.studyId()))
                .map(entry -> cell(participant, entry).arm(period).name());
    }

    /** Totals and the seed give away allocations at every site, so they need the right at every site. */
    static boolean seesWholeStudy(Viewer viewer, StudyDesign study) {
        return !study.sites().isEmpty() && Designs.mayAtEverySite(viewer, Permission.SEE_ARMS, study);
    }

    private void allocate(StudyDesign study, ParticipantView participant) {
        List<String> strata = study.design().scheme().strata().stream()
                .map(name -> stratum(participant, name))
                .toList();
        List<Ledger.Entry> earlier = ledger.ofStudy(study.id());
        int number = earlier.size() + 1;
        Randomiser randomiser =
                new Randomiser(study.design(), ledger.seed(study.id()).orElseThrow());
        Set<@Nullable UUID> replaced = new HashSet<>();
        for (Ledger.Entry entry : earlier) {
            replaced.add(entry.replaces());
            if (entry.replaces() == null) {
                randomiser.add(entry.strata(), entry.cell());
            }
        }
        for (Ledger.Entry entry : earlier) {
            if (entry.toReplace()
                    && entry.strata().equals(strata)
                    && !replaced.contains(entry.participantId())
                    && !ledger.wasUnblinded(entry.participantId())) {
                ledger.add(participant.id(), study.id(), number, strata, null, entry.cell(), entry.participantId());
                return;
            }
        }
        int slot = randomiser.slot(strata);
        int cell = study.design().scheme().method() == Design.Method.LIST
                ? listed(study, strata, slot)
                : randomiser.next(strata);
        ledger.add(participant.id(), study.id(), number, strata, slot, cell, null);
    }

    private int listed(StudyDesign study, List<String> strata, int slot) {
        List<Integer> cells = lists.cells(study.id(), strata);
        if (slot >= cells.size()) {
            throw Refusals.conflict(
                    "The allocation list has no row left for this stratum. Ask the statistician to upload one.");
        }
        return cells.get(slot);
    }

    private static String stratum(ParticipantView participant, String name) {
        String value = name.equalsIgnoreCase(Design.Scheme.SITE)
                ? participant.siteId().toString()
                : participant.attributes().get(name.toLowerCase(Locale.ROOT));
        if (value == null) {
            throw Refusals.conflict(
                    "The study stratifies by " + name + ", which " + participant.code() + " does not have yet.");
        }
        return value;
    }

    private AllocationView view(ParticipantView participant, Ledger.Entry entry, boolean blind) {
        Map<String, String> labels = cell(participant, entry).labels();
        String arms = labels.remove(Cell.ARM);
        return new AllocationView(
                blind ? null : arms, labels, entry.toReplace(), ledger.wasUnblinded(participant.id()));
    }

    private Cell cell(ParticipantView participant, Ledger.Entry entry) {
        return Cell.all(designs.unchecked(participant.studyId()).design()).get(entry.cell());
    }
}
