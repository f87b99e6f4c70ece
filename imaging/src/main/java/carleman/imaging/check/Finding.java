package carleman.imaging.check;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A possible problem with a scan, its description or its image. The manual lists the codes.
 *
 * @param code the kind of problem, such as {@code bad_channels} or {@code out_of_focus}
 * @param message sentences that give the evidence and the correction
 * @param details the evidence by name: numbers in the units of the data, words, flags, and lists of those
 * @param ruins whether the problem makes the image untrustworthy
 */
public record Finding(String code, String message, Map<String, Object> details, boolean ruins) {
    /** Copies the details, in their order. */
    public Finding {
        details = Collections.unmodifiableMap(new LinkedHashMap<>(details));
    }

    /** Returns a finding without details that does not make the image untrustworthy. */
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
