package org.upstate.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "onset\titem\n1234.5\tcafé\n",
                "Onset,ITEM\r\n\"1,234.5\",\"café\"\r\n",
                "Night 1;\n;\n onset ; item \n1234,5; café\n;\n",
                "sep=;\nitem;onset\ncafé;1.234,5",
                "onset   item\n  1234.5   café\n",
                "# exported\ronset|item\r# a remark\r1.2345E+03|café\r\u001A"
            })
    void readsTheSameRowHoweverItWasSaved(String text) {
        List<Table.Row> rows = Table.parse("t", Text.decode(text.getBytes(UTF_8)), "start|onset", "item")
                .rows();
        assertThat(rows).hasSize(1);
        assertThat(rows.get(0).number("onset")).isEqualTo(1234.5);
        assertThat(rows.get(0).text("item")).isEqualTo("café");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void decodesCommonEncodings(String charset) {
        assertThat(Text.decode("item\r\n5 µV – é".getBytes(Charset.forName(charset))))
                .isEqualTo("item\n5 µV – é");
    }

    @Test
    void aStrayByteSpoilsNothingElseAndAnUnknownCodePageIsRefused() {
        assertThat(Text.decode(new byte[] {(byte) 0xC3, (byte) 0xA9, ' ', (byte) 0xB5, 'V'}))
                .isEqualTo("é µV");
        assertThatThrownBy(() -> first(Text.decode("a,b\nкошка,1".getBytes(Charset.forName("windows-1251")))))
                .hasMessageContaining("save the file as UTF-8");
    }

    @Test
    void settlesAmbiguousNumbersFromTheOtherCells() {
        assertThat(first("a\tb\n1,470\t0,5")).isEqualTo(1.47);
        assertThat(first("a\tb\n1,470\t0.5")).isEqualTo(1470);
        assertThat(first("a\tb\n1.470\t0,5")).isEqualTo(1470);
        assertThat(first("a\tb\n1.470\t30")).isEqualTo(1.47);
        assertThatThrownBy(() -> first("a\tb\n1,470\t30"))
                .hasMessageContaining("line 2: a \"1,470\" could be 1470.0 or 1.47");
    }

    @Test
    void namesTheLineAndTheCause() {
        assertThatThrownBy(() -> first("title\n\na,b\n\nx,1")).hasMessage("t, line 5: a \"x\" is not a number");
        assertThatThrownBy(() -> first("a,b\n1,5,2")).hasMessage("t, line 2: has 3 cells, but the header has 2");
        assertThatThrownBy(() -> first("a,c\n1,2")).hasMessageContaining("has no column named b");
        assertThatThrownBy(() -> first("a,b,A\n1,2,3")).hasMessageContaining("two columns named a");
        assertThatThrownBy(() -> first("a,b\n\"1,2\n3,4")).hasMessageContaining("quotation marks");
        assertThatThrownBy(() -> first(" \n")).hasMessage("t: is empty");
    }

    private static double first(String text) {
        return Table.parse("t", text, "a", "b").rows().get(0).number("a");
    }
}
