package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Interval;
import java.util.Arrays;

/** Sensors on a circle or a sphere, or on part of one. */
public sealed interface RoundLayout extends SensorLayout permits RingLayout, SphereLayout {
    double[] center();

    /** Returns the mean distance of the sensors from the centre. */
    double radius();

    /** Returns how far a sensor stands outside the circle or the sphere. */
    default double offset(int sensor) {
        return sensors().distance(sensor, center()) - radius();
    }

    /** Returns the outward unit normal at each sensor. */
    default double[][] normals() {
        return Arrays.stream(SensorLayout.positions(sensors()))
                .map(position -> Points.unit(Points.between(center(), position)))
                .toArray(double[][]::new);
    }

    /** Returns the square or the cube about the centre that has this half-width. */
    default Box square(double halfWidth) {
        return new Box(Arrays.stream(center())
                .mapToObj(c -> new Interval(c - halfWidth, c + halfWidth))
                .toList());
    }
}
