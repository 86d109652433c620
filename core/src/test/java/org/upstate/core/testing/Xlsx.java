package org.upstate.core.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The least workbook around any sheet, sound or not. */
public final class Xlsx {
    private static final Map<String, String> PARTS = new TreeMap<>(Map.of(
            "[Content_Types].xml",
                    "<Types><Override PartName='/xl/workbook.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/>"
                            + "<Override PartName='/xl/styles.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/>"
                            + "<Override PartName='/xl/sharedStrings.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml'/></Types>",
            "xl/workbook.xml",
                    "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='A' sheetId='1' r:id='one'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels", "<Relationships><Relationship Id='one' Target='sheet.xml'/></Relationships>",
            "xl/styles.xml",
                    "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>",
            "xl/sharedStrings.xml", "<sst><si><t>onset</t></si><si><t>stage</t></si></sst>"));

    private Xlsx() {}

    /** Its sheet holds these rows so many times over. */
    public static byte[] of(byte[] rows, int times) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(1);
            for (Map.Entry<String, String> part : PARTS.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
            zip.putNextEntry(new ZipEntry("xl/sheet.xml"));
            zip.write("<worksheet><sheetData>".getBytes(UTF_8));
            for (int i = 0; i < times; i++) {
                zip.write(rows);
            }
            zip.write("</sheetData></worksheet>".getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
