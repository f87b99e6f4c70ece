package carleman.forward;

import carleman.forward.internal.Tensors;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A function of position, such as a source or a sound speed, evaluated a whole grid at a time. */
@FunctionalInterface
public interface ScalarField {
    /**
     * Returns the values at every combination of the coordinates, x slowest, in a new array.
     *
     * @param coordinates the coordinates along x, y and possibly z
     */
    double[] sample(double[][] coordinates);

    /** Returns the field of a function of one point. It may be called from several threads. */
    static ScalarField of(ToDoubleFunction<double[]> function) {
        return coordinates -> {
            int[] shape =
                    Arrays.stream(coordinates).mapToInt(axis -> axis.length).toArray();
            double[] values = new double[Tensors.size(shape)];
            int last = shape.length - 1;
            IntStream.range(0, values.length / shape[last]).parallel().forEach(line -> {
                int[] indices = Tensors.indices(line * shape[last], shape);
                double[] point = new double[shape.length];
                Arrays.setAll(point, axis -> coordinates[axis][indices[axis]]);
                for (int i = 0; i < shape[last]; i++) {
                    point[last] = coordinates[last][i];
                    values[line * shape[last] + i] = function.applyAsDouble(point);
                }
            });
            return values;
        };
    }
}
