package org.upstate.agent.uplink;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Disk;
import org.upstate.core.Sha256;
import org.upstate.core.link.Agenda;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.BedCalibration;
import org.upstate.core.link.Link;
import tools.jackson.core.JacksonException;

/** The bed's bookings and their sounds, kept so that a night can start offline. It holds arms, so it is sealed. */
public final class Diary {
    private static final int FORMAT = 2;

    /** Format 1 has the agenda in plain text. */
    private record Stored(
            int format,
            String pairing,
            Instant fetchedAt,
            @Nullable Agenda agenda,
            @Nullable String sealed) {}

    private record Kept(Instant fetchedAt, Agenda agenda) {}

    private final Path folder;
    private final Path file;
    private final Path shelves;
    private final Server server;

    public Diary(Path home, Server server) {
        this.folder = home.resolve("bookings");
        this.file = folder.resolve("agenda.json");
        this.shelves = folder.resolve("sounds");
        this.server = server;
    }

    /** Takes the server's agenda with all its sounds, in place of the one that was kept. */
    public Agenda fetch(BedCalibration calibration) throws IOException {
        Agenda agenda = ask();
        keep(agenda);
        complete(agenda, calibration);
        return agenda;
    }

    /** The server's agenda; only when the server gives none, the one that was kept. */
    public Agenda latest(BedCalibration calibration, Consumer<String> warn) throws IOException {
        Agenda agenda;
        try {
            agenda = ask();
        } catch (RefusedException refused) {
            throw refused;
        } catch (IOException away) {
            Kept stored = kept().orElseThrow(() -> new IOException(
                    away.getMessage()
                            + ", and no booking was fetched before; to run a night without one, give --protocol",
                    away));
            warn.accept(away.getMessage() + "; using the bookings of "
                    + Duration.between(stored.fetchedAt(), Instant.now()).toHours()
                    + " h ago. Make sure that the participant has not since withdrawn or been barred from current.");
            return stored.agenda();
        }
        try {
            keep(agenda);
            complete(agenda, calibration);
        } catch (IOException error) {
            warn.accept("the coming bookings may not start offline: " + error.getMessage());
        }
        return agenda;
    }

    /** The folder with the booking's sounds, each checked against its hash and fetched if need be. */
    public Path sounds(Assignment booked) throws IOException {
        Path shelf = Files.createDirectories(shelf(booked));
        for (Assignment.Sound sound : booked.sounds()) {
            Path target = shelf.resolve(sound.path()).normalize();
            if (!target.startsWith(shelf) || !sound.sha256().matches("[0-9a-f]{64}")) {
                throw new IOException(server.url() + ": names a sound that cannot be kept: " + sound.path());
            }
            if (!Files.isRegularFile(target)
                    || !Sha256.of(Files.readAllBytes(target)).equals(sound.sha256())) {
                byte[] bytes = server.sound(sound.sha256());
                if (!Sha256.of(bytes).equals(sound.sha256())) {
                    throw new IOException(server.url() + ": " + sound.path() + " arrived damaged");
                }
                Files.createDirectories(Objects.requireNonNull(target.getParent()));
                replace(target, bytes);
            }
        }
        return shelf;
    }

    private Agenda ask() throws IOException {
        try {
            return server.agenda();
        } catch (RefusedException unpaired) {
            Files.deleteIfExists(file);
            throw unpaired;
        }
    }

    private void keep(Agenda agenda) throws IOException {
        // First, so that a cancelled booking is gone even if the disk is full.
        Files.deleteIfExists(file);
        Files.createDirectories(folder);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
        replace(
                file,
                Link.encode(new Stored(
                                FORMAT,
                                server.fingerprint(),
                                Instant.now(),
                                null,
                                server.seal().close(Link.encode(agenda))))
                        .getBytes(StandardCharsets.UTF_8));
    }

    private void complete(Agenda agenda, BedCalibration calibration) throws IOException {
        Set<Path> needed = new HashSet<>();
        for (Assignment booked : agenda.bookings()) {
            if (needed.add(shelf(booked))) {
                sounds(booked);
            }
        }
        try (Stream<Path> all =
                Files.walk(Files.createDirectories(shelves).toAbsolutePath().normalize())) {
            for (Path path : all.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                if (needed.stream().noneMatch(path::startsWith)) {
                    Files.delete(path);
                }
            }
        }
        server.report(calibration);
    }

    private Optional<Kept> kept() throws IOException {
        try {
            Stored stored = Link.decode(new String(Files.readAllBytes(file), StandardCharsets.UTF_8), Stored.class);
            if (stored != null && stored.format() > FORMAT) {
                throw new BadInputException(file + ": format " + stored.format()
                        + " needs a later Upstate, or fetch the bookings again once the server answers");
            }
            if (stored == null || !server.fingerprint().equals(stored.pairing())) {
                return Optional.empty();
            }
            return Optional.ofNullable(stored.sealed())
                    .flatMap(server.seal()::open)
                    .map(json -> Link.decode(json, Agenda.class))
                    .or(() -> Optional.ofNullable(stored.agenda()))
                    .map(agenda -> new Kept(stored.fetchedAt(), agenda));
        } catch (NoSuchFileException | JacksonException unusable) {
            // Not passed on: a parser's message quotes the file, which holds the arm.
            return Optional.empty();
        }
    }

    /** One folder for each set of sounds, since a protocol may play all that a folder holds. */
    private Path shelf(Assignment booked) {
        String name = Sha256.of(Link.encode(booked.sounds()).getBytes(StandardCharsets.UTF_8))
                .substring(0, 16);
        return shelves.resolve(name).toAbsolutePath().normalize();
    }

    private void replace(Path target, byte[] bytes) throws IOException {
        Path temporary = Files.createTempFile(folder, "fetch", ".tmp");
        try {
            Disk.replace(target, Files.write(temporary, bytes));
        } finally {
            Files.deleteIfExists(temporary);
        }
    }
}
