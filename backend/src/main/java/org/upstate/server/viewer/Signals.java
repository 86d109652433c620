package org.upstate.server.viewer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;
import org.upstate.core.protocol.Current;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Recording;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.analysis.NightProtocols;
import org.upstate.server.analysis.StoredReports;
import org.upstate.server.session.SessionView;
import org.upstate.server.session.Sessions;
import org.upstate.server.session.StoredNights;
import org.upstate.server.study.Designs;

/** Decides what of a night's signals someone is sent, for review or for scoring. */
@Service
class Signals {
    /** Review shows everything. Scoring shows nothing of the stimulation, and is all that a blinded viewer gets. */
    enum Mode {
        REVIEW,
        SCORING
    }

    /**
     * What there is to show of a night.
     *
     * @param reference the labels of the channels that the loop took as its reference
     * @param masks the stretches under current, which are left out when scoring
     */
    record SignalLayout(
            double durationS,
            List<Channel> channels,
            List<String> reference,
            List<Stretch> gaps,
            List<Stretch> masks,
            List<Event> events) {}

    /** What the night's analysis found in one channel. */
    record ChannelWaves(List<Stretch> spindles, List<Stretch> slowWaves) {}

    private static final Set<String> REVIEWED = Set.of(
            Event.CUE, Event.BURST, Event.NOTE, Event.BIOCAL, Event.ALARM, Event.BLOCK, Event.STOP, Event.COMMAND);
    /** For an onset that was reported late, and an amplifier's own filters. */
    private static final double MASK_LEAD_S = 0.5;
    /** For a night whose protocol the server does not have. */
    private static final double CAUTIOUS_BLANKING_S = 10;

    private static final int MOST_REMEMBERED = 32;

    private final Sessions sessions;
    private final Designs designs;
    private final StoredNights nights;
    private final NightProtocols protocols;
    private final StoredReports reports;
    private final Map<UUID, List<Stretch>> masks = new ConcurrentHashMap<>();

    Signals(Sessions sessions, Designs designs, StoredNights nights, NightProtocols protocols, StoredReports reports) {
        this.sessions = sessions;
        this.designs = designs;
        this.nights = nights;
        this.protocols = protocols;
        this.reports = reports;
    }

    void admit(Viewer viewer, UUID session, Mode mode) {
        SessionView night =
                sessions.recorded(viewer, mode == Mode.SCORING ? Permission.SCORE : Permission.WATCH, session);
        if (mode == Mode.REVIEW && designs.blinds(viewer, night.siteId(), night.studyId())) {
            throw new ResponseStatusException(
                    HttpStatus.FORBIDDEN,
                    "The EEG beside its cues shows the arm. Until the study is locked, the night opens only for scoring.");
        }
    }

    SignalLayout layout(Viewer viewer, UUID session, Mode mode) throws IOException {
        admit(viewer, session, mode);
        StoredNights.Night night = nights.load(session);
        Set<String> types = mode == Mode.REVIEW ? REVIEWED : Set.of(Event.BIOCAL);
        try (Recording recording = nights.open(session)) {
            return new SignalLayout(
                    recording.durationS(),
                    offered(recording, mode),
                    night.info().referenceChannels(),
                    recording.gaps().stream()
                            .map(gap -> new Stretch(gap.onsetS(), gap.durationS()))
                            .toList(),
                    masks(session, mode),
                    night.events().stream()
                            .filter(event -> types.contains(event.type()))
                            .sorted(Comparator.comparingDouble(Event::onsetS))
                            .toList());
        }
    }

    /** The request is made from the channels that this mode offers. */
    byte[] page(Viewer viewer, UUID session, Mode mode, Function<List<Channel>, PageRequest> request)
            throws IOException {
        admit(viewer, session, mode);
        try (Recording recording = nights.open(session)) {
            return SignalPage.of(recording, request.apply(offered(recording, mode)), masks(session, mode));
        }
    }

    /** By channel's label. They are empty until the night has been analysed. */
    Map<String, ChannelWaves> waves(Viewer viewer, UUID session, List<String> labels) {
        admit(viewer, session, Mode.REVIEW);
        Map<String, ChannelWaves> found = new TreeMap<>();
        labels.forEach(label -> found.put(label, new ChannelWaves(new ArrayList<>(), new ArrayList<>())));
        reports.spindles(session).ifPresent(table -> collect(table, found, ChannelWaves::spindles));
        reports.slowWaves(session).ifPresent(table -> collect(table, found, ChannelWaves::slowWaves));
        return found;
    }

    /** Both tables begin with onset, duration and channel. */
    private static void collect(
            String table, Map<String, ChannelWaves> into, Function<ChannelWaves, List<Stretch>> list) {
        table.lines().skip(1).map(line -> line.split("\t", 4)).forEach(cells -> {
            ChannelWaves waves = into.get(cells[2]);
            if (waves != null) {
                list.apply(waves).add(new Stretch(Double.parseDouble(cells[0]), Double.parseDouble(cells[1])));
            }
        });
    }

    private static List<Channel> offered(Recording recording, Mode mode) {
        return Channel.of(recording).stream()
                .filter(channel -> mode == Mode.REVIEW || channel.kind() != Channel.Kind.OTHER)
                .toList();
    }

    /** They come from the loop's decisions, which are made with no knowledge of the arm. */
    private List<Stretch> masks(UUID session, Mode mode) {
        if (mode == Mode.REVIEW) {
            return List.of();
        }
        if (masks.size() > MOST_REMEMBERED) {
            masks.clear();
        }
        return masks.computeIfAbsent(session, this::underCurrent);
    }

    private List<Stretch> underCurrent(UUID session) {
        List<Event> bursts = nights.load(session).events().stream()
                .filter(event -> event.type().equals(Event.BURST))
                .toList();
        if (bursts.isEmpty()) {
            return List.of();
        }
        double blankingS = protocols
                .of(session)
                .map(Protocol::current)
                .map(Current::blankingS)
                .orElse(CAUTIOUS_BLANKING_S);
        return bursts.stream()
                .map(burst -> new Stretch(burst.onsetS() - MASK_LEAD_S, MASK_LEAD_S + burst.durationS() + blankingS))
                .toList();
    }
}
