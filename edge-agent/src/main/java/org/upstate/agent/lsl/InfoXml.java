package org.upstate.agent.lsl;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.xml.XMLConstants;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathFactoryConfigurationException;
import org.upstate.core.Limits;
import org.upstate.core.table.Nested;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** The XML in which a stream describes itself. Anyone on the network may have written it, so it gets no DTD. */
final class InfoXml {

    private static final int LONGEST_QUERY = 1000;

    private final Element info;

    InfoXml(byte[] xml) throws IOException {
        try {
            info = Nested.xml(new InputSource(new ByteArrayInputStream(xml)));
        } catch (SAXException error) {
            throw new IOException("the stream's description is not XML: " + error.getMessage(), error);
        }
    }

    /** The text for a stream of ours, with its channels if {@code full}. */
    static String write(Found stream, String session, double createdS, boolean full) {
        Description of = stream.description();
        StringBuilder channels = new StringBuilder();
        for (Description.Channel channel : full ? of.channels() : List.<Description.Channel>of()) {
            channels.append("<channel>" + tag("label", channel.label()) + tag("type", channel.type())
                    + tag("unit", channel.unit()) + "</channel>");
        }
        return "<?xml version=\"1.0\"?>\n<info>"
                + tag("name", of.name())
                + tag("type", of.type())
                + tag("channel_count", of.channelCount())
                + tag("channel_format", of.format().word())
                + tag("source_id", of.sourceId())
                + tag("nominal_srate", BigDecimal.valueOf(of.rateHz()).toPlainString())
                + tag("version", "1.100000000000000")
                + tag("created_at", BigDecimal.valueOf(createdS).toPlainString())
                + tag("uid", stream.uid())
                + tag("session_id", session)
                + tag("hostname", "upstate")
                + "<v4address/>"
                + tag("v4data_port", stream.dataPort())
                + tag("v4service_port", stream.servicePort())
                + "<v6address/><v6data_port>0</v6data_port><v6service_port>0</v6service_port>"
                + (channels.isEmpty() ? "<desc/>" : "<desc><channels>" + channels + "</channels></desc>")
                + "</info>\n";
    }

    Found found(InetAddress host) throws IOException {
        List<Description.Channel> channels = new ArrayList<>();
        for (Element desc : children(info, "desc")) {
            for (Element list : children(desc, "channels")) {
                for (Element channel : children(list, "channel")) {
                    channels.add(new Description.Channel(
                            text(channel, "label"), text(channel, "type"), text(channel, "unit")));
                }
            }
        }
        try {
            Description description = new Description(
                    text(info, "name"),
                    text(info, "type"),
                    whole("channel_count", Limits.FILE_CHANNELS),
                    Format.valueOf(text(info, "channel_format").toUpperCase(Locale.ROOT)),
                    Double.parseDouble(text(info, "nominal_srate")),
                    text(info, "source_id"),
                    channels);
            return new Found(
                    description,
                    text(info, "uid"),
                    host,
                    whole("v4data_port", 65_535),
                    whole("v4service_port", 65_535));
        } catch (IllegalArgumentException error) {
            throw new IOException("the stream's description makes no sense: " + error.getMessage(), error);
        }
    }

    /** Whether this XPath condition holds. An empty one does, and a faulty one does not. */
    synchronized boolean matches(String query) {
        try {
            XPathFactory factory = XPathFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            return query.isBlank()
                    || (query.length() <= LONGEST_QUERY
                            && (Boolean)
                                    factory.newXPath().evaluate("/info[" + query + "]", info, XPathConstants.BOOLEAN));
        } catch (XPathExpressionException | XPathFactoryConfigurationException | RuntimeException faulty) {
            return false;
        }
    }

    private int whole(String name, int most) {
        int value = Integer.parseInt(text(info, name));
        if (value < 1 || value > most) {
            throw new IllegalArgumentException(name + " is " + value + "; allowed: 1 to " + most);
        }
        return value;
    }

    private static String text(Element parent, String name) {
        return children(parent, name).stream()
                .findFirst()
                .map(child -> child.getTextContent().strip())
                .orElse("");
    }

    private static List<Element> children(Element parent, String name) {
        List<Element> children = new ArrayList<>();
        for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element element && element.getTagName().equals(name)) {
                children.add(element);
            }
        }
        return children;
    }

    private static String tag(String name, Object value) {
        String text =
                value.toString().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        return "<" + name + ">" + text.replaceAll("\\p{Cntrl}", " ") + "</" + name + ">";
    }
}
