package org.upstate.server.export;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.upstate.core.BadInputException;
import org.upstate.core.link.SessionInfo;
import org.upstate.core.recording.BrainVisionWriter;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Hypnogram;
import org.upstate.core.recording.Recording;
import org.upstate.core.report.Numbers;
import org.upstate.server.export.Tidy.Row;
import org.upstate.server.scoring.Mark;
import org.upstate.server.scoring.StoredScorings;
import org.upstate.server.session.StoredNights;

/** Writes one recording for BIDS. Header and markers are made afresh, since the bed's own hold its date and notes. */
final class BidsNight {
    static final String TASK = "sleep";

    private static final int SAMPLES_AT_ONCE = 1 << 18;
    private static final String VALUE = "value:";
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT);

    /** A type that is not listed might hold anything, as a note does. */
    private static final Set<String> EXPORTED = Set.of(
            Event.CUE,
            Event.BURST,
            Event.WITHHELD,
            Event.SPINDLE,
            Event.SLOW_WAVE,
            Event.STAGE,
            Event.GAP,
            Event.COMMAND,
            Event.BIOCAL,
            Event.ALARM,
            Event.BLOCK,
            Event.STOP,
            Event.TASK);

    /** Their reasons are the loop's own words. */
    private static final Set<String> REASONED = Set.of(Event.WITHHELD, Event.STAGE, Event.STOP);

    private static final Set<String> MARKED =
            Set.of(Event.CUE, Event.BURST, Event.COMMAND, Event.BLOCK, Event.BIOCAL, Event.TASK);

    /** Nothing of the recording was written. */
    static final class Unreadable extends Exception {
        private static final long serialVersionUID = 1;

        Unreadable(Exception cause) {
            super(cause);
        }
    }

    private record Timed(double onsetS, Row row) {}

    private final StoredNights nights;
    private final StoredScorings scorings;
    private final Archive archive;

    BidsNight(StoredNights nights, StoredScorings scorings, Archive archive) {
        this.nights = nights;
        this.scorings = scorings;
        this.archive = archive;
    }

    static Tidy scans(List<Row> rows) {
        return new Tidy("scans", "", rows::stream)
                .column("filename", "The recording.")
                .column("acq_time", "Its start on the site's clock, with the date shifted.")
                .column("simulated", "Whether the sleeper was simulated.")
                .column(
                        "sham",
                        "For a night outside the design: whether it was a sham. The sessions file has the others' arms.")
                .column("protocol", "The protocol that ran.")
                .column("protocol_sha256", "The hash of its text.")
                .column("loop_signal", "The channels whose mean the loop followed.")
                .column("loop_reference", "Those whose mean it subtracted.");
    }

    /** Returns its row of {@link #scans}. */
    Row write(Share.Recorded recorded, String folder, String name, LocalDateTime start) throws IOException, Unreadable {
        StoredNights.Night night = nights.load(recorded.id());
        List<Event> events = night.events().stream()
                .filter(event -> EXPORTED.contains(event.type()))
                .sorted(Comparator.comparingDouble(Event::onsetS))
                .toList();
        List<Mark> marks = scorings.marks(recorded.id());
        String stem = folder + name;
        try (Recording recording = open(recorded.id())) {
            double rateHz = recording.signals().get(0).rateHz();
            archive.text(stem + "_eeg.vhdr", BrainVisionWriter.header(name + "_eeg", recording.labels(), rateHz));
            archive.text(stem + "_eeg.vmrk", markers(name + "_eeg", recording, events, start));
            samples(recording, archive.file(stem + "_eeg.eeg", false));
            archive.json(stem + "_eeg.json", sidecar(recorded, recording));
            archive.tsv(stem + "_channels.tsv", channels(recording, marks));
        }
        events(recorded, stem, events, marks);
        SessionInfo info = night.info();
        return new Row()
                .put("filename", "eeg/" + name + "_eeg.vhdr")
                .put("acq_time", TIME.format(start))
                .put("simulated", recorded.simulated())
                .put("sham", recorded.sham())
                .put("protocol", info.protocolName())
                .put("protocol_sha256", info.protocolSha256())
                .put("loop_signal", String.join(",", info.signalChannels()))
                .put("loop_reference", String.join(",", info.referenceChannels()));
    }

    /** All that a blinded viewer gets of a night. */
    void writeStages(Share.Recorded recorded, String stem) throws IOException {
        events(recorded, stem, List.of(), List.of());
    }

    private Recording open(UUID id) throws Unreadable {
        try {
            return nights.open(id);
        } catch (IOException | BadInputException damaged) {
            throw new Unreadable(damaged);
        }
    }

    private static void samples(Recording recording, OutputStream out) throws IOException {
        int channels = recording.signals().size();
        long samples = recording.signals().get(0).samples();
        int frames = Math.max(1, SAMPLES_AT_ONCE / channels);
        float[] uv = new float[frames * channels];
        ByteBuffer bytes = ByteBuffer.allocate(uv.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (long first = 0; first < samples; first += frames) {
            int count = (int) Math.min(frames, samples - first);
            for (int channel = 0; channel < channels; channel++) {
                recording.read(channel, first, count, uv, channel, channels);
            }
            for (int i = 0; i < count * channels; i++) {
                // One NaN would spread through a whole channel in other programs' filters.
                bytes.putFloat(i * Float.BYTES, Float.isFinite(uv[i]) ? uv[i] : 0);
            }
            out.write(bytes.array(), 0, count * channels * Float.BYTES);
        }
    }

    private static String markers(String name, Recording recording, List<Event> events, LocalDateTime start) {
        List<BrainVisionWriter.Marker> markers = new ArrayList<>();
        recording.gaps().forEach(gap -> markers.add(BrainVisionWriter.Marker.of(gap)));
        for (Event event : events) {
            if (MARKED.contains(event.type()) && event.onsetS() >= 0 && event.onsetS() < recording.durationS()) {
                markers.add(new BrainVisionWriter.Marker(
                        Event.isStimulus(event) ? "Stimulus" : "Comment",
                        Stream.of(event.type(), event.condition(), event.item())
                                .filter(Objects::nonNull)
                                .collect(Collectors.joining(" ")),
                        event.onsetS(),
                        Math.min(event.durationS(), recording.durationS() - event.onsetS())));
            }
        }
        markers.sort(Comparator.comparingDouble(BrainVisionWriter.Marker::onsetS));
        return BrainVisionWriter.markers(name, start, recording.signals().get(0).rateHz(), markers);
    }

    private static Map<String, Object> sidecar(Share.Recorded recorded, Recording recording) {
        Map<String, Object> fields = new HashMap<>(Map.of(
                "TaskName",
                TASK,
                "TaskDescription",
                recorded.simulated() ? "A simulated sleeper, not a person." : "A recording at the bedside.",
                "SamplingFrequency",
                recording.signals().get(0).rateHz(),
                "PowerLineFrequency",
                recorded.mainsHz(),
                "EEGReference",
                "As the amplifier's driver delivered it; the electrode is not on record.",
                "SoftwareFilters",
                Numbers.MISSING,
                "RecordingDuration",
                recording.durationS(),
                "RecordingType",
                "continuous"));
        Map.of("EEG", "EEG", "EOG", "EOG", "EMG", "EMG", "ECG", "ECG", "MISC", "Misc", "TRIG", "Trigger")
                .forEach((type, word) -> fields.put(
                        word + "ChannelCount",
                        recording.labels().stream()
                                .filter(label -> type(label).equals(type))
                                .count()));
        return fields;
    }

    private static Tidy channels(Recording recording, List<Mark> marks) {
        return new Tidy(
                        "channels",
                        "",
                        () -> recording.labels().stream()
                                .map(label -> new Row()
                                        .put("name", label)
                                        .put("type", type(label))
                                        .put("units", "µV")
                                        .put(
                                                "status",
                                                marks.stream()
                                                                .anyMatch(mark -> mark.onsetS() == null
                                                                        && label.equals(mark.channel()))
                                                        ? "bad"
                                                        : "good")))
                .column("name", "")
                .column("type", "")
                .column("units", "")
                .column("status", "");
    }

    /** An amplifier sends no types, so the label decides. */
    static String type(String label) {
        String name = label.toUpperCase(Locale.ROOT);
        if (name.matches(".*EOG.*|[LR]OC\\b.*|E[12]-[MA][12]")) {
            return "EOG";
        } else if (name.matches(".*(EMG|CHIN|LEG).*")) {
            return "EMG";
        } else if (name.matches(".*E[CK]G.*")) {
            return "ECG";
        } else if (name.matches(".*(TRIG|STATUS|STIM|MARK|EVENT).*")) {
            return "TRIG";
        }
        return name.matches(".*(RESP|THOR|ABD|FLOW|SNOR|PLETH|S[AP]O2|PULSE|TEMP|POS|LIGHT|ACC|AUX|GSR).*")
                ? "MISC"
                : "EEG";
    }

    private void events(Share.Recorded recorded, String stem, List<Event> events, List<Mark> marks) throws IOException {
        List<Timed> rows = new ArrayList<>();
        Optional<StoredScorings.Scored> scored = scorings.counting(recorded.id());
        for (Hypnogram.Span span : scorings.best(recorded.id()).spans()) {
            add(rows, "stage", span.onsetS(), span.durationS())
                    .put("stage", span.stage().name());
        }
        for (Event event : events) {
            boolean gate = event.type().equals(Event.STAGE);
            Row row = add(
                            rows,
                            gate ? (event.reason() == null ? "gate_open" : "gate_closed") : event.type(),
                            event.onsetS(),
                            event.durationS())
                    .put("condition", event.condition())
                    .put("item", event.item())
                    .put(
                            "reason",
                            REASONED.contains(event.type())
                                            && String.valueOf(event.reason()).matches("[a-z_]+")
                                    ? event.reason()
                                    : null)
                    .putAll(VALUE, event.values());
            if (Event.isStimulus(event)) {
                row.put("decided", StudyTables.rounded(event.decidedS()))
                        .put("planned", StudyTables.rounded(event.plannedS()));
            }
        }
        for (Mark mark : marks) {
            if (mark.onsetS() != null && mark.durationS() != null) {
                add(rows, "artefact", mark.onsetS(), mark.durationS()).put("item", mark.channel());
            }
        }
        rows.sort(Comparator.comparingDouble(Timed::onsetS));
        Tidy table = new Tidy("events", "", () -> rows.stream().map(Timed::row))
                .column("onset", "From the first sample.", "s")
                .column("duration", "How long it lasted.", "s")
                .column(
                        "trial_type",
                        "What happened. A withheld stimulus was asked for and not given; spindles and slow waves are the loop's own detections.")
                .column(
                        "stage",
                        scored.isPresent()
                                ? "The sleep stage, from the hypnogram that a person scored or uploaded."
                                : "The sleep stage as the loop judged it live, not a person's scoring.");
        if (!events.isEmpty() || !marks.isEmpty()) {
            table.column("condition", "The protocol's condition, or the task of a trial.")
                    .column("item", "The sound, block, command or channel; for the gate, the loop's own stage.")
                    .column("reason", "Why the gate closed, a stimulus was withheld or stimulation stopped.")
                    .column("decided", "The last sample that a stimulus's decision used.", "s")
                    .column("planned", "When the stimulus was meant to start.", "s");
        }
        events.stream()
                .flatMap(event -> event.values().keySet().stream())
                .distinct()
                .sorted()
                .forEach(key -> table.column(VALUE + key, "The event's " + key + ", whose unit is in its name."));
        archive.described(stem + "_events", table, Map.of());
    }

    private static Row add(List<Timed> rows, String type, double onsetS, double durationS) {
        Row row = new Row()
                .put("onset", StudyTables.rounded(onsetS))
                .put("duration", StudyTables.rounded(durationS))
                .put("trial_type", type);
        rows.add(new Timed(onsetS, row));
        return row;
    }
}
