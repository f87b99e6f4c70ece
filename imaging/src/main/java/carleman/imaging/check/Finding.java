package carleman.imaging.check;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Something that may be wrong with a scan, its description or its image. The manual lists the codes.
 *
 * @param code its kind, such as {@code bad_channels} or {@code out_of_focus}
 * @param message the evidence and the mend, in sentences
 * @param details the evidence by name: numbers in the data's units, words, flags, and lists of those
 * @param ruins whether it shows the image to be of no use
 */
public record Finding(String code, String message, Map<String, Object> details, boolean ruins) {
    /** Copies the details, in their order. */
    public Finding {
        details = Collections.unmodifiableMap(new LinkedHashMap<>(details));
    }

    /** Returns a finding without details, which leaves the image of use. */
    public static Finding of(String code, String message) {
        return new Finding(code, message, Map.of(), false);
    }

    /** Returns this finding with one more detail. */
    public Finding with(String name, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(details);
        more.put(name, value);
        return new Finding(code, message, more, ruins);
    }

    /** Returns this finding or, if the image is {@code ruined}, one that begins by saying so. */
    public Finding ruining(boolean ruined) {
        return ruined && !ruins ? new Finding(code, "Do not trust this image. " + message, details, true) : this;
    }
}
