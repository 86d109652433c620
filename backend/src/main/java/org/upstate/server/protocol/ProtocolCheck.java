package org.upstate.server.protocol;

import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.protocol.Condition;
import org.upstate.core.protocol.Gate;
import org.upstate.core.protocol.Library;
import org.upstate.core.protocol.Protocol;
import org.upstate.core.protocol.Schedule;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * What the editor shows of a text: its first mistake, or else its form and its night.
 *
 * @param yaml the text, with the settings applied if they are valid
 * @param values each key that the text sets, as it would be written in a setting
 */
record ProtocolCheck(
        String yaml,
        @Nullable String mistake,
        @Nullable Integer line,
        Map<String, String> values,
        @Nullable Timeline timeline) {

    /** What shapes the night. A null means no such rule. */
    record Timeline(
            List<String> stages,
            double stableForS,
            List<String> conditions,
            List<Schedule.Block> blocks,
            @Nullable Double stopAfterS) {}

    private static final Pattern LINE = Pattern.compile(", line (\\d{1,6}): ");
    private static final int DEEPEST = 5;

    static ProtocolCheck of(String name, String yaml, Library library, List<String> settings) {
        Protocol protocol;
        try {
            protocol = Protocol.parse(name, yaml, library, settings);
        } catch (BadInputException mistake) {
            String message = String.valueOf(mistake.getMessage());
            Matcher line = LINE.matcher(message);
            return line.find()
                    ? new ProtocolCheck(
                            yaml, message.substring(line.end()), Integer.valueOf(line.group(1)), Map.of(), null)
                    : new ProtocolCheck(yaml, message.replaceFirst("^--set ", ""), null, Map.of(), null);
        }
        Map<String, String> values = new LinkedHashMap<>();
        collect("", new Yaml().compose(new StringReader(protocol.text())), 0, values);
        double stopS = protocol.stop().afterS();
        return new ProtocolCheck(
                protocol.text(),
                null,
                null,
                values,
                new Timeline(
                        protocol.gate().stager() == Gate.Stager.NONE
                                ? List.of()
                                : protocol.gate().stages().stream()
                                        .sorted()
                                        .map(Enum::name)
                                        .toList(),
                        protocol.gate().stableForS(),
                        protocol.conditions().stream().map(Condition::name).toList(),
                        protocol.schedule().blocks(),
                        Double.isFinite(stopS) ? stopS : null));
    }

    private static void collect(String key, Node node, int depth, Map<String, String> values) {
        String prefix = key.isEmpty() ? "" : key + ".";
        if (node instanceof ScalarNode scalar) {
            values.put(key, scalar.isPlain() && scalar.getValue().equals("null") ? "" : text(scalar));
        } else if (node instanceof SequenceNode list
                && list.getValue().stream().allMatch(ScalarNode.class::isInstance)) {
            values.put(
                    key,
                    list.getValue().stream().map(ProtocolCheck::text).toList().toString());
        } else if (node instanceof SequenceNode list && depth < DEEPEST) {
            for (int i = 0; i < list.getValue().size(); i++) {
                collect(prefix + (i + 1), list.getValue().get(i), depth + 1, values);
            }
        } else if (node instanceof MappingNode mapping && depth < DEEPEST) {
            for (NodeTuple entry : mapping.getValue()) {
                collect(prefix + text(entry.getKeyNode()), entry.getValueNode(), depth + 1, values);
            }
        }
    }

    private static String text(Node node) {
        return node instanceof ScalarNode scalar ? scalar.getValue() : "";
    }
}
