package carleman.solver.internal.direct;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The products of the modes of some axes, numbered with the last axis fastest, and their boundary values. */
final class ModeGrid {
    /**
     * One boundary value: that normal to an axis, for one mode of each other axis.
     *
     * @param position the mode along each axis. The entry of {@code axis} is 0.
     * @param modes the numbers of the modes that have this boundary value
     */
    record Line(int axis, int[] position, int[] modes) {}

    private final List<ModalAxis> axes;
    private final int[] shape;
    private final List<Line> lines = new ArrayList<>();

    ModeGrid(List<ModalAxis> axes) {
        this.axes = axes;
        shape = axes.stream().mapToInt(ModalAxis::modes).toArray();
        for (int a = 0; a < shape.length; a++) {
            int stride = stride(a);
            for (int k = 0; k < modes(); k++) {
                int first = k;
                if (k / stride % shape[a] == 0) {
                    int[] members = IntStream.range(0, shape[a])
                            .map(i -> first + i * stride)
                            .toArray();
                    lines.add(new Line(a, Tensors.indices(k, shape), members));
                }
            }
        }
    }

    private int stride(int axis) {
        return Arrays.stream(shape, axis + 1, shape.length).reduce(1, (a, b) -> a * b);
    }

    int modes() {
        return Tensors.size(shape);
    }

    List<ModalAxis> axes() {
        return axes;
    }

    ModalAxis axis(Line line) {
        return axes.get(line.axis);
    }

    /** Returns the lines, axis after axis. */
    List<Line> lines() {
        return lines;
    }

    double[] eigenvalues() {
        return Tensors.outer(axes.stream().map(ModalAxis::eigenvalues).toArray(double[][]::new), Double::sum);
    }

    /** Returns the covariance in space between two modes. */
    double covariance(int[] first, int[] second) {
        double product = 1;
        for (int a = 0; a < shape.length; a++) {
            product *= axes.get(a).covariance(first[a], second[a]);
        }
        return product;
    }

    /** Applies the covariance in space to an array [mode, component]. */
    double[] spread(double[] values) {
        double[] result = values;
        for (int a = 0; a < shape.length; a++) {
            Optional<Matrix> covariance = axes.get(a).covariance();
            result = covariance.isPresent()
                    ? covariance.get().along(result, stride(a) * (values.length / modes()))
                    : result;
        }
        return result;
    }
}
