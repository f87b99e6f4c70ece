package carleman.app;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.KlibanovSeries;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.Scaling;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The intermediate results of the Carleman method on one frame, as named arrays. Times are scaled, and components
 * belong to the functions Ψₙ of the {@link KlibanovBasis} itself. The manual's page on results lists the arrays.
 */
public final class Internals {
    private record Array(int[] shape, double[] values) {}

    private final Map<String, Array> arrays = new LinkedHashMap<>();

    Internals(Pipeline.Solution solution, Grid pixels) {
        ReducedSystem system = solution.system();
        KlibanovBasis basis = system.modes().basis();
        ResolutionPlan plan = solution.boundary().plan();
        Scaling scaling =
                Scaling.of(plan.observation().box(), plan.observation().medium());
        KlibanovSeries series =
                new KlibanovSeries(system.modes(), solution.boundary().data(), scaling);
        put("time_unit", scaling.time());
        put("length_unit", scaling.length());
        put("t", series.times());
        put("basis", series.basis());
        put("S", series.secondDerivative());
        put("S_tilde", series.secondDerivativeAtRest());
        put(
                "points",
                Matrix.ofRows(SensorLayout.positions(
                        solution.boundary().data().pressure().sensors())));
        put("dirichlet", series.dirichlet());
        put("neumann", series.neumann());

        double[][] at = pixels.coordinates();
        CarlemanContraction.FixedPoint w = solution.fixedPoint();
        Memory.require(
                "The coefficients W on the pixels",
                3.0 * (basis.size() + w.combinations().size()),
                (double) pixels.size(),
                "Use fewer pixels");
        double[] p = solution.candidate().pressure().sample(at);
        List<double[]> components = series.components(system, w.values().get(), p, at);
        put("truncation_p", series.partialSumErrors(components, p));
        putImages("W", components, pixels);
        solution.boundary().known().ifPresent(known -> arrays.put("p_known", image(known.sample(at), pixels)));
        arrays.put("p", image(solution.boundary().pressure(solution.candidate()).sample(at), pixels));
        putImages(
                "p_iterations",
                w.combinations().stream()
                        .map(sums -> system.field(sums).sample(at))
                        .toList(),
                pixels);
        put(
                "changes",
                w.convergence().changes().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray());
    }

    private void put(String name, double value) {
        arrays.put(name, new Array(new int[0], new double[] {value}));
    }

    private void put(String name, double[] values) {
        arrays.put(name, new Array(new int[] {values.length}, values));
    }

    private void put(String name, Matrix matrix) {
        arrays.put(name, new Array(new int[] {matrix.rows(), matrix.columns()}, matrix.values()));
    }

    private void put(String name, KlibanovSeries.Expansion expansion) {
        put(name, expansion.coefficients());
        put("truncation_" + name, expansion.truncationErrors());
    }

    private void putImages(String name, List<double[]> images, Grid pixels) {
        List<Array> parts = images.stream().map(values -> image(values, pixels)).toList();
        arrays.put(
                name,
                new Array(
                        IntStream.concat(IntStream.of(parts.size()), Arrays.stream(reversed(pixels.shape())))
                                .toArray(),
                        parts.stream()
                                .flatMapToDouble(part -> Arrays.stream(part.values))
                                .toArray()));
    }

    /** Reverses the axes of an image, so that x is the fastest. */
    private static Array image(double[] values, Grid pixels) {
        int[] shape = reversed(pixels.shape());
        int[] given = pixels.shape();
        double[] result = new double[values.length];
        Arrays.parallelSetAll(result, i -> values[Tensors.flat(reversed(Tensors.indices(i, shape)), given)]);
        return new Array(shape, result);
    }

    private static int[] reversed(int[] values) {
        int[] result = new int[values.length];
        Arrays.setAll(result, i -> values[values.length - 1 - i]);
        return result;
    }

    /** Multiplies the arrays that are proportional to the data. */
    Internals scaledBy(double factor) {
        Stream.of("dirichlet", "neumann", "W", "p", "p_known", "p_iterations")
                .filter(arrays::containsKey)
                .map(this::values)
                .forEach(values -> Tensors.scale(values, 0, values.length, factor));
        return this;
    }

    /** Returns the names of the arrays. */
    public List<String> names() {
        return List.copyOf(arrays.keySet());
    }

    /** Returns the extents of an array. Images are indexed [y, x] or [z, y, x], as in the files of a run. */
    public int[] shape(String name) {
        return array(name).shape.clone();
    }

    /** Returns the values of an array, with the last axis fastest: the array itself, not a copy. */
    public double[] values(String name) {
        return array(name).values;
    }

    private Array array(String name) {
        Array array = arrays.get(name);
        if (array == null) {
            throw new IllegalArgumentException("there is no array " + name + ". Choose one of " + names() + ".");
        }
        return array;
    }
}
