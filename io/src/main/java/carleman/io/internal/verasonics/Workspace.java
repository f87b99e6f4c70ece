package carleman.io.internal.verasonics;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileErrors;
import carleman.io.internal.StoredArray;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Looks up the variables of a workspace by their names in MATLAB, such as Receive(2).startDepth. */
record Workspace(ArrayFile file) {
    /** Returns a numeric variable, unless it is absent or empty. One that is damaged is refused. */
    Optional<StoredArray> array(String name) {
        return file.named(name.replace('.', '/')).filter(array -> array.size() > 0);
    }

    /** Returns the values of a variable, or none. */
    double[] values(String name) {
        return array(name).map(array -> array.read().values()).orElse(new double[0]);
    }

    /** Returns the first value of a variable, or a fallback. */
    double number(String name, double fallback) {
        double[] values = values(name);
        return values.length > 0 && Double.isFinite(values[0]) ? values[0] : fallback;
    }

    Optional<String> text(String name) {
        return file.text(name.replace('.', '/')).filter(text -> !text.isBlank());
    }

    /** Returns the number of entries in an array of structures, which is 0 if it was not saved. */
    int count(String structure) {
        Pattern field = Pattern.compile(structure + "(?:\\((\\d{1,6})\\))?/.*");
        return Stream.concat(file.arrays().keySet().stream(), file.notes().keySet().stream())
                .map(field::matcher)
                .filter(Matcher::matches)
                .mapToInt(name -> name.group(1) == null ? 1 : Integer.parseInt(name.group(1)))
                .max()
                .orElse(0);
    }

    /** Returns a receive buffer, [sample, channel, frame]. The first may have been saved without its cell. */
    Optional<StoredArray> buffer(int number) {
        return array("RcvData{" + number + "}").or(() -> array("RcvData").filter(any -> number == 1));
    }

    IllegalArgumentException refuse(String problem) {
        return FileErrors.refuse(file.path(), problem);
    }
}
