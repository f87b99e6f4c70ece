package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileErrors;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The sensors of a k-Wave run, as points of its grid. Index i, from 0, lies at (i − ⌊N/2⌋) dx.
 *
 * @param indices the flat index of each sensor, x fastest, in the order of the traces
 * @param cuboids the number of cuboids that the sensors fill, or 0 for a binary mask
 */
public record KWaveMask(Grid grid, int[] indices, int cuboids) {
    public static Grid grid(int[] counts, double[] spacing) {
        return Grid.of(
                new Box(IntStream.range(0, counts.length)
                        .mapToObj(a -> new Interval(
                                -(counts[a] >> 1) * spacing[a], (counts[a] - 1 - (counts[a] >> 1)) * spacing[a]))
                        .toList()),
                counts);
    }

    /** Returns whether an array holds nothing but 0 and 1. */
    public static boolean isBinary(NdArray mask) {
        return mask.rank() > 1
                && mask.rank() <= 3
                && Arrays.stream(mask.values()).allMatch(v -> v == 0 || v == 1);
    }

    /** Returns whether an array has four or six whole numbers for each cuboid, as a column. */
    public static boolean isCorners(NdArray mask) {
        return mask.rank() >= 1
                && mask.rank() <= 2
                && (mask.shape()[0] == 4 || mask.shape()[0] == 6)
                && Arrays.stream(mask.values()).allMatch(v -> v == Math.rint(v));
    }

    /** Reads a binary mask [x, y] or [x, y, z]. */
    public static KWaveMask ofBinary(NdArray mask, double[] spacing) {
        double[] values = mask.transposed().values();
        int[] indices =
                IntStream.range(0, values.length).filter(i -> values[i] != 0).toArray();
        if (indices.length == 0) {
            throw new IllegalArgumentException("the mask is zero throughout. Check that the right array was read.");
        }
        return new KWaveMask(grid(mask.shape(), spacing), indices, 0);
    }

    /** Returns the same points in C order, in which x runs slowest. */
    public KWaveMask inCOrder() {
        int[] shape = grid.shape();
        return new KWaveMask(
                grid,
                Arrays.stream(indices)
                        .boxed()
                        .sorted(Comparator.comparingInt(index -> Tensors.flat(xFastest(index, shape), shape)))
                        .mapToInt(Integer::intValue)
                        .toArray(),
                cuboids);
    }

    /** Reads cuboids, each a column of its least and its greatest indices, counted from 1. */
    public static KWaveMask ofCorners(Grid grid, NdArray columns) {
        double[][] cuboids = columns.rank() == 1
                ? new double[][] {columns.values()}
                : columns.transposed().rows();
        IntStream.Builder indices = IntStream.builder();
        double total = 0;
        for (double[] corners : cuboids) {
            int half = corners.length / 2;
            int[] extents = IntStream.range(0, grid.dimension())
                    .map(a -> (int) (corners[half + a] - corners[a] + 1))
                    .toArray();
            if (IntStream.range(0, extents.length)
                    .anyMatch(a -> corners[a] < 1 || extents[a] < 1 || corners[half + a] > grid.points(a))) {
                throw new IllegalArgumentException(
                        "the cuboid " + Arrays.toString(corners) + " does not lie on a grid of " + grid.counts()
                                + " points. Its corners count from 1, the lesser first.");
            }
            total += Arrays.stream(extents).asDoubleStream().reduce(1, (a, b) -> a * b);
            Memory.require("Placing the sensors of the cuboids", 40, total, "Use fewer");
            for (int i = 0; i < Tensors.size(extents); i++) {
                int[] within = xFastest(i, extents);
                int flat = 0;
                for (int a = extents.length - 1; a >= 0; a--) {
                    flat = flat * grid.points(a) + (int) corners[a] - 1 + within[a];
                }
                indices.add(flat);
            }
        }
        return new KWaveMask(grid, indices.build().toArray(), cuboids.length);
    }

    private static int[] xFastest(int flat, int[] shape) {
        return NdArray.reversed(Tensors.indices(flat, NdArray.reversed(shape)));
    }

    /** Returns the index of each sensor along an axis. */
    IntStream along(int axis) {
        return Arrays.stream(indices).map(index -> xFastest(index, grid.shape())[axis]);
    }

    public double[][] positions() {
        double[][] coordinates = grid.coordinates();
        return Arrays.stream(indices)
                .mapToObj(index -> xFastest(index, grid.shape()))
                .map(at -> IntStream.range(0, at.length)
                        .mapToDouble(a -> coordinates[a][at[a]])
                        .toArray())
                .toArray(double[][]::new);
    }

    /**
     * Returns the traces of cuboids as [time, sensor], if MATLAB holds them as k-Wave returns them: sensor_data.p then
     * stands for sensor_data(1).p, sensor_data(2).p and so on, each [x, y, (z,) time].
     */
    static Optional<StoredArray> ofMatlab(ArrayFile file, String name, int cuboids) {
        String pattern = name.replaceFirst("[./](\\w+)$", "(#)/$1");
        if (cuboids > 1
                && !pattern.equals(name)
                && file.arrays().containsKey(pattern.replace("#", "1").replace('.', '/'))) {
            return Optional.of(joined(
                    name,
                    IntStream.rangeClosed(1, cuboids)
                            .mapToObj(
                                    i -> file.get(pattern.replace("#", "" + i)).transposed())
                            .toList()));
        }
        return cuboids == 1
                        && file.format().startsWith("MATLAB")
                        && file.get(name).shape().length > 2
                ? Optional.of(joined(name, List.of(file.get(name).transposed())))
                : Optional.empty();
    }

    /** Returns the traces of cuboids, each [time, (z,) y, x], as one array [time, sensor]. */
    static StoredArray joined(String name, List<StoredArray> parts) {
        StoredArray first = parts.get(0);
        int samples = first.shape()[0];
        if (parts.stream().anyMatch(part -> part.shape()[0] != samples || part.size() == 0)) {
            throw FileErrors.refuse(first.file(), name, "holds records of different lengths for the cuboids");
        }
        int count = Math.toIntExact(
                parts.stream().mapToLong(part -> (long) (part.size() / samples)).sum());
        return new StoredArray(
                first.file(),
                name,
                new int[] {samples, count},
                first.type(),
                (offset, extent) -> NdArray.stack(
                                parts.stream()
                                        .map(part -> new NdArray(
                                                        new int[] {samples, (int) (part.size() / samples)},
                                                        part.read().values())
                                                .transposed()
                                                .values())
                                        .toArray(double[][]::new),
                                count,
                                samples)
                        .transposed()
                        .slice(offset, extent));
    }
}
