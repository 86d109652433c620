package org.upstate.core.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpreadsheetTest {
    private static byte[] workbook() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (org.dhatim.fastexcel.Workbook workbook = new org.dhatim.fastexcel.Workbook(bytes, "Test", "1.0")) {
            workbook.newWorksheet("Notes").value(0, 0, "Nothing here");
            Worksheet sheet = workbook.newWorksheet("People");
            sheet.value(0, 0, "Cohort two");
            sheet.value(2, 0, "Code");
            sheet.value(2, 2, "Born");
            sheet.value(3, 0, 7);
            sheet.style(3, 0).format("000").set();
            sheet.value(3, 2, LocalDate.of(1999, 2, 1));
            sheet.style(3, 2).format("dd/mm/yyyy").set();
            sheet.value(5, 0, "a \"b\"\tc");
        }
        return bytes.toByteArray();
    }

    @Test
    void aWorkbookIsReadAsItLooksFromTheSheetThatHasTheColumns() throws IOException {
        List<Table.Row> rows = Table.decode("people.xlsx", workbook(), "code").rows();
        assertThat(rows).extracting(Table.Row::line).containsExactly(4L, 6L);
        assertThat(rows).extracting(row -> row.text("code")).containsExactly("007", "a \"b\"\tc");
        assertThat(rows.get(0).text("born")).isEqualTo("1999-02-01");
    }

    @Test
    void aCutOffWorkbookIsRefusedByName() {
        assertThatThrownBy(() -> Table.decode("people.xlsx", Arrays.copyOf(workbook(), 200), "code"))
                .hasMessageStartingWith("people.xlsx: is not an Excel workbook");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1999-02-21",
                "1999/2/21",
                "19990221",
                "21.02.1999",
                "2/21/1999",
                "21 Feb 1999",
                "February 21st, 1999",
                "1999-02-21 00:00:00"
            })
    void aDateThatCanMeanOneThingIsRead(String cell) {
        assertThat(new Dates(List.of(cell), null).parse(cell)).isEqualTo("1999-02-21");
    }

    @Test
    void theColumnDecidesAnAmbiguousDateOrElseItIsAsked() {
        assertThat(new Dates(List.of("01/02/1999", "25/02/1999"), null).parse("01/02/1999"))
                .isEqualTo("1999-02-01");
        Dates unsure = new Dates(List.of("03/03/1999", "01/02/1999"), null);
        assertThat(unsure.ambiguous()).contains("01/02/1999");
        assertThatThrownBy(() -> unsure.parse("01/02/1999")).hasMessageContaining("day or the month");
        assertThat(new Dates(List.of("01/02/1999"), Dates.Order.MONTH_FIRST).parse("01/02/1999"))
                .isEqualTo("1999-01-02");
        assertThatThrownBy(() -> unsure.parse("1/2/99")).hasMessageContaining("four-digit year");
    }
}
