package carleman.reduction.internal;

import carleman.forward.Box;
import carleman.forward.Medium;
import java.util.Arrays;

/**
 * Scaled coordinates: the box is centred, its largest half-width is 1, and so is the background sound speed.
 *
 * @param length the unit of length
 * @param speed the unit of speed
 */
public record Scaling(Box box, double length, double speed) {
    public static Scaling of(Box box, Medium medium) {
        return new Scaling(box, box.halfWidth(), medium.backgroundSpeed());
    }

    /** Returns the unit of time. */
    public double time() {
        return length / speed;
    }

    /** Returns the scaled half-widths of the box. */
    public double[] halfWidths() {
        return box.axes().stream()
                .mapToDouble(axis -> axis.length() / 2 / length)
                .toArray();
    }

    public double[] toScaled(int axis, double[] coordinates) {
        return Arrays.stream(coordinates)
                .map(x -> (x - box.axis(axis).center()) / length)
                .toArray();
    }

    public double[][] toPhysical(double[][] scaled) {
        double[][] physical = new double[scaled.length][];
        Arrays.setAll(
                physical,
                a -> Arrays.stream(scaled[a])
                        .map(x -> box.axis(a).center() + length * x)
                        .toArray());
        return physical;
    }
}
