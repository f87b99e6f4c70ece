package carleman.app.internal.config;

import carleman.forward.Box;
import carleman.forward.ScalarField;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.formula.Formula;
import carleman.numerics.internal.formula.Typography;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The value of one key, which may be absent. Each way of reading it fails with the file, the line and the key. */
public final class ConfigValue {
    private final Configuration configuration;
    private final String path;
    private final @Nullable Object value;

    ConfigValue(Configuration configuration, String path, @Nullable Object value) {
        this.configuration = configuration;
        this.path = path;
        this.value = value;
    }

    public boolean isPresent() {
        return value != null;
    }

    /** Returns this setting if it is present. */
    public Optional<ConfigValue> optional() {
        return isPresent() ? Optional.of(this) : Optional.empty();
    }

    public ConfigValue get(String name) {
        return configuration.get(Key.join(path, name));
    }

    public BadInput error(String problem) {
        return configuration.error(path, problem);
    }

    /** Runs an action that depends on this setting, and adds the file and the key to any error that it raises. */
    public <T> T blame(Supplier<T> action) {
        try {
            return action.get();
        } catch (BadInput located) {
            throw located;
        } catch (IllegalArgumentException e) {
            throw error(BadInput.messageOf(e));
        }
    }

    /** Returns the map, the list or the text. */
    public Object raw() {
        if (value == null) {
            throw error("this key is missing. " + Key.find(path).orElseThrow().description());
        }
        configuration.markUsed(path);
        return value;
    }

    public String text() {
        if (Unknowns.isOne(value)) {
            throw error(Unknowns.NOT_HERE);
        }
        if (raw() instanceof Map<?, ?> || isList()) {
            throw error("expected a single value here, not a list or a section.");
        }
        if (value instanceof MemoryInput) {
            throw error(
                    value instanceof MemoryInput.Array
                            ? "expected a single value here, not an array."
                            : MemoryInput.NO_FUNCTION);
        }
        return raw().toString();
    }

    public boolean isList() {
        return value instanceof List<?>;
    }

    /** Returns the items of a list. A single value is a list of one. */
    public List<ConfigValue> items() {
        return (isList() ? Documents.list(raw()) : List.of(raw()))
                .stream()
                        .map(item -> new ConfigValue(configuration, path, item))
                        .toList();
    }

    /** Returns the items of a list of a known length. */
    public List<ConfigValue> items(int count) {
        if (items().size() != count) {
            throw error("expected " + count + " values, but got " + items().size() + ". "
                    + Key.find(path).orElseThrow().description());
        }
        return items();
    }

    /** Returns a value for each axis: the items of a list, or this one value for all. */
    public List<ConfigValue> perAxis(int dimension) {
        return isList() ? items(dimension) : Collections.nCopies(dimension, this);
    }

    public double number(Quantity kind) {
        return blame(() -> kind.parse(text(), Parameters.in(configuration, text(), List.of())));
    }

    public double number(Quantity kind, double fallback) {
        return isPresent() ? number(kind) : fallback;
    }

    public double positive(Quantity kind) {
        double number = number(kind);
        if (number <= 0) {
            throw error("must be positive, but is " + text() + ".");
        }
        return number;
    }

    public double[] numbers(Quantity kind, int count) {
        return items(count).stream().mapToDouble(item -> item.number(kind)).toArray();
    }

    public int integer(int least) {
        double number = number(Quantity.NUMBER);
        if (number != Math.rint(number) || number < least || number > Integer.MAX_VALUE) {
            throw error(
                    "must be a whole number from " + least + " to " + Integer.MAX_VALUE + ", but is " + text() + ".");
        }
        return (int) number;
    }

    public int integer(int least, int fallback) {
        return isPresent() ? integer(least) : fallback;
    }

    /** Returns whether the value is a word for true or false. */
    public boolean isFlag() {
        return value instanceof String text && text.strip().matches("(?i)true|false|yes|no|on|off");
    }

    public boolean flag(boolean fallback) {
        return isPresent()
                ? List.of("true", "yes", "on").contains(word("true", "false", "yes", "no", "on", "off"))
                : fallback;
    }

