package carleman.forward;

import carleman.numerics.internal.Tensors;
import java.util.function.ToDoubleFunction;

/** A function of position, such as a source or a sound speed, evaluated a whole grid at a time. */
@FunctionalInterface
public interface ScalarField {
    /**
     * Returns the values at every combination of the coordinates, x slowest, in a new array.
     *
     * @param coordinates the coordinates along x, y and possibly z
     */
    double[] sample(double[][] coordinates);

    /** Returns the field of a function of one point. */
    static ScalarField of(ToDoubleFunction<double[]> function) {
        return coordinates -> Tensors.sample(coordinates, function, false);
    }
}
