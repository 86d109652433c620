package org.upstate.server.task;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.text.Normalizer;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.upstate.core.BadInputException;
import org.upstate.server.access.Permission;
import org.upstate.server.access.Viewer;
import org.upstate.server.study.Designs;
import org.upstate.server.web.Refusals;

/** Each study's own pictures for its tasks. */
@Service
@Transactional
class Pictures {
    private static final int LONGEST_PATH = 160;
    private static final int LONGEST_SIDE_PX = 4096;

    record Picture(UUID id, UUID studyId, String path, String sha256) {}

    private final JdbcClient sql;
    private final Designs designs;
    private final Materials materials;

    Pictures(JdbcClient sql, Designs designs, Materials materials) {
        this.sql = sql;
        this.designs = designs;
        this.materials = materials;
    }

    List<Picture> list(Viewer viewer, UUID study) {
        designs.get(viewer, Permission.WATCH, study);
        return sql.sql("select * from task_picture where study_id = ? order by path")
                .param(study)
                .query(Picture.class)
                .list();
    }

    /** Sending the same file again changes nothing. */
    Picture add(Viewer viewer, UUID study, String folder, String name, byte[] file) {
        designs.getAlone(viewer, Permission.DESIGN, study);
        String path = Stream.of(Normalizer.normalize(folder + "/" + name, Normalizer.Form.NFC)
                        .split("[\\\\/]", -1))
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("/"));
        if (path.length() > LONGEST_PATH || !path.matches("(?i)[^\\p{Cntrl}]+/[^\\p{Cntrl}/]+\\.(png|jpe?g|gif|bmp)")) {
            throw new BadInputException(
                    path + ": a picture needs a folder and a name, as in items/animals/cat.png, of at most "
                            + LONGEST_PATH + " characters. It may be PNG, JPEG, GIF or BMP.");
        }
        requireReadable(path, file);
        String sha256 = materials.keep(file);
        for (Picture other : list(viewer, study)) {
            if (stem(other.path()).equalsIgnoreCase(stem(path))) {
                if (!other.sha256().equals(sha256)) {
                    throw Refusals.conflict(
                            other.path() + " is already another picture. Remove it, or use another name.");
                }
                return other;
            }
        }
        return sql.sql("insert into task_picture (study_id, path, sha256) values (?, ?, ?) returning *")
                .params(study, path, sha256)
                .query(Picture.class)
                .single();
    }

    Picture get(Viewer viewer, UUID id) {
        Picture picture = sql.sql("select * from task_picture where id = ?")
                .param(id)
                .query(Picture.class)
                .optional()
                .orElseThrow(() -> Refusals.notFound("picture"));
        designs.get(viewer, Permission.WATCH, picture.studyId());
        return picture;
    }

    byte[] content(Viewer viewer, UUID id) {
        return sql.sql("select content from cue_content where sha256 = ?")
                .param(get(viewer, id).sha256())
                .query((row, number) -> row.getBytes(1))
                .single();
    }

    /** Whoever has begun with it keeps it. */
    void remove(Viewer viewer, UUID id) {
        designs.getAlone(viewer, Permission.DESIGN, get(viewer, id).studyId());
        sql.sql("delete from task_picture where id = ?").param(id).update();
    }

    private static String stem(String path) {
        return path.substring(0, path.lastIndexOf('.'));
    }

    private static void requireReadable(String path, byte[] file) {
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            ImageReader reader = readers.hasNext() ? readers.next() : null;
            if (reader == null || !reader.getFormatName().matches("(?i)png|jpeg|gif|bmp")) {
                throw new BadInputException(path + ": is no PNG, JPEG, GIF or BMP picture.");
            }
            try {
                reader.setInput(in);
                if (Math.max(reader.getWidth(0), reader.getHeight(0)) > LONGEST_SIDE_PX) {
                    throw new BadInputException(
                            path + ": has a side of over " + LONGEST_SIDE_PX + " px; scale it down.");
                }
                reader.read(0);
            } finally {
                reader.dispose();
            }
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException damaged) {
            throw new BadInputException(path + ": is damaged or cut off; save it again as PNG.", damaged);
        }
    }
}
