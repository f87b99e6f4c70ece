package carleman.io.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names of MATLAB's fields and elements. A file lists them as {@code s/field}, {@code s(2)/field} and
 * <code>c{3}</code>. Users may write them as MATLAB does, with dots and with an index for each axis.
 */
final class MatlabNames {
    static final String SPARSE = "is a sparse matrix. Save it with full()";
    static final String COMPLEX = "is complex. Save its real part, or the signal before it was demodulated";
    static final String OBJECT = "is an object of a class. Save its properties as variables, or as a struct()";

    /** A cell or an array of structures with more elements than this is skipped. */
    static final int MOST_ELEMENTS = 100_000;

    static final String VAST =
            "has more than " + MOST_ELEMENTS + " elements. Save the one that you need as a variable of its own";

    private static final Pattern INDEX = Pattern.compile("([({])(\\d{1,9}(?:,\\d{1,9}){0,31})[)}]");
    private static final int LONGEST_TEXT = 100;

    /** The shape of each cell and of each array of structures. */
    private final Map<String, int[]> shapes = new HashMap<>();

    /** Lists a short array of characters as a note. */
    static void note(ArrayFile file, StoredArray characters) {
        if (characters.size() > 0 && characters.size() <= LONGEST_TEXT) {
            int[] codes = Arrays.stream(characters.read().values())
                    .mapToInt(code -> (char) code)
                    .toArray();
            file.note(characters.name(), new String(codes, 0, codes.length));
        }
    }

    /**
     * Returns the name of each element of a cell or of an array of structures, by its place from 0, down the columns.
     */
    IntFunction<String> elements(String name, boolean isCell, int[] shape) {
        if (!isCell && StoredArray.count(shape) == 1) {
            return place -> name;
        }
        shapes.put(name, shape);
        return place -> name + (isCell ? "{" + (place + 1) + "}" : "(" + (place + 1) + ")");
    }

    /** Returns whether a name lies within a cell or an array of structures. */
    boolean isElement(String name) {
        Matcher index = INDEX.matcher(name);
        return index.find() && shapes.containsKey(name.substring(0, index.start()));
    }

    /** Returns the name under which a file lists what a user wrote. */
    String canonical(String written) {
        Matcher index = INDEX.matcher(written.replace('.', '/').replace(" ", ""));
        StringBuilder name = new StringBuilder();
        while (index.find()) {
            index.appendReplacement(name, "");
            int[] shape = shapes.getOrDefault(name.toString(), new int[0]);
            long place = place(
                    Arrays.stream(index.group(2).split(",", -1))
                            .mapToInt(Integer::parseInt)
                            .toArray(),
                    shape);
            boolean isCell = index.group(1).equals("{");
            name.append(isCell ? "{" + place + "}" : shape.length == 0 && place == 1 ? "" : "(" + place + ")");
        }
        return index.appendTail(name).toString();
    }

    /** Returns the one index, from 1, that means the same as several, or 0 if those lie outside the shape. */
    private static long place(int[] indices, int[] shape) {
        long place = 0;
        for (int axis = indices.length - 1; axis >= 0; axis--) {
            int extent = axis < shape.length ? shape[axis] : 1;
            if (indices[axis] < 1 || (axis < indices.length - 1 && indices[axis] > extent)) {
                return 0;
            }
            place = place * extent + indices[axis] - 1;
        }
        return place + 1;
    }
}
