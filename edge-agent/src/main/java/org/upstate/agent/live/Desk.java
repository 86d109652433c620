package org.upstate.agent.live;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.upstate.agent.loop.Loop;
import org.upstate.core.BadInputException;
import org.upstate.core.link.Biocalibration;
import org.upstate.core.link.Message;
import org.upstate.core.protocol.Unit;
import org.upstate.core.recording.Event;
import org.upstate.core.recording.Stage;

/** Carries out the commands that the console and the live page share. Any thread may call. */
final class Desk {
    private static final long LOOP_PATIENCE_S = 5;
    private static final double LARGEST_STEP_DB = 6;

    private final Rig rig;
    private final Runnable stop;
    private volatile @Nullable String lights;

    Desk(Rig rig, Runnable stop, List<Event> earlier) {
        this.rig = rig;
        this.stop = stop;
        for (Event event : earlier) {
            switch (event.type().equals(Event.COMMAND) ? String.valueOf(event.item()) : "") {
                case "lights_on" -> lights = "on";
                case "lights_off" -> lights = "off";
                case "pause" -> rig.door.pauseAtBedside(true);
                case "resume" -> rig.door.pauseAtBedside(false);
                default -> {}
            }
        }
    }

    /** {@code on} or {@code off}; null until they are marked. */
    @Nullable
    String lights() {
        return lights;
    }

    Message.Done obey(Message.Control control, boolean atBedside) {
        try {
            String value =
                    Objects.requireNonNullElse(control.checked().value(), "").strip();
            String outcome = switch (control.action()) {
                case "pause" -> pause(true, atBedside);
                case "resume" -> pause(false, atBedside);
                case "louder" -> volume(stepDb(value));
                case "quieter" -> volume(-stepDb(value));
                case "stage" -> stage(value.toUpperCase(Locale.ROOT));
                case "note" -> note(value);
                case "lights" -> markLights(value.toLowerCase(Locale.ROOT));
                case "biocal" -> biocal(value);
                case "spare" -> spare(value);
                default -> end();
            };
            return new Message.Done(control.id(), true, outcome);
        } catch (BadInputException refusal) {
            return new Message.Done(control.id(), false, String.valueOf(refusal.getMessage()));
        }
    }

    private String pause(boolean paused, boolean atBedside) {
        if (!paused && rig.door.forbidden()) {
            throw new BadInputException(
                    "The participant has left the study or is barred, so stimulation cannot go on.");
        }
        if (atBedside) {
            rig.door.pauseAtBedside(paused);
        } else {
            rig.door.pauseFromServer(paused);
        }
        if (!paused && rig.door.paused()) {
            throw new BadInputException("It was paused at the bedside, and can be resumed only there.");
        }
        return paused ? "Paused; recording goes on." : "Continuing.";
    }

    private static double stepDb(String value) {
        return Unit.DECIBELS
                .parse(value.isEmpty() ? "1dB" : value)
                .or(() -> Unit.NONE.parse(value))
                .filter(db -> db > 0 && db <= LARGEST_STEP_DB)
                .orElseThrow(() ->
                        new BadInputException("The volume changes by up to 6 dB at a time, not by " + value + "."));
    }

    private String volume(double byDb) {
        double totalDb = ask(loop -> loop.changeVolume(byDb));
        return totalDb == 0
                ? "Cues are as loud as the protocol says."
                : "Cues are " + Unit.NONE.format(Math.abs(totalDb)) + " dB " + (totalDb > 0 ? "louder" : "quieter")
                        + " than the protocol says.";
    }

    private String stage(String name) {
        Stage stage = name.equals("AUTO")
                ? null
                : Arrays.stream(Stage.values())
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new BadInputException(
                                "There is no stage " + name + "; allowed: W, N1, N2, N3, R, auto."));
        return ask(loop -> {
            loop.score(stage);
            return stage == null ? "The protocol's stager decides again." : "Scored as " + stage + ".";
        });
    }

    private String note(String text) {
        if (text.isEmpty()) {
            throw new BadInputException("A note needs some text.");
        }
        mark(Event.NOTE, null, text);
        return "Noted.";
    }

    private String markLights(String state) {
        if (!state.equals("on") && !state.equals("off")) {
            throw new BadInputException("The lights are on or off.");
        }
        lights = state;
        mark(Event.COMMAND, "lights_" + state, null);
        return "Lights " + state + " is marked.";
    }

    private String biocal(String word) {
        Biocalibration step = Arrays.stream(Biocalibration.values())
                .filter(each -> each.word().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new BadInputException("There is no biocalibration " + word + "; allowed: "
                        + Arrays.stream(Biocalibration.values())
                                .map(Biocalibration::word)
                                .collect(Collectors.joining(", "))
                        + "."));
        mark(Event.BIOCAL, step.word(), null);
        return "Marked: " + step.instruction() + ".";
    }

    private String spare(String value) {
        String[] pair = value.split(value.contains("=") ? "\\s*=\\s*" : "\\s+", -1);
        if (pair.length != 2) {
            throw new BadInputException("Name the lost channel and then its spare, as in Fpz = Fp1.");
        }
        return "Reading " + ask(loop -> rig.driver.useSpare(pair[1], pair[0])) + ".";
    }

    private String end() {
        mark(Event.COMMAND, "end", null);
        stop.run();
        return "The night is ending.";
    }

    private void mark(String type, @Nullable String item, @Nullable String text) {
        rig.door.events.add(Event.at(type, rig.door.nowS(), item, text));
    }

    /** A command that the loop has not taken in time is called off, so that it cannot surprise anyone later. */
    private <T> T ask(Function<Loop, T> command) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        rig.driver.command(loop -> {
            try {
                if (!answer.isDone()) {
                    answer.complete(command.apply(loop));
                }
            } catch (BadInputException refusal) {
                answer.completeExceptionally(refusal);
            }
        });
        try {
            return answer.orTimeout(LOOP_PATIENCE_S, TimeUnit.SECONDS).join();
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof BadInputException refusal
                    ? refusal
                    : new BadInputException("The loop is not running, so nothing was changed.", failed);
        }
    }
}
