package org.upstate.server.cue;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.core.Sha256;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Refusals;

/** Each study's sound files. One that a published protocol plays never changes, and nor does a folder that it plays. */
@Service
@Transactional
public class CueLibrary {
    /** What a bed fetches, and lays out under this relative path. */
    public record SoundFile(String path, String sha256, long bytes) {}

    /** A sound as people see it. */
    public record LibrarySound(UUID id, String path, String sha256, long bytes, double durationS, boolean inUse) {}

    private static final int LONGEST_PATH = 160;
    /** A name that Windows, macOS and Linux all take. */
    private static final Pattern PART =
            Pattern.compile("(?i)(?!(con|prn|aux|nul|com\\d|lpt\\d)(\\.|$))[^. ].*(?<![. ])");

    private static final Pattern FORBIDDEN = Pattern.compile("[\\p{Cntrl}<>:\"|?*]");

    private final JdbcClient sql;
    private final Designs designs;

    CueLibrary(JdbcClient sql, Designs designs) {
        this.sql = sql;
        this.designs = designs;
    }

    /** For a caller that has checked access. */
    public List<SoundFile> files(UUID study) {
        return sql.sql("select path, sha256, bytes from cue_sound where study_id = ? order by path")
                .param(study)
                .query(SoundFile.class)
                .list();
    }

    /** The sounds and the predictors, for a caller that has checked access. */
    public List<SoundFile> forBeds(UUID study) {
        return Stream.concat(files(study).stream(), predictors(study).stream()).toList();
    }

    /** Keeps a predictor's file for good, under a path that its content decides. */
    public SoundFile addPredictor(Viewer viewer, UUID study, byte[] file) {
        designs.getAlone(viewer, Permission.DESIGN, study);
        String sha256 = keepContent(file);
        String path = "predictors/" + sha256.substring(0, 16) + ".json";
        sql.sql("insert into cue_predictor (study_id, path, sha256, bytes) values (?, ?, ?, ?) on conflict do nothing")
                .params(study, path, sha256, file.length)
                .update();
        return new SoundFile(path, sha256, file.length);
    }

    /** For a caller that has checked access. */
    public byte[] content(UUID study, String sha256) {
        return sql.sql("""
                        select content from cue_content c
                        where sha256 = ? and (exists (select from cue_sound where study_id = ? and sha256 = c.sha256)
                            or exists (select from cue_predictor where study_id = ? and sha256 = c.sha256))""")
                .params(sha256, study, study)
                .query((row, number) -> row.getBytes(1))
                .optional()
                .orElseThrow(() -> Refusals.notFound("sound"));
    }

    /** What to give {@code Protocol.parse}, for a caller that has checked access. */
    public Shelf shelf(UUID study) {
        return new Shelf(files(study).stream().map(SoundFile::path).toList(), predictors(study));
    }

    /** Fixes for good whatever was asked of this shelf. */
    public void keep(UUID study, Shelf shelf) {
        for (String path : shelf.used()) {
            sql.sql("insert into cue_use values (?, ?) on conflict do nothing")
                    .params(study, path)
                    .update();
        }
    }

    public List<LibrarySound> list(Viewer viewer, UUID study) {
        designs.get(viewer, Permission.WATCH, study);
        return sql.sql("""
                        select s.*, exists (select from cue_use u where u.study_id = s.study_id
                            and u.path in (s.path, regexp_replace(s.path, '/?[^/]*$', '') || '/')) as in_use
                        from cue_sound s where study_id = ? order by path""").param(study).query(LibrarySound.class).list();
    }

    public byte[] play(Viewer viewer, UUID id) {
        UUID study = studyOf(id);
        return content(study, find(viewer, study, id).sha256());
    }

    /** Adds a sound. Sending the same file again changes nothing. */
    public LibrarySound add(Viewer viewer, UUID study, String folder, String name, byte[] file) {
        designs.getAlone(viewer, Permission.DESIGN, study);
        String path = checkedPath(folder.isBlank() ? name : folder.strip() + "/" + name);
        double durationS = WavCheck.durationS(path, file);
        String sha256 = Sha256.of(file);
        String home = Shelf.folderOf(path);
        for (LibrarySound sound : list(viewer, study)) {
            if (sound.path().equalsIgnoreCase(path)) {
                if (sound.sha256().equals(sha256)) {
                    return sound;
                }
                throw Refusals.conflict(sound.path() + " is already another sound. Remove it, or use another name.");
            }
            String other = Shelf.folderOf(sound.path());
            if (other.equalsIgnoreCase(home) && !other.equals(home)) {
                throw new BadInputException("That folder is already spelled " + other + ".");
            }
        }
        if (sql.sql("select exists (select from cue_use where study_id = ? and path = ?)")
                .params(study, home + "/")
                .query(Boolean.class)
                .single()) {
            throw Refusals.conflict(
                    path + " would join a folder that a published protocol plays whole. Use another folder.");
        }
        keepContent(file);
        UUID id = UUID.randomUUID();
        sql.sql("insert into cue_sound values (?, ?, ?, ?, ?, ?)")
                .params(id, study, path, sha256, file.length, durationS)
                .update();
        return find(viewer, study, id);
    }

    /** Removes a sound that nothing plays. */
    public void remove(Viewer viewer, UUID id) {
        UUID study = studyOf(id);
        designs.getAlone(viewer, Permission.DESIGN, study);
        LibrarySound sound = find(viewer, study, id);
        if (sound.inUse()) {
            throw Refusals.conflict("A published protocol plays " + sound.path() + ", so it stays.");
        }
        sql.sql("delete from cue_sound where id = ?").param(id).update();
    }

    private List<SoundFile> predictors(UUID study) {
        return sql.sql("select path, sha256, bytes from cue_predictor where study_id = ? order by path")
                .param(study)
                .query(SoundFile.class)
                .list();
    }

    private String keepContent(byte[] file) {
        String sha256 = Sha256.of(file);
        sql.sql("insert into cue_content values (?, ?) on conflict do nothing")
                .params(sha256, file)
                .update();
        return sha256;
    }

    private LibrarySound find(Viewer viewer, UUID study, UUID id) {
        return list(viewer, study).stream()
                .filter(sound -> sound.id().equals(id))
                .findFirst()
                .orElseThrow(() -> Refusals.notFound("sound"));
    }

    private UUID studyOf(UUID id) {
        return sql.sql("select study_id from cue_sound where id = ?")
                .param(id)
                .query(UUID.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("sound"));
    }

    private static String checkedPath(String typed) {
        String path = Normalizer.normalize(typed.strip(), Normalizer.Form.NFC).replaceAll("[\\\\/]+", "/");
        String lower = path.toLowerCase(Locale.ROOT);
        if (path.length() > LONGEST_PATH
                || FORBIDDEN.matcher(path).find()
                || !lower.endsWith(".wav")
                || lower.contains(".wav/")
                || !Arrays.stream(path.split("/", -1)).allMatch(PART.asMatchPredicate())) {
            throw new BadInputException(typed + ": a sound needs a relative path such as cues/cat.wav, of at most "
                    + LONGEST_PATH + " characters, that every system takes as a file's name.");
        }
        return path;
    }
}
