package org.upstate.core.recording;

import java.io.IOException;
import java.io.StringReader;
import java.time.LocalTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.upstate.core.BadInputException;
import org.upstate.core.table.Nested;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/** The XML of Compumedics Profusion and of the National Sleep Research Resource. */
final class XmlScoring {
    /** These numbers belong to the format, so reading them is no guess. */
    private static final StageNames PROFUSION = new StageNames("0=W,1=N1,2=N2,3=N3,4=N3,5=R,6=n/a,9=n/a");

    private static final Pattern CLOCK = Pattern.compile("([01]?\\d|2[0-3])[.:]([0-5]\\d)[.:]([0-5]\\d)$");

    private XmlScoring() {}

    static void read(String text, Scoring into) {
        Element root = parse(into.name, text);
        switch (root.getTagName()) {
            case "CMPStudyConfig" -> profusion(root, into);
            case "PSGAnnotation" -> nsrr(root, into);
            default ->
                throw new BadInputException(into.name + ": is XML that starts with <" + root.getTagName()
                        + ">, which is neither Compumedics's <CMPStudyConfig> nor the NSRR's <PSGAnnotation>");
        }
    }

    private static void profusion(Element root, Scoring into) {
        into.format = "Compumedics XML";
        if (!text(root, "EpochLength").isEmpty()) {
            into.stateEpoch(number(root, "EpochLength", "its header", into));
        }
        List<Element> epochs = all(root, "SleepStage");
        for (int i = 0; i < epochs.size(); i++) {
            String code = epochs.get(i).getTextContent().strip();
            StageNames names = into.names.knows(code) ? into.names : PROFUSION;
            if (!names.knows(code)) {
                throw into.mistake("epoch " + (i + 1), unknown(code));
            }
            into.add("epoch " + (i + 1), i * into.epochS(), into.epochS(), names.stage(code));
        }
    }

    private static void nsrr(Element root, Scoring into) {
        into.format = "NSRR XML";
        List<Element> events = all(root, "ScoredEvent");
        for (int i = 0; i < events.size(); i++) {
            Element event = events.get(i);
            String place = "event " + (i + 1);
            String concept = text(event, "EventConcept");
            Matcher clock = CLOCK.matcher(text(event, "ClockTime"));
            if (concept.equals("Recording Start Time") && clock.find()) {
                into.startTime = LocalTime.of(
                        Integer.parseInt(clock.group(1)),
                        Integer.parseInt(clock.group(2)),
                        Integer.parseInt(clock.group(3)));
            }
            if (text(event, "EventType").startsWith("Stages")) {
                String word = concept.replaceFirst("\\|.*", "");
                String code = concept.substring(concept.lastIndexOf('|') + 1);
                String known = into.names.knows(word) ? word : code;
                if (!into.names.knows(known)) {
                    throw into.mistake(place, unknown(concept));
                }
                into.add(
                        place,
                        number(event, "Start", place, into),
                        number(event, "Duration", place, into),
                        into.names.stage(known));
            }
        }
    }

    private static String unknown(String stage) {
        return "stage \"" + stage + "\" is not known; give its meaning with --codes, as in " + StageNames.EXAMPLE;
    }

    private static Element parse(String name, String text) {
        try {
            return Nested.xml(new InputSource(new StringReader(text.strip())));
        } catch (SAXParseException error) {
            throw new BadInputException(
                    name + ", line " + error.getLineNumber() + ": is damaged XML: " + error.getMessage(), error);
        } catch (SAXException | IOException error) {
            throw new BadInputException(name + ": cannot be read as XML: " + error.getMessage(), error);
        }
    }

    private static List<Element> all(Element parent, String tag) {
        NodeList nodes = parent.getElementsByTagName(tag);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> (Element) nodes.item(i))
                .toList();
    }

    private static String text(Element parent, String tag) {
        List<Element> found = all(parent, tag);
        return found.isEmpty() ? "" : found.get(0).getTextContent().strip();
    }

    private static double number(Element parent, String tag, String place, Scoring into) {
        String text = text(parent, tag);
        if (!text.matches("[+-]?\\d+([.,]\\d*)?")) {
            throw into.mistake(place, tag + " \"" + text + "\" is not a number");
        }
        return Double.parseDouble(text.replace(',', '.'));
    }
}
