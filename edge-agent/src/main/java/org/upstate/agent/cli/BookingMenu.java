package org.upstate.agent.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Agenda;
import org.upstate.core.link.Assignment;

/** Lists a bed's bookings, and picks the one to run. */
record BookingMenu(String bed, Agenda agenda, PrintWriter out) {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("EEE d MMM HH:mm z", Locale.UK);
    private static final int SHORT_ID = 8;

    void show(Instant now) {
        out.println(bed + (coming(now).isEmpty() ? " has no coming booking." : " has these bookings:"));
        for (Assignment booked : coming(now)) {
            out.println("  " + booked.booking().toString().substring(0, SHORT_ID) + "  "
                    + TIME.format(booked.startsAt().atZone(ZoneId.of(agenda.timeZone()))) + "  " + booked
                    + (booked.dueAt(now) ? "  (due)" : "")
                    + (booked.noCuesBecause() == null ? "" : "  (no cue list yet)"));
        }
        agenda.withheld().forEach(why -> out.println("  Cannot run: " + why));
        out.flush();
    }

    /** The one named; else the only one that is due; else the one that a person types, if there are keys. */
    Assignment choose(@Nullable String named, @Nullable BufferedReader keys, Instant now) throws IOException {
        show(now);
        List<Assignment> coming = coming(now);
        if (coming.isEmpty()) {
            throw new BadInputException(bed + " has no booking to run; book it, or give --protocol");
        }
        List<Assignment> due =
                coming.stream().filter(booked -> booked.dueAt(now)).toList();
        // A sleeper whose booking was withheld must not get the next person's.
        boolean plain = due.size() == 1
                && (agenda.withheld().isEmpty() || !due.get(0).startsAt().isAfter(now));
        Assignment chosen = named == null && plain ? due.get(0) : find(named == null ? ask(keys) : named, coming);
        out.println(bed + " is booked for " + chosen + "."
                + (chosen.dueAt(now) ? "" : " It is not due yet, which the server will note as a deviation."));
        return chosen;
    }

    private String ask(@Nullable BufferedReader keys) throws IOException {
        String typed = null;
        if (keys != null) {
            out.println("Type the participant's code or the booking's id, and Enter.");
            out.flush();
            typed = keys.readLine();
        }
        if (typed == null || typed.isBlank()) {
            throw new BadInputException(bed + " has no single booking that is due; name one with --booking");
        }
        return typed;
    }

    private Assignment find(String typed, List<Assignment> coming) {
        String wanted = typed.strip();
        return coming.stream()
                .filter(booked -> booked.participant().equalsIgnoreCase(wanted)
                        || (wanted.length() >= SHORT_ID
                                && booked.booking().toString().startsWith(wanted.toLowerCase(Locale.ROOT))))
                .findFirst()
                .orElseThrow(() -> new BadInputException(bed + " has no booking to run for " + wanted));
    }

    private List<Assignment> coming(Instant now) {
        return agenda.bookings().stream()
                .filter(booked -> booked.endsAt().isAfter(now))
                .toList();
    }
}
