package carleman.io.internal;

import carleman.numerics.internal.formula.Typography;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The text that Octave's {@code save} writes by default. Each variable is a block: lines such as "# rows: 48", and then
 * its values. The elements of a cell and the fields of a structure are the blocks that follow it.
 */
final class OctaveText {
    private static final Pattern FIELD = Pattern.compile("[#%] *(\\w+): *(.*)");
    private static final Pattern START = Pattern.compile("(?m)^[#%] *name: .*\\R+[#%] *type: ");
    private static final Pattern NUMERIC = Pattern.compile("(float |bool |u?int\\d+ )?(scalar|matrix)|bool");
    private static final int DEEPEST = 64;

    private record Block(Map<String, String> fields, List<String> lines) {
        String type() {
            return fields.getOrDefault("type", "").replace("global ", "");
        }

        int number(String name) {
            return Integer.parseInt(fields.getOrDefault(name, "0"));
        }

        /** With "ndims", the first line of values is the shape. */
        int[] shape() {
            return fields.containsKey("ndims")
                    ? words(lines.subList(0, 1)).mapToInt(Integer::parseInt).toArray()
                    : fields.containsKey("rows") ? new int[] {number("rows"), number("columns")} : new int[] {1, 1};
        }
    }

    private final ArrayFile file;
    private final Iterator<Block> blocks;

    private OctaveText(ArrayFile file, Iterator<Block> blocks) {
        this.file = file;
        this.blocks = blocks;
    }

    static boolean isOne(String start) {
        return START.matcher(start).find();
    }

    static void read(ArrayFile file) throws IOException {
        String text = Csv.text(file.path());
        List<Block> blocks = new ArrayList<>(List.of(new Block(new HashMap<>(), new ArrayList<>())));
        text.lines().map(String::strip).filter(line -> !line.isEmpty()).forEach(line -> {
            Matcher field = FIELD.matcher(line);
            if (field.matches() && field.group(1).equals("name")) {
                blocks.add(new Block(new HashMap<>(), new ArrayList<>()));
            }
            Block last = blocks.get(blocks.size() - 1);
            if (field.matches()) {
                last.fields.put(field.group(1), field.group(2));
            } else if (!line.startsWith("#") && !line.startsWith("%")) {
                last.lines.add(line);
            }
        });
        OctaveText reader = new OctaveText(file, blocks.listIterator(1));
        while (reader.blocks.hasNext()) {
            Block block = reader.blocks.next();
            reader.variable(block.fields.getOrDefault("name", ""), block, 0);
        }
    }

    private Block next() throws IOException {
        if (!blocks.hasNext()) {
            throw new EOFException("it ends inside a cell or a structure");
        }
        return blocks.next();
    }

    private void variable(String name, Block block, int depth) throws IOException {
        String type = block.type();
        if (depth > DEEPEST) {
            throw FileErrors.refuse(
                    file.path(), "nests cells and structures more than " + DEEPEST + " deep. Save the array by itself");
        } else if (type.equals("cell")) {
            elements(file.names().elements(name, true, block.shape()), block, depth);
        } else if (type.endsWith("string")) {
            file.note(name, String.join(" ", block.lines));
        } else if (block.fields.containsKey("length")) {
            for (int i = 0; i < block.number("length"); i++) {
                field(name, type.equals("struct") || type.equals("class"), next(), depth);
            }
        } else {
            file.attempt(name, () -> array(name, block));
        }
    }

    /** In an array of structures, each field is a cell of its values. */
    private void field(String owner, boolean ofArray, Block block, int depth) throws IOException {
        String field = "/" + block.fields.get("name");
        if (ofArray && block.type().equals("cell")) {
            IntFunction<String> element = file.names().elements(owner, false, block.shape());
            elements(i -> element.apply(i) + field, block, depth);
        } else {
            variable(owner + field, block, depth + 1);
        }
    }

    private void elements(IntFunction<String> names, Block cell, int depth) throws IOException {
        double count = StoredArray.count(cell.shape());
        for (int i = 0; i < count; i++) {
            variable(names.apply(i), next(), depth + 1);
        }
    }

    private void array(String name, Block block) throws IOException {
        String type = block.type();
        if (type.endsWith("range")) {
            range(name, values(block.lines));
        } else if (NUMERIC.matcher(type).matches()) {
            int[] shape = block.shape();
            boolean byColumns = block.fields.containsKey("ndims");
            double[] values = values(block.lines.subList(byColumns ? 1 : 0, block.lines.size()));
            if (values.length != StoredArray.count(shape)
                    || Arrays.stream(shape).anyMatch(extent -> extent < 0)) {
                throw new IOException(
                        "it has the shape " + NdArray.describe(shape) + ", but holds " + values.length + " values");
            }
            StoredArray array = StoredArray.inMemory(
                    file.path(), name, "text", new NdArray(byColumns ? NdArray.reversed(shape) : shape, values));
            file.add(byColumns ? array.transposed() : array);
        } else {
            file.decline(
                    name,
                    type.contains("sparse")
                            ? MatlabNames.SPARSE
                            : type.contains("complex")
                                    ? MatlabNames.COMPLEX
                                    : "is of Octave's type \"" + type
                                            + "\", which is not supported. Save it as a full matrix");
        }
    }

    /** A range is its first value, its limit and its step. */
    private void range(String name, double[] range) {
        int count = (int) Math.max(0, Math.floor((range[1] - range[0]) / range[2] + 1e-9) + 1);
        file.add(new StoredArray(
                file.path(),
                name,
                new int[] {1, count},
                "text",
                (offset, extent) -> new NdArray(
                        extent,
                        IntStream.range(offset[1], offset[1] + extent[1])
                                .mapToDouble(i -> range[0] + i * range[2])
                                .toArray())));
    }

    private static double[] values(List<String> lines) throws IOException {
        try {
            return words(lines)
                    .mapToDouble(word ->
                            word.equals("NA") ? Double.NaN : Double.parseDouble(word.replace("Inf", "Infinity")))
                    .toArray();
        } catch (NumberFormatException e) {
            throw new IOException("it holds a value that is no number", e);
        }
    }

    private static Stream<String> words(List<String> lines) {
        return lines.stream()
                .flatMap(line -> Arrays.stream(Typography.plain(line).split("\\s+", -1)));
    }
}