    /** Returns which of the words this is, in any case and with - or _ alike. The first is the default. */
    public String word(String... choices) {
        if (!isPresent()) {
            return choices[0];
        }
        String typed = Typography.plain(text()).toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-");
        if (!List.of(choices).contains(typed)) {
            String nearest =
                    Collections.min(List.of(choices), Comparator.comparingInt(choice -> Key.distance(typed, choice)));
            throw error("\"" + text() + "\" is not one of " + String.join(", ", choices) + ". Did you mean " + nearest
                    + "?");
        }
        return typed;
    }

    public Formula formula(List<String> variables) {
        return blame(() -> Formula.parse(text(), variables, Parameters.in(configuration, text(), variables)));
    }

    /** Returns whether the value names an array or an input in memory, as opposed to a formula. */
    public boolean isArray() {
        return value instanceof Map<?, ?> map
                ? ArrayReference.isOne(map)
                : value instanceof MemoryInput || (value instanceof String text && ArrayFile.looksLikeOne(text));
    }

    /** Opens the file that this names. The caller closes it. */
    public ArrayFile open() {
        return blame(() -> reference().open());
    }

    private ArrayReference reference() {
        return new ArrayReference(configuration, path, raw());
    }

    /** Returns the name of the array within its file. The option {@code transposed} is rejected here. */
    public String nameIn(ArrayFile file) {
        if (reference().part("transposed").isPresent()) {
            throw reference().part("transposed").error("name the order of these axes in data.axes instead.");
        }
        return reference().name().isEmpty() ? in(file).name() : reference().name();
    }

    private StoredArray in(ArrayFile file) {
        try {
            return file.get(reference().name());
        } catch (IllegalArgumentException e) {
            String message = BadInput.messageOf(e);
            throw error(message
                    + (message.contains("Name one of") && reference().name().isEmpty()
                            ? " Write {file: ..., name: ...}."
                            : ""));
        }
    }

    /** Reads the whole array, without its axes of extent 1, in SI units if it states a unit. */
    public NdArray array(Quantity kind) {
        try (ArrayFile file = open()) {
            return array(file, kind);
        }
    }

    /** Reads the whole array from a file that is already open. */
    public NdArray array(ArrayFile file, Quantity kind) {
        StoredArray stored = reference().part("transposed").flag(false) ? in(file).transposed() : in(file);
        NdArray array = blame(() -> stored.read().requireFinite(stored.label()).squeezed());
        double unit = blame(() -> kind.parse("1 " + Documents.map(raw()).getOrDefault("unit", "")));
        return unit == 1 ? array : new NdArray(array.shape(), Tensors.scaled(unit, array.values()));
    }

    /** Reads a list of numbers, or an array. */
    public NdArray values(Quantity kind) {
        return isList()
                ? NdArray.vector(
                        items().stream().mapToDouble(item -> item.number(kind)).toArray())
                : array(kind);
    }

    /** Returns the keys of a section. */
    public List<String> names() {
        return List.copyOf(Documents.map(raw()).keySet());
    }

    /** Returns the values of a map by their names, which may hold dots. */
    public Map<String, ConfigValue> members() {
        Map<String, ConfigValue> members = new LinkedHashMap<>();
        Documents.map(raw())
                .forEach((name, member) ->
                        members.put(name, new ConfigValue(configuration, Key.join(path, name), member)));
        return members;
    }

    /** Reads an array [(z,) y, x] that fills a box, or a formula or a function of its coordinates. */
    public ScalarField field(Box box, Quantity kind) {
        if (raw() instanceof MemoryInput.Function function) {
            return function.in(box);
        }
        if (!isArray()) {
            return formula(List.of("x", "y", "z").subList(0, box.dimension()))::sample;
        }
        NdArray array = array(kind);
        if (array.rank() != box.dimension()) {
            throw error("the array has the shape " + NdArray.describe(array.shape())
                    + ", but the domain needs one indexed " + (box.dimension() == 2 ? "[y, x]." : "[z, y, x]."));
        }
        return array.toImage(box);
    }
}
