package org.upstate.core.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;

/** An .xlsx workbook as tab-separated text with a line for each row, so that one reader serves both. */
final class Workbook {

    /** Excel's built-in date formats, which a file names by number alone. */
    private static final List<Integer> DATE_FORMATS = List.of(14, 15, 16, 17, 22);

    private Workbook() {}

    static boolean is(byte[] bytes) {
        return bytes.length > 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3 && bytes[3] == 4;
    }

    static List<String> sheets(String name, byte[] bytes) {
        WorkbookLimits.check(name, bytes);
        List<String> sheets = new ArrayList<>();
        long room = Limits.TEXT_BYTES;
        try (ReadableWorkbook workbook =
                new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
            for (Sheet sheet : workbook.getSheets().toList()) {
                String text = text(name, sheet, room);
                room -= text.length();
                sheets.add(text);
            }
            return sheets;
        } catch (BadInputException tooLarge) {
            throw tooLarge;
        } catch (IOException | RuntimeException damaged) {
            throw unreadable(name, damaged);
        }
    }

    static BadInputException unreadable(String name, Exception cause) {
        return new BadInputException(
                name + ": is not an Excel workbook that can be read; save it as .xlsx or CSV", cause);
    }

    private static String text(String name, Sheet sheet, long room) throws IOException {
        StringBuilder text = new StringBuilder();
        int lines = 0;
        try (Stream<Row> rows = sheet.openStream()) {
            for (Row row : (Iterable<Row>) rows::iterator) {
                Limits.require(name, "rows", row.getRowNum(), Limits.ROWS);
                text.append("\n".repeat(Math.max(0, row.getRowNum() - 1 - lines)));
                String separator = "";
                for (Cell cell : row) {
                    text.append(separator)
                            .append('"')
                            .append(shown(cell).replaceAll("\\R", " ").replace("\"", "\"\""))
                            .append('"');
                    separator = "\t";
                    if (text.length() > room) {
                        throw new BadInputException(
                                name + ": its sheets hold over " + (Limits.TEXT_BYTES >> 20) + " MB of text");
                    }
                }
                text.append('\n');
                lines = Math.max(lines, row.getRowNum());
            }
        }
        return text.toString();
    }

    /** What the person saw: a date as a date, and 7 in the format 000 as 007. */
    private static String shown(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getText();
        }
        if (Math.abs((long) number.scale()) > Limits.WORD_CHARACTERS) {
            return number.toString();
        }
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        if (DATE_FORMATS.contains(Objects.requireNonNullElse(cell.getDataFormatId(), 0))
                || format.replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.", "").matches("(?i).*[dy].*")) {
            LocalDateTime time = cell.asDate();
            return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                    ? time.toLocalDate().toString()
                    : time.toString();
        }
        String plain = number.round(new MathContext(15)).stripTrailingZeros().toPlainString();
        return format.matches("0+") && plain.matches("\\d+")
                ? "0".repeat(Math.max(0, format.length() - plain.length())) + plain
                : plain;
    }
}
