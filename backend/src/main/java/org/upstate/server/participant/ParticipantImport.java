package org.upstate.server.participant;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.table.Dates;
import org.upstate.core.table.Table;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.audit.Audit;
import org.upstate.server.study.Designs;
import org.upstate.server.study.StudyDesign;
import org.upstate.server.web.Refusals;

/** Adds participants from a table: all of its new rows, or none. Those already in the study are left as they are. */
@Service
@Transactional
public class ParticipantImport {
    private static final String CODE =
            "code|participant code|participant|participant id|subject|subject id|record id|id";
    private static final String SITE = "site|centre|center";
    private static final String NAME = "name|full name";
    private static final String FIRST_NAME = "first name|given name|forename";
    private static final String LAST_NAME = "last name|family name|surname";
    private static final String EMAIL = "email|email address|mail";
    private static final String PHONE = "phone|phone number|telephone|mobile";
    private static final String BORN = "date of birth|birth date|born|dob|birthday";

    /**
     * A file to import.
     *
     * @param siteId for rows that name no site
     * @param dates needed only when the file's dates can be read in two ways
     */
    public record Upload(String name, @Nullable UUID siteId, Dates.@Nullable Order dates, boolean confirmed) {}

    /**
     * What a file holds, and what became of it.
     *
     * @param ambiguousDate a date that can be read in two ways; nothing is added until the order is given
     * @param ignoredColumns those that are not stored, so that no stray detail ends up beside a code
     */
    public record Preview(
            boolean imported, @Nullable String ambiguousDate, List<String> ignoredColumns, List<ImportedRow> rows) {}

    /** One row, as it was understood; or with its {@code mistake}. */
    public record ImportedRow(
            long line,
            String code,
            boolean known,
            StudyDesign.@Nullable Recruiting site,
            Map<String, String> attributes,
            Identities.Identity identity,
            @Nullable String mistake) {}

    private final Participants participants;
    private final Identities identities;
    private final Designs designs;
    private final Audit audit;
    private final Clock clock;

    ParticipantImport(Participants participants, Identities identities, Designs designs, Audit audit, Clock clock) {
        this.participants = participants;
        this.identities = identities;
        this.designs = designs;
        this.audit = audit;
        this.clock = clock;
    }

    public Preview run(Viewer viewer, UUID studyId, Upload upload, byte[] file) {
        StudyDesign study = designs.getAlone(viewer, Permission.ENROL, studyId);
        String name = Refusals.name(upload.name(), "file's name");
        Table table = Table.decode(name, file, CODE);
        if (table.rows().isEmpty()) {
            throw new BadInputException(name + ": has a header but no participants");
        }
        Dates dates = new Dates(
                table.rows().stream()
                        .map(row -> row.optional(BORN))
                        .filter(Objects::nonNull)
                        .toList(),
                upload.dates());
        Map<String, Long> lineOfCode = new HashMap<>();
        List<ImportedRow> rows = new ArrayList<>();
        for (Table.Row row : table.rows()) {
            try {
                ImportedRow understood = understand(viewer, study, upload, row, dates);
                Long earlier = lineOfCode.putIfAbsent(understood.code().toLowerCase(Locale.ROOT), row.line());
                if (earlier != null) {
                    throw new BadInputException("The same code stands in line " + earlier + ".");
                }
                rows.add(understood);
            } catch (BadInputException mistake) {
                rows.add(new ImportedRow(
                        row.line(),
                        Objects.requireNonNullElse(row.optional(CODE), ""),
                        false,
                        null,
                        Map.of(),
                        Identities.Identity.NONE,
                        mistake.getMessage()));
            }
        }
        boolean imports = upload.confirmed() && rows.stream().allMatch(row -> row.mistake() == null);
        if (imports) {
            audit.because("Imported from " + name);
            rows.stream().filter(row -> !row.known()).forEach(row -> store(studyId, row));
        }
        List<String> read = Stream.concat(
                        Stream.of(CODE, SITE, NAME, FIRST_NAME, LAST_NAME, EMAIL, PHONE, BORN),
                        study.design().attributes().stream())
                .toList();
        return new Preview(imports, dates.ambiguous().orElse(null), table.columnsOtherThan(read), rows);
    }

    private ImportedRow understand(Viewer viewer, StudyDesign study, Upload upload, Table.Row row, Dates dates) {
        String code = Refusals.name(row.optional(CODE), "code");
        StudyDesign.Recruiting site = site(study, row.optional(SITE), upload.siteId());
        if (!viewer.may(Permission.ENROL, site.id(), study.id())
                || !viewer.may(Permission.IDENTITY, site.id(), study.id())) {
            throw new BadInputException("You do not enrol at " + site.name() + ".");
        }
        Optional<ParticipantView> known = participants.withCode(study.id(), code);
        if (known.isPresent() && !known.get().siteId().equals(site.id())) {
            throw new BadInputException("The code is in use at another site of this study.");
        }
        Map<String, String> attributes = new HashMap<>();
        study.design()
                .attributes()
                .forEach(name -> attributes.put(name, Objects.requireNonNullElse(row.optional(name), "")));
        String name = Stream.of(FIRST_NAME, NAME, LAST_NAME)
                .map(row::optional)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" "));
        Identities.Identity identity = new Identities.Identity(
                        name, row.optional(EMAIL), row.optional(PHONE), born(row, dates))
                .checked(LocalDate.now(clock.withZone(ZoneId.of(site.timeZone()))));
        return new ImportedRow(
                row.line(), code, known.isPresent(), site, Participants.tidy(attributes), identity, null);
    }

    private void store(UUID study, ImportedRow row) {
        UUID id =
                participants.insert(study, Objects.requireNonNull(row.site()).id(), row.code(), row.attributes(), null);
        if (!row.identity().equals(Identities.Identity.NONE)) {
            identities.store(id, row.identity());
        }
    }

    private static StudyDesign.Recruiting site(StudyDesign study, @Nullable String name, @Nullable UUID otherwise) {
        String known = study.sites().stream().map(StudyDesign.Recruiting::name).collect(Collectors.joining(", "));
        if (name != null) {
            return study.site(name)
                    .orElseThrow(() -> new BadInputException("The site " + name + " is not one of: " + known + "."));
        }
        return study.sites().stream()
                .filter(site -> site.id().equals(otherwise)
                        || (otherwise == null && study.sites().size() == 1))
                .findFirst()
                .orElseThrow(() -> new BadInputException("The row names no site; choose one for such rows."));
    }

    private static @Nullable LocalDate born(Table.Row row, Dates dates) {
        String cell = row.optional(BORN);
        try {
            return cell == null ? null : dates.parse(cell);
        } catch (DateTimeException mistake) {
            throw new BadInputException("The date of birth " + cell + " " + mistake.getMessage() + ".", mistake);
        }
    }
}
