package org.upstate.server.export;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/** Tables as the sheets of a workbook, in which text is typed as text and so is never run or converted. */
final class Excel {
    private static final int ROWS_HELD = 1000;
    private static final int LONGEST_NAME = 27;

    private Excel() {}

    static void write(List<Tidy> tables, OutputStream out) throws IOException {
        write(tables, out, Worksheet.MAX_ROWS);
    }

    /** A table that is too long for a sheet goes on in the next, under its header. */
    static void write(List<Tidy> tables, OutputStream out, int mostRows) throws IOException {
        Workbook book = new Workbook(out, "Upstate", null);
        for (Tidy table : tables) {
            Iterator<List<@Nullable Object>> lines = table.lines().iterator();
            List<@Nullable Object> header = lines.next();
            do {
                // The library numbers a name that is taken.
                Worksheet sheet =
                        book.newWorksheet(table.name.substring(0, Math.min(LONGEST_NAME, table.name.length())));
                sheet.freezePane(0, 1);
                for (int column = 0; column < header.size(); column++) {
                    String name = String.valueOf(header.get(column));
                    sheet.width(column, name.equals("description") ? 90 : Math.max(16, name.length() + 3));
                    sheet.style(0, column).bold().set();
                }
                put(sheet, 0, header);
                for (int row = 1; row < mostRows && lines.hasNext(); row++) {
                    put(sheet, row, lines.next());
                    if (row % ROWS_HELD == 0) {
                        sheet.flush();
                    }
                }
                sheet.finish();
            } while (lines.hasNext());
        }
        book.finish();
    }

    private static void put(Worksheet sheet, int row, List<@Nullable Object> cells) {
        for (int column = 0; column < cells.size(); column++) {
            Object cell = cells.get(column);
            if (cell instanceof Number number) {
                sheet.value(row, column, number);
            } else if (cell instanceof Boolean truth) {
                sheet.value(row, column, truth);
            } else if (cell instanceof String text) {
                sheet.value(row, column, text);
                if (!Character.isLetter(text.charAt(0))) {
                    // So that it stays text when someone edits the cell.
                    sheet.style(row, column).format("@").set();
                }
            }
        }
    }
}
