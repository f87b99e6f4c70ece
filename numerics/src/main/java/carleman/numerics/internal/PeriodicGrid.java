package carleman.numerics.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A uniform periodic grid, the last axis fastest, with the wavenumbers of its {@link Fourier} spectra. */
public final class PeriodicGrid {
    private final double[] origin;
    private final double[] spacing;
    private final int[] shape;
    private final Fourier fourier;

    public PeriodicGrid(double[] origin, double[] spacing, int[] shape) {
        this.origin = origin.clone();
        this.spacing = spacing.clone();
        this.shape = shape.clone();
        this.fourier = new Fourier(shape);
    }

    /**
     * Returns the first coordinate of an axis that is about centred on {@code middle} and has a node on {@code anchor}.
     */
    public static double origin(double anchor, double middle, int points, double spacing) {
        return anchor - Math.floor((anchor - (middle - points * spacing / 2)) / spacing) * spacing;
    }

    public Fourier fourier() {
        return fourier;
    }

    public int dimension() {
        return shape.length;
    }

    public int size() {
        return fourier.size();
    }

    public int[] shape() {
        return shape.clone();
    }

    public int points(int axis) {
        return shape[axis];
    }

    public double spacing(int axis) {
        return spacing[axis];
    }

    public double smallestSpacing() {
        return Arrays.stream(spacing).min().orElseThrow();
    }

    /** Returns a coordinate measured in cells from the first node. */
    public double position(int axis, double coordinate) {
        return (coordinate - origin[axis]) / spacing[axis];
    }

    /** Returns the coordinates of the nodes along each axis. */
    public double[][] coordinates() {
        double[][] coordinates = new double[shape.length][];
        for (int a = 0; a < shape.length; a++) {
            int axis = a;
            coordinates[a] = new double[shape[a]];
            Arrays.setAll(coordinates[a], i -> origin[axis] + i * spacing[axis]);
        }
        return coordinates;
    }

    /** Returns the wavenumbers that a spectrum holds along an axis: half as many on the last one. */
    public double[] wavenumbers(int axis) {
        int n = shape[axis];
        double[] k = new double[axis == shape.length - 1 ? n / 2 : n];
        Arrays.setAll(k, i -> 2 * Math.PI * (2 * i < n ? i : i - n) / (n * spacing[axis]));
        return k;
    }

    /** Tabulates a function of |k|, once for each complex entry of a spectrum. */
    public double[] symbol(DoubleUnaryOperator function) {
        double[][] squares = new double[shape.length][];
        Arrays.setAll(
                squares, a -> Arrays.stream(wavenumbers(a)).map(k -> k * k).toArray());
        double[] table = Tensors.outer(squares, Double::sum);
        Arrays.parallelSetAll(table, i -> function.applyAsDouble(Math.sqrt(table[i])));
        return table;
    }

    /** Sets {@code result} to a spectrum times a {@link #symbol}. The two may be the same array. */
    public static void multiply(double[] symbol, double[] spectrum, double[] result) {
        for (int i = 0; i < symbol.length; i++) {
            result[2 * i] = symbol[i] * spectrum[2 * i];
            result[2 * i + 1] = symbol[i] * spectrum[2 * i + 1];
        }
    }

    /** Sets {@code result} to the spectrum of the derivative along an axis. */
    public void differentiate(int axis, double[] spectrum, double[] result) {
        double[] k = wavenumbers(axis);
        int inner = axis == shape.length - 1 ? 2 : Tensors.size(Arrays.copyOfRange(shape, axis + 1, shape.length));
        for (int at = 0; at < spectrum.length; ) {
            for (int i = 0; i < k.length; i++) {
                double factor = 2 * i == shape[axis] ? 0 : k[i];
                for (int end = at + inner; at < end; at += 2) {
                    result[at] = -factor * spectrum[at + 1];
                    result[at + 1] = factor * spectrum[at];
                }
            }
        }
    }
}
