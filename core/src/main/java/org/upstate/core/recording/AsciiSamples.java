package org.upstate.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;

/** Turns BrainVision samples written as text into a temporary file of floats, which can be read at any place. */
final class AsciiSamples {
    private final Path file;
    private final int skipLines;
    private final int skipColumns;
    private final boolean decimalComma;

    AsciiSamples(Path file, BrainVisionText header) {
        this.file = file;
        skipLines = (int) header.optional("ASCII Infos", "SkipLines", "0").number();
        skipColumns = (int) header.optional("ASCII Infos", "SkipColumns", "0").number();
        decimalComma =
                header.optional("ASCII Infos", "DecimalSymbol", ".").value().equals(",");
    }

    /** @param valuesInLine what each line must hold; 0 for as many as the first */
    FileBytes convert(int valuesInLine) throws IOException {
        FileChannel floats = FileChannel.open(Files.createTempFile("upstate", ".f32"), READ, WRITE, DELETE_ON_CLOSE);
        try (Reader text = Files.newBufferedReader(file, ISO_8859_1)) {
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(floats)));
            copy(text, out, valuesInLine);
            out.flush();
            return new FileBytes(floats, file.toString(), ByteOrder.BIG_ENDIAN);
        } catch (IOException | RuntimeException error) {
            floats.close();
            throw error;
        }
    }

    private void copy(Reader text, DataOutputStream out, int valuesInLine) throws IOException {
        StringBuilder word = new StringBuilder();
        long expected = valuesInLine;
        long line = 1;
        long column = 0;
        int next;
        do {
            next = text.read();
            if (next > ' ' && next != ';' && (next != ',' || decimalComma)) {
                word.append(next == ',' ? '.' : (char) next);
                Limits.require(
                        file,
                        "characters or more in one number",
                        word.length(),
                        line > skipLines ? Limits.WORD_CHARACTERS : Limits.LINE_BYTES);
                continue;
            }
            if (!word.isEmpty() && line > skipLines && ++column > skipColumns) {
                out.writeFloat(parse(word.toString(), line));
            }
            word.setLength(0);
            if (next == '\n' || next < 0) {
                long values = column - skipColumns;
                if (column > 0 && expected > 0 && values != expected) {
                    throw new BadInputException(
                            file + ", line " + line + ": has " + values + " values, not " + expected);
                }
                expected = column > 0 ? values : expected;
                line++;
                column = 0;
            }
        } while (next >= 0);
    }

    private float parse(String word, long line) {
        try {
            return Float.parseFloat(word);
        } catch (NumberFormatException error) {
            throw new BadInputException(file + ", line " + line + ": \"" + word + "\" is not a number", error);
        }
    }
}
