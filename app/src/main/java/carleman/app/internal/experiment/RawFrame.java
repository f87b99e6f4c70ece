package carleman.app.internal.experiment;

import carleman.forward.Image;
import carleman.io.internal.scan.StoredScan;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One frame as it was recorded, whether it comes from a file, a simulation or a caller's array.
 *
 * @param number the frame's number in its scan
 * @param energy the pulse energy by which its image is divided, if there is one
 * @param truth the true p, which is used only to measure the error
 * @param smoothed the source as it was simulated, if that differs from the truth. It is used likewise.
 */
public record RawFrame(
        StoredScan.Frame stored, int number, OptionalDouble energy, Optional<Image> truth, Optional<Image> smoothed) {}
