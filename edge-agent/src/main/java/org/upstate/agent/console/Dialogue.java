package org.upstate.agent.console;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Unit;

/** Questions to the person at this computer. A wrong answer is explained and asked for again. */
public record Dialogue(BufferedReader keys, PrintWriter out) {
    /** Makes something of an answer, or throws a {@link BadInputException} that says why not. */
    public interface Reading<T> {
        T of(String answer) throws IOException;
    }

    public void say(String line) {
        out.println(line);
        out.flush();
    }

    /** Enter alone gives the usual answer, which may be empty. */
    public <T> T ask(String question, String usual, Reading<T> reading) throws IOException {
        while (true) {
            out.print(question + (usual.isEmpty() ? " " : " [" + usual + "] "));
            out.flush();
            String typed = keys.readLine();
            if (typed == null) {
                say("");
                throw new BadInputException("no answer came to: " + question);
            }
            try {
                return reading.of(typed.isBlank() ? usual : typed.strip());
            } catch (BadInputException wrong) {
                say("  " + wrong.getMessage());
            }
        }
    }

    public void await(String instruction) throws IOException {
        ask(instruction + " Then press Enter.", "", answer -> answer);
    }

    public boolean yes(String question, boolean usual) throws IOException {
        return ask(question + " (y/n)", usual ? "y" : "n", answer -> switch (answer.toLowerCase(Locale.ROOT)) {
            case "y", "yes" -> true;
            case "n", "no" -> false;
            default -> throw new BadInputException("Type y or n.");
        });
    }

    /** The place of the chosen line, from 0. */
    public int choose(String question, List<String> choices, int usual) throws IOException {
        say("");
        for (int i = 0; i < choices.size(); i++) {
            say(String.format(Locale.ROOT, "  %2d  %s", i + 1, choices.get(i)));
        }
        return ask(
                question,
                String.valueOf(usual + 1),
                answer -> Unit.NONE
                                .parse(answer)
                                .filter(number ->
                                        number == Math.rint(number) && number >= 1 && number <= choices.size())
                                .orElseThrow(
                                        () -> new BadInputException("Type a number from 1 to " + choices.size() + "."))
                                .intValue()
                        - 1);
    }

    /** A number in this unit, which may be left off, with a decimal point or comma. */
    public double measure(String question, Unit unit, double least, double most) throws IOException {
        return ask(
                question,
                "",
                answer -> unit.parse(answer.replace(',', '.'))
                        .or(() -> Unit.NONE.parse(answer.replace(',', '.')))
                        .filter(value -> value >= least && value <= most)
                        .orElseThrow(() -> new BadInputException(
                                "Type a value from " + unit.format(least) + " to " + unit.format(most) + ".")));
    }
}
