package carleman.app.internal.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A new value for a dotted key of a configuration. An empty one removes the key. */
public record Change(String path, Optional<Object> value) {
    /** Reads the form key.path=value, in which the value is YAML. */
    static Change parse(String override) {
        int equals = override.indexOf('=');
        if (equals < 1) {
            throw new BadInput("--set " + override + ": write it as key.path=value.");
        }
        return new Change(override.substring(0, equals).strip(), yaml(override.substring(equals + 1)));
    }

    private static Optional<Object> yaml(String text) {
        try {
            return new YamlReader().read(text);
        } catch (IllegalArgumentException notYaml) {
            return Optional.of(text);
        }
    }

    /** Returns a changed copy of a tree. The names under {@code sweep} are dotted keys themselves, and are not split. */
    Object applyTo(Object tree) {
        return put(tree, List.of(path.split("\\.", path.startsWith("sweep.") ? 2 : -1)));
    }

    private Object put(@Nullable Object node, List<String> keys) {
        Map<String, Object> map = Documents.map(node);
        if (keys.size() > 1 && (value.isPresent() || map.get(keys.get(0)) instanceof Map<?, ?>)) {
            map.put(keys.get(0), put(map.get(keys.get(0)), keys.subList(1, keys.size())));
        } else if (keys.size() == 1) {
            map.compute(keys.get(0), (key, old) -> value.orElse(null));
        }
        return map;
    }
}
