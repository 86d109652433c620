package org.upstate.server.cue;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.upstate.core.protocol.Library;

/** A study's sounds and predictors as a protocol sees them. It notes what the protocol asks for. */
public final class Shelf implements Library {
    private final List<String> paths;
    private final List<CueLibrary.SoundFile> predictors;
    private final Set<String> used = new TreeSet<>();

    Shelf(List<String> paths, List<CueLibrary.SoundFile> predictors) {
        this.predictors = predictors;
        this.paths = paths;
    }

    @Override
    public boolean holds(String path) {
        used.add(path);
        return paths.contains(path);
    }

    @Override
    public List<String> list(String folder) {
        used.add(folder + "/");
        return paths.stream().filter(path -> folderOf(path).equals(folder)).toList();
    }

    @Override
    public boolean holdsPredictor(String path, String sha256) {
        return predictors.stream()
                .anyMatch(file -> file.path().equals(path) && file.sha256().equals(sha256));
    }

    Set<String> used() {
        return used;
    }

    static String folderOf(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }
}
