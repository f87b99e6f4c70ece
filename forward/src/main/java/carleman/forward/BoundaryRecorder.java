package carleman.forward;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * Sums a Fourier series and its normal derivative on the sides of a box, one axis at a time. That is exact wherever the
 * sensors lie, and cheaper than transforming the whole grid.
 */
final class BoundaryRecorder implements ObjIntConsumer<double[]> {
    /** An array of (real, imaginary) pairs. */
    private record Spectrum(int[] shape, double[] values) {}

    private final Grid sensors;
    private final TimeAxis time;
    private final int[] shape;

    /** For each axis, the rows e^(ikx) at the two walls, then their outward derivatives. */
    private final double[][][] across;

    /** For each axis, the rows e^(ikx) at the sensors. */
    private final double[][][] along;

    private final double[][] dirichlet;
    private final double[][] neumann;

    BoundaryRecorder(PeriodicGrid space, Grid sensors, TimeAxis time) {
        this.sensors = sensors;
        this.time = time;
        int dimension = sensors.dimension();
        shape = new int[dimension];
        across = new double[dimension][][];
        along = new double[dimension][][];
        for (int a = 0; a < dimension; a++) {
            int axis = a;
            Interval range = sensors.box().axis(axis);
            shape[axis] = space.wavenumbers(axis).length;
            across[axis] = new double[][] {
                row(space, axis, range.low(), 0),
                row(space, axis, range.high(), 0),
                row(space, axis, range.low(), -1),
                row(space, axis, range.high(), 1)
            };
            along[axis] = Arrays.stream(sensors.coordinates()[axis])
                    .mapToObj(x -> row(space, axis, x, 0))
                    .toArray(double[][]::new);
        }
        dirichlet = new double[2 * dimension][];
        neumann = new double[2 * dimension][];
        Arrays.setAll(dirichlet, side -> new double[sensors.sidePoints(side) * time.samples()]);
        Arrays.setAll(neumann, side -> new double[dirichlet[side].length]);
    }

    @Override
    public void accept(double[] spectrum, int sample) {
        IntStream.range(0, 4 * shape.length).parallel().forEach(task -> {
            int normal = task / 4;
            Spectrum sum = contract(new Spectrum(shape, spectrum), normal, across[normal][task % 4]);
            for (int axis = shape.length - 1; axis >= 0; axis--) {
                if (axis != normal) {
                    sum = contract(sum, axis, along[axis]);
                }
            }
            double[] side = (task % 4 < 2 ? dirichlet : neumann)[2 * normal + task % 2];
            for (int point = 0; point < sum.values.length / 2; point++) {
                side[point * time.samples() + sample] = sum.values[2 * point];
            }
        });
    }

    CauchyData data() {
        return CauchyData.of(sensors, time, dirichlet, neumann);
    }

    /** Returns the weights that give the series at x, or its derivative in the given direction if that is not 0. */
    private static double[] row(PeriodicGrid space, int axis, double x, int direction) {
        double[] k = space.wavenumbers(axis);
        double distance = space.position(axis, x) * space.spacing(axis);
        boolean halfSpectrum = axis == space.dimension() - 1;
        double[] row = new double[2 * k.length];
        for (int i = 0; i < k.length; i++) {
            boolean nyquist = 2 * i == space.points(axis);
            double weight = nyquist ? 0 : (halfSpectrum && i > 0 ? 2.0 : 1.0) / space.points(axis);
            double cos = weight * Math.cos(k[i] * distance);
            double sin = weight * Math.sin(k[i] * distance);
            row[2 * i] = direction == 0 ? cos : -direction * k[i] * sin;
            row[2 * i + 1] = direction == 0 ? sin : direction * k[i] * cos;
        }
        return row;
    }

    private static Spectrum contract(Spectrum input, int axis, double[]... rows) {
        int n = input.shape[axis];
        int inner = 2 * Tensors.size(Arrays.copyOfRange(input.shape, axis + 1, input.shape.length));
        double[] in = input.values;
        int outer = in.length / (n * inner);
        double[] out = new double[outer * rows.length * inner];
        for (int o = 0; o < outer; o++) {
            for (int r = 0; r < rows.length; r++) {
                if (inner == 2) {
                    dot(rows[r], in, 2 * o * n, out, 2 * (o * rows.length + r));
                } else {
                    accumulate(rows[r], in, o * n * inner, inner, out, (o * rows.length + r) * inner);
                }
            }
        }
        int[] shape = input.shape.clone();
        shape[axis] = rows.length;
        return new Spectrum(shape, out);
    }

    private static void dot(double[] row, double[] in, int from, double[] out, int to) {
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < row.length; i += 2) {
            real += row[i] * in[from + i] - row[i + 1] * in[from + i + 1];
            imaginary += row[i] * in[from + i + 1] + row[i + 1] * in[from + i];
        }
        out[to] = real;
        out[to + 1] = imaginary;
    }

    private static void accumulate(double[] row, double[] in, int from, int length, double[] out, int to) {
        for (int i = 0; i < row.length / 2; i++) {
            double real = row[2 * i];
            double imaginary = row[2 * i + 1];
            int at = from + i * length;
            for (int j = 0; j < length; j += 2) {
                out[to + j] += real * in[at + j] - imaginary * in[at + j + 1];
                out[to + j + 1] += real * in[at + j + 1] + imaginary * in[at + j];
            }
        }
    }
}
