package org.upstate.core.protocol;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.upstate.core.BadInputException;
import org.upstate.core.Limits;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** YAML as a tree of nodes that know their lines, and overrides applied to that tree. No object is ever constructed. */
final class YamlText {
    private static final String OVERRIDE = "--set ";

    private YamlText() {}

    static Node read(String source, String text) {
        Node root = compose(source, text);
        if (root == null) {
            throw new BadInputException(source + ": the protocol is empty");
        }
        return root;
    }

    static String write(Node root) {
        StringWriter text = new StringWriter();
        new Yaml().serialize(root, text);
        return text.toString();
    }

    /** Applies {@code a.b.c=value}. A number in the key picks a list's item, from 1; no value removes the key. */
    static void override(Node root, String setting) {
        String source = OVERRIDE + setting;
        int equals = setting.indexOf('=');
        if (equals < 1) {
            throw new BadInputException(source + ": write it as key=value, such as gate.stages=[N3]");
        }
        Mark mark = new Mark(source, 0, 0, 0, new int[0], 0);
        String[] keys = setting.substring(0, equals).strip().split("\\.", -1);
        Limits.require(source, "levels", keys.length, Limits.NESTING);
        Node parent = root;
        for (int i = 0; i < keys.length - 1; i++) {
            parent = descend(parent, keys[i], mark);
        }
        Node value = compose(source, setting.substring(equals + 1));
        put(parent, keys[keys.length - 1], value == null ? scalar(Tag.NULL, "null", mark) : value, mark);
    }

    static String where(Mark mark) {
        return mark.getName().startsWith(OVERRIDE) ? mark.getName() : mark.getName() + ", line " + (mark.getLine() + 1);
    }

    private static Node descend(Node parent, String key, Mark mark) {
        if (parent instanceof SequenceNode list) {
            return list.getValue().get(position(list, key, mark));
        }
        if (parent instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                if (isKey(entry, key) && !entry.getValueNode().getTag().equals(Tag.NULL)) {
                    return entry.getValueNode();
                }
            }
        }
        Node made = new MappingNode(Tag.MAP, true, new ArrayList<>(), mark, mark, DumperOptions.FlowStyle.BLOCK);
        put(parent, key, made, mark);
        return made;
    }

    private static void put(Node parent, String key, Node value, Mark mark) {
        if (parent instanceof SequenceNode list) {
            list.getValue().set(position(list, key, mark), value);
            return;
        }
        if (!(parent instanceof MappingNode mapping)) {
            throw new BadInputException(where(mark) + ": " + key + " is under a key that holds a single value");
        }
        List<NodeTuple> entries = mapping.getValue();
        NodeTuple entry = new NodeTuple(scalar(Tag.STR, key, mark), value);
        for (int i = 0; i < entries.size(); i++) {
            if (isKey(entries.get(i), key)) {
                entries.set(i, entry);
                return;
            }
        }
        entries.add(entry);
    }

    private static int position(SequenceNode list, String key, Mark mark) {
        int size = list.getValue().size();
        int position = key.matches("\\d{1,6}") ? Integer.parseInt(key) : 0;
        if (position < 1 || position > size) {
            throw new BadInputException(
                    where(mark) + ": " + key + " is not a place in the list; allowed: 1 to " + size);
        }
        return position - 1;
    }

    private static boolean isKey(NodeTuple entry, String key) {
        return entry.getKeyNode() instanceof ScalarNode name && name.getValue().equals(key);
    }

    private static Node scalar(Tag tag, String value, Mark mark) {
        return new ScalarNode(tag, value, mark, mark, DumperOptions.ScalarStyle.PLAIN);
    }

    private static @Nullable Node compose(String source, String text) {
        Limits.require(source, "characters", text.length(), Limits.YAML_BYTES);
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(Limits.NESTING);
        options.setMaxAliasesForCollections(Limits.YAML_ALIASES);
        StreamReader reader = new StreamReader(text) {
            @Override
            public Mark getMark() {
                return new Mark(source, getIndex(), getLine(), getColumn(), new int[0], 0);
            }
        };
        try {
            return new Composer(new ParserImpl(reader, options), new Resolver(), options).getSingleNode();
        } catch (MarkedYAMLException error) {
            throw new BadInputException(
                    where(error.getProblemMark()) + ": not valid YAML: " + error.getProblem(), error);
        } catch (YAMLException | IllegalArgumentException error) {
            throw new BadInputException(source + ": not valid YAML: " + error.getMessage(), error);
        }
    }
}
