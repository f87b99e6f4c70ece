package carleman.forward.internal.sensors;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Real Fourier series for the space beside a {@link Raster}: cosines and sines along it, and cosines of the depth.
 *
 * <p>Its arrays have the axes of space. An array of the raster has time in place of the depth, so that a column along
 * the normal is one trace or, once transformed, the trace of one wave number along the plane.
 */
public final class RasterSeries {
    private final Raster raster;
    private final double[] periods;

    /** The wave number of each mode, for each axis. */
    private final double[][] wavenumbers;

    /** The columns by the square of their wave number along the plane, once they are needed. */
    private List<Map.Entry<Double, List<Integer>>> alike = List.of();

    /** Prepares series of these periods, up to these wave numbers. */
    public RasterSeries(Raster raster, double[] periods, double[] highest) {
        this.raster = raster;
        this.periods = periods.clone();
        wavenumbers = new double[periods.length][];
        for (int a = 0; a < periods.length; a++) {
            int phases = phases(a);
            double step = 2 * Math.PI / periods[a];
            wavenumbers[a] = IntStream.range(0, phases * (1 + (int) Math.min(1e7, highest[a] / step)))
                    .mapToDouble(mode -> step * Math.floorDiv(mode, phases))
                    .toArray();
        }
    }

    private int phases(int axis) {
        return axis == raster.normal() ? 1 : 2;
    }

    /** Returns the number of wave numbers along the plane. */
    public double columns() {
        return raster.alongPlane().mapToDouble(axis -> wavenumbers[axis].length).reduce(1, (a, b) -> a * b);
    }

    /** Returns the wave numbers along the normal. */
    public double[] normalWavenumbers() {
        return wavenumbers[raster.normal()];
    }

    /**
     * Returns, for each axis, the matrix from modes to values at coordinates. The modes are orthonormal over a period,
     * so the transposes, times the length of a cell, go the other way.
     */
    public Matrix[] synthesis(double[][] coordinates) {
        return IntStream.range(0, coordinates.length)
                .mapToObj(axis -> Matrix.of(coordinates[axis].length, wavenumbers[axis].length, (point, mode) -> {
                    double k = wavenumbers[axis][mode];
                    double phase = k * (coordinates[axis][point] - raster.coordinates()[axis][0]);
                    return Math.sqrt((k == 0 ? 1 : 2) / periods[axis])
                            * (mode % phases(axis) == 0 ? Math.cos(phase) : Math.sin(phase));
                }))
                .toArray(Matrix[]::new);
    }

    public static Matrix[] transposed(Matrix[] matrices) {
        return Arrays.stream(matrices).map(Matrix::transposed).toArray(Matrix[]::new);
    }

    /** Applies each matrix along its axis of an array of space. */
    public double[] inSpace(Matrix[] matrices, double[] values) {
        return apply(matrices, values, 0);
    }

    /** Applies the matrices of the plane's axes to an array of the raster. */
    public double[] inPlane(Matrix[] matrices, double[] values, int samples) {
        return apply(matrices, values, samples);
    }

    private double[] apply(Matrix[] matrices, double[] values, int samples) {
        double[] result = values;
        int inner = 1;
        for (int axis = matrices.length - 1; axis >= 0; axis--) {
            boolean isTime = samples > 0 && axis == raster.normal();
            result = isTime ? result : matrices[axis].along(result, inner);
            inner *= isTime ? samples : matrices[axis].rows();
        }
        return result;
    }

    /** Turns a column along the normal into another, given its wave number along the plane. */
    @FunctionalInterface
    public interface ColumnMap {
        double[] apply(double along, double[] column);
    }

    /** Maps each column of an array of modes to one of this length, on all threads. */
    public double[] mapColumns(double[] values, int length, ColumnMap map) {
        return mapAlike(values, length, (along, count, columns) -> {
            int given = columns.length / count;
            double[] mapped = new double[count * length];
            for (int i = 0; i < count; i++) {
                double[] column = Arrays.copyOfRange(columns, i * given, (i + 1) * given);
                System.arraycopy(map.apply(along, column), 0, mapped, i * length, length);
            }
            return mapped;
        });
    }

    /** Turns the columns of one wave number along the plane, as the rows of an array, into others. */
    @FunctionalInterface
    interface AlikeMap {
        double[] apply(double along, int count, double[] columns);
    }

    /** Maps the columns of an array of modes, handling all columns with the same wave number together. */
    double[] mapAlike(double[] values, int length, AlikeMap map) {
        int[] shape = columnShape();
        int inner = inner(shape);
        int given = values.length / Tensors.size(shape);
        double[] result = new double[Math.multiplyExact(Tensors.size(shape), length)];
        if (alike.isEmpty()) {
            alike = groupedColumns();
        }
        alike.parallelStream().forEach(group -> {
            List<Integer> columns = group.getValue();
            double[] input = new double[columns.size() * given];
            for (int i = 0; i < columns.size(); i++) {
                copy(values, start(columns.get(i), inner, given), inner, input, i * given, 1, given);
            }
            double[] output = map.apply(Math.sqrt(group.getKey()), columns.size(), input);
            for (int i = 0; i < columns.size(); i++) {
                copy(output, i * length, 1, result, start(columns.get(i), inner, length), inner, length);
            }
        });
        return result;
    }

    private int[] columnShape() {
        int[] shape = Arrays.stream(wavenumbers).mapToInt(modes -> modes.length).toArray();
        shape[raster.normal()] = 1;
        return shape;
    }

    private List<Map.Entry<Double, List<Integer>>> groupedColumns() {
        double[][] squares = new double[wavenumbers.length][];
        Arrays.setAll(
                squares,
                a -> a == raster.normal() ? new double[1] : Tensors.multiply(wavenumbers[a].clone(), wavenumbers[a]));
        double[] sums = Tensors.outer(squares, Double::sum);
        return List.copyOf(IntStream.range(0, sums.length)
                .boxed()
                .collect(Collectors.groupingBy(column -> sums[column], LinkedHashMap::new, Collectors.toList()))
                .entrySet());
    }

    /** Returns the array of the raster for the first samples of traces [sensor, time] that have {@code recorded}. */
    public double[] arrange(double[] traces, int recorded, int samples) {
        int[] shape = raster.shape();
        int inner = inner(shape);
        double[] values = new double[Math.multiplyExact(Tensors.size(shape), samples)];
        for (int i = 0; i < raster.sensors().length; i++) {
            int start = start(Tensors.flat(raster.places()[i], shape), inner, samples);
            for (int t = 0; t < samples; t++) {
                values[start + t * inner] += traces[raster.sensors()[i] * recorded + t];
            }
        }
        return values;
    }

    /** Writes an array of the raster into the traces of its sensors: the transpose of {@link #arrange}. */
    void distribute(double[] values, double[] traces, int recorded) {
        int[] shape = raster.shape();
        int inner = inner(shape);
        int samples = values.length / Tensors.size(shape);
        for (int i = 0; i < raster.sensors().length; i++) {
            int start = start(Tensors.flat(raster.places()[i], shape), inner, samples);
            copy(values, start, inner, traces, raster.sensors()[i] * recorded, 1, samples);
        }
    }

    private int inner(int[] shape) {
        return Tensors.size(Arrays.copyOfRange(shape, raster.normal() + 1, shape.length));
    }

    private static int start(int column, int inner, int length) {
        return column / inner * length * inner + column % inner;
    }

    private static void copy(double[] from, int fromAt, int fromStep, double[] to, int toAt, int toStep, int count) {
        for (int i = 0; i < count; i++) {
            to[toAt + i * toStep] = from[fromAt + i * fromStep];
        }
    }
}
