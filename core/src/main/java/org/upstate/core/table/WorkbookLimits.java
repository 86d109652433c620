package org.upstate.core.table;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;

/** Reads through a workbook without keeping any of it, before the library that would keep whatever it is told to. */
final class WorkbookLimits {
    private static final Pattern BEYOND_THE_LAST_COLUMN = Pattern.compile("\\D{4}.*", Pattern.DOTALL);

    private final String name;
    private long sharedTexts;
    private long highestTextAsked = -1;

    private WorkbookLimits(String name) {
        this.name = name;
    }

    static void check(String name, byte[] bytes) {
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
            long unzipped = 0;
            byte[] piece = new byte[1 << 16];
            for (ZipArchiveEntry part : parts) {
                // Counted, since the size that the file states may be untrue.
                try (InputStream in = zip.getInputStream(part)) {
                    for (int count; (count = in.read(piece)) >= 0; ) {
                        unzipped += count;
                        Limits.require(name, "bytes or more once unpacked", unzipped, Limits.UNZIPPED_BYTES);
                    }
                }
            }
            WorkbookLimits seen = new WorkbookLimits(name);
            for (ZipArchiveEntry part : parts) {
                try (InputStream in = zip.getInputStream(part)) {
                    seen.read(in);
                }
            }
            // The library would make empty texts until it had that many.
            if (seen.highestTextAsked >= seen.sharedTexts) {
                throw new IOException("A cell names a shared text that is not there");
            }
        } catch (BadInputException beyond) {
            throw beyond;
        } catch (IOException | RuntimeException damaged) {
            throw Workbook.unreadable(name, damaged);
        }
    }

    private void read(InputStream in) {
        // The library's own parser, so that the two read the same.
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(in);
            boolean shared = false;
            for (int depth = 0; xml.hasNext(); ) {
                int kind = xml.next();
                if (kind == XMLStreamConstants.END_ELEMENT) {
                    depth--;
                } else if (kind == XMLStreamConstants.START_ELEMENT
                        && shared
                        && xml.getLocalName().equals("v")) {
                    String index = xml.getElementText();
                    highestTextAsked = Math.max(highestTextAsked, index.isEmpty() ? -1 : Long.parseLong(index));
                } else if (kind == XMLStreamConstants.START_ELEMENT) {
                    Limits.require(name, "levels of XML or more", ++depth, Limits.NESTING);
                    sharedTexts += xml.getLocalName().equals("si") ? 1 : 0;
                    shared = xml.getLocalName().equals("c") ? isShared(xml) : shared;
                }
            }
        } catch (XMLStreamException notXml) {
            // A picture; or damage, which the library will meet at the same place if the part matters.
        }
    }

    /** Whether this cell's value is the number of a shared text. One beyond the last column is refused. */
    private boolean isShared(XMLStreamReader cell) {
        String place = cell.getAttributeValue(null, "r");
        if (place != null
                && BEYOND_THE_LAST_COLUMN.matcher(place.replace("$", "")).matches()) {
            throw new BadInputException(
                    name + ": has a cell " + place + "; allowed: at most " + Limits.COLUMNS + " columns");
        }
        return "s".equals(cell.getAttributeValue(null, "t"));
    }
}
