package carleman.imaging.internal;

import java.util.List;

/**
 * What the {@link Check} makes of an image.
 *
 * @param warnings what may be wrong with the data or the image, in sentences
 */
public record Verdict(boolean trusted, List<String> warnings) {}
