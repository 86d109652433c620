package org.upstate.server.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.upstate.core.task.ScannerBlocks;
import org.upstate.core.testing.Needs;

class FormatsTest {
    @Test
    void labelsAreLegalAndDistinctInAnyCaseAndOrder() {
        List<String> names = new ArrayList<>(List.of("P01", "P-01", "p_01", "p01", "Zoë 2", "被试", "受试", "../.."));
        Labels labels = new Labels(names);
        assertThat(names.stream().map(name -> labels.of(name).toLowerCase(Locale.ROOT)))
                .doesNotHaveDuplicates()
                .allMatch(label -> label.matches("[a-z0-9]+"));
        assertThat(labels.of("P01")).isEqualTo("P01");
        assertThat(labels.of("Zoë 2")).isEqualTo("Zoe2");
        Collections.reverse(names);
        assertThat(names).allMatch(name -> new Labels(names).of(name).equals(labels.of(name)));
    }

    @Test
    void aLongTableGoesOnInTheNextSheet() throws IOException {
        Tidy table = new Tidy(
                        "trials",
                        "",
                        () -> IntStream.range(0, 3000)
                                .mapToObj(i -> new Tidy.Row().put("n", i).put("level:N", "0" + i)))
                .column("n", "")
                .column("level:N", "");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Excel.write(List.of(table), bytes, 2501);
        List<String> read = new ArrayList<>();
        try (ReadableWorkbook book = new ReadableWorkbook(new ByteArrayInputStream(bytes.toByteArray()))) {
            for (Sheet sheet : book.getSheets().toList()) {
                sheet.read().forEach(row -> read.add(row.getCellText(1)));
            }
        }
        assertThat(read)
                .hasSize(3002)
                .doesNotContain("")
                .startsWith("n_2", "00")
                .containsSequence("02499", "n_2", "02500");
    }

    @Test
    void scipyReadsTheConditions(@TempDir Path folder) throws IOException, InterruptedException {
        Path python = Path.of("/usr/bin/python3");
        Needs.that(
                Files.isExecutable(python)
                        && new ProcessBuilder(python.toString(), "-c", "import scipy")
                                        .start()
                                        .waitFor()
                                == 0,
                "python3-scipy");
        Path file = Files.write(
                folder.resolve("conditions.mat"),
                Spm.conditions(List.of(block("up", 10, 400), block("é↓", 20.5, 380), block("up", 31, 350)), true));
        Process reader = new ProcessBuilder(python.toString(), "-c", """
                import json, sys, scipy.io
                m = scipy.io.loadmat(sys.argv[1])
                row = lambda cells: [each.ravel().tolist() for each in cells.ravel()]
                print(json.dumps([row(m[name]) for name in ("names", "onsets", "durations")]
                    + [[row(each[field]) for field in ("name", "param", "poly")] for each in m["pmod"][0]]))
                """, file.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(reader.getInputStream().readAllBytes(), UTF_8)).isEqualToIgnoringWhitespace("""
                [[["up"], ["\\u00e9\\u2193"]], [[10.0, 31.0], [20.5]], [[8.0, 8.0], [8.0]],
                 [[["median RT"]], [[400.0, 350.0]], [[1.0]]], [[], [], []]]""");
    }

    private static ScannerBlocks.Block block(String name, double onsetS, double rtMs) {
        return new ScannerBlocks.Block(1, name, null, onsetS, 8, 20, rtMs, 1.0);
    }
}
