package org.upstate.agent.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.uplink.Diary;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Assignment;
import org.upstate.core.link.BedCalibration;

/** Holds a night back while its cue list is missing, until the list comes or a person chooses to go without. */
record CueListWait(Diary diary, BedCalibration calibration, PrintWriter out) {
    private static final long ASK_EVERY_MS = 2000;

    /** The booking as it should run. With no keys there is nobody to ask, and it records at once. */
    Assignment settle(Assignment chosen, @Nullable BufferedReader keys) throws IOException {
        Assignment booked = chosen;
        if (keys != null && booked.noCuesBecause() != null) {
            say("There is no cue list yet: " + booked.noCuesBecause()
                    + " Waiting for it; press Enter to record with no stimulation.");
            while (booked.noCuesBecause() != null && !pressed(keys)) {
                booked = again(booked);
            }
        }
        if (booked.noCuesBecause() != null) {
            say("THIS RUN ONLY RECORDS, and will not stimulate. When the bed last heard from the server: "
                    + booked.noCuesBecause());
        } else if (chosen.noCuesBecause() != null) {
            say("The cue list has come.");
        }
        return booked;
    }

    private Assignment again(Assignment booked) throws IOException {
        return diary.latest(calibration, stillAway -> {}).bookings().stream()
                .filter(each -> each.booking().equals(booked.booking()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("the booking of " + booked + " can no longer run"));
    }

    private static boolean pressed(BufferedReader keys) throws IOException {
        try {
            Thread.sleep(ASK_EVERY_MS);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("stopped");
        }
        return keys.ready() && keys.readLine() != null;
    }

    private void say(String line) {
        out.println(line);
        out.flush();
    }
}
