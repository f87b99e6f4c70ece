package carleman.app.internal.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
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

/**
 * Reads YAML into maps, lists and strings, and remembers the line of each key.
 *
 * <p>It uses SnakeYAML's node tree directly, because Jackson's parser does not follow aliases. No object is ever
 * constructed from a tag, and every scalar stays text until its key says what it is, so YAML's own guesses at types
 * play no part.
 */
final class YamlReader {
    static final int LARGEST = 4 << 20;

    private static final int MOST_ALIASES = 1000;
    private static final int DEEPEST = 50;
    private static final int MOST_NODES = 500_000;

    private final Map<String, Integer> lines = new HashMap<>();
    private int nodes;

    Map<String, Integer> lines() {
        return lines;
    }

    /** Returns the tree of a text, which is empty for null. A mistake is an exception that names its line. */
    Optional<Object> read(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setMaxAliasesForCollections(MOST_ALIASES);
        options.setNestingDepthLimit(DEEPEST);
        options.setCodePointLimit(LARGEST);
        try {
            // Text pasted from a page has curly quotes and unbreakable spaces.
            String plain = text.replace('\u00A0', ' ')
                    .replace('“', '"')
                    .replace('”', '"')
                    .replace("\u200B", "");
            Node root = new Composer(new ParserImpl(new StreamReader(plain), options), new Resolver(), options)
                    .getSingleNode();
            return root == null ? Optional.empty() : convert(root, "", 0);
        } catch (MarkedYAMLException e) {
            String problem = String.valueOf(e.getProblem());
            String hint = problem.contains("TAB")
                    ? "Indent with spaces."
                    : problem.contains("escape")
                            ? "Write a Windows path in single quotes or with /."
                            : "Check the indentation, and put formulas in quotes.";
            throw new IllegalArgumentException("line " + (e.getProblemMark().getLine() + 1)
                    + ": this is not valid YAML: " + problem + ". " + hint);
        } catch (YAMLException e) {
            throw new IllegalArgumentException("this is not valid YAML, or exceeds a limit: " + e.getMessage() + ".");
        }
    }

    private Optional<Object> convert(Node node, String path, int depth) {
        if (++nodes > MOST_NODES || depth > DEEPEST) {
            throw new IllegalArgumentException("the aliases expand to more than " + MOST_NODES + " values or " + DEEPEST
                    + " levels. Put large arrays in files.");
        }
        if (node instanceof ScalarNode scalar) {
            return node.getTag().equals(Tag.NULL) ? Optional.empty() : Optional.of(scalar.getValue());
        }
        if (node instanceof SequenceNode sequence) {
            List<Object> items = new ArrayList<>();
            for (Node item : sequence.getValue()) {
                items.add(convert(item, path, depth + 1).orElse("null"));
            }
            return Optional.of(items);
        }
        Map<String, Object> map = new LinkedHashMap<>();
        Map<String, Integer> seen = new HashMap<>();
        for (NodeTuple entry : ((MappingNode) node).getValue()) {
            int line = entry.getKeyNode().getStartMark().getLine() + 1;
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw new IllegalArgumentException("line " + line + ": a key must be a word.");
            }
            String name = key.getValue().strip();
            Integer earlier = seen.put(name, line);
            if (earlier != null) {
                throw new IllegalArgumentException("line " + line + ": " + Key.join(path, name)
                        + ": duplicate key, first given on line " + earlier + ". Keep one.");
            }
            if (key.getTag().equals(Tag.MERGE)) {
                Documents.map(convert(entry.getValueNode(), path, depth + 1).orElse(null))
                        .forEach(map::putIfAbsent);
            } else {
                lines.put(Key.join(path, name), line);
                convert(entry.getValueNode(), Key.join(path, name), depth + 1).ifPresent(value -> map.put(name, value));
            }
        }
        return Optional.of(map);
    }
}
