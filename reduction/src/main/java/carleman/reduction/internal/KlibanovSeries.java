package carleman.reduction.internal;

import carleman.forward.Measurement;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Spline;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The data and the solution of a reduced system as series in the Klibanov basis itself, instead of in its rotated {@link
 * TimeModes}, with the errors of truncating those series.
 */
public record KlibanovSeries(TimeModes modes, Measurement data, Scaling scaling) {
    /**
     * The expansion of some traces.
     *
     * @param coefficients [trace, n]
     * @param truncationErrors for N = 1, 2, …, the relative L² error of the first N terms in the window
     */
    public record Expansion(Matrix coefficients, double[] truncationErrors) {}

    /** The basis is tabulated at this many times for each function, so that a plot of it looks smooth. */
    private static final int TIMES_PER_FUNCTION = 8;

    /** Returns evenly spaced scaled times that span the window. */
    public double[] times() {
        int steps = TIMES_PER_FUNCTION * modes.basis().size();
        return IntStream.rangeClosed(0, steps)
                .mapToDouble(i -> modes.basis().duration() * i / steps)
                .toArray();
    }

    /** Returns Ψₙ at the {@link #times}, as [n, time]. */
    public Matrix basis() {
        return at(0, times());
    }

    private Matrix at(int order, double... times) {
        return Matrix.ofRows(modes.basis().derivative(order, times));
    }

    /** Returns S, whose entry (m, n) is ∫ Ψₙ'' Ψₘ. */
    public Matrix secondDerivative() {
        return weighted(modes.rule()).timesTransposed(at(2, modes.rule().nodes()));
    }

    /** Returns S̃ = S + Ψ(0) Ψ'(0)ᵀ, which uses w_t(0) = 0. */
    public Matrix secondDerivativeAtRest() {
        Matrix matrix = secondDerivative();
        Tensors.add(1, at(0, 0).timesTransposed(at(1, 0)).values(), matrix.values());
        return matrix;
    }

    private Matrix weighted(Quadrature rule) {
        Matrix psi = at(0, rule.nodes());
        return Matrix.of(psi.rows(), psi.columns(), (n, q) -> rule.weights()[q] * psi.get(n, q));
    }

    public Expansion dirichlet() {
        return expand(Frames.pressure(data), 1);
    }

    /** Returns the expansion of the derivative by the scaled normal. */
    public Expansion neumann() {
        return expand(Frames.neumann(data), scaling.length());
    }

    private Expansion expand(List<double[]> arrays, double unit) {
        int samples = data.time().samples();
        int size = modes.basis().size();
        Quadrature rule = Quadrature.gauss(
                Math.max(2 * samples, modes.rule().size()), 0, modes.basis().duration());
        double[] traces = arrays.stream()
                .flatMapToDouble(Arrays::stream)
                .map(value -> unit * value)
                .toArray();
        Matrix values = new Matrix(traces.length / samples, samples, traces)
                .timesTransposed(new Spline(samples)
                        .at(Tensors.scaled(scaling.time() / data.time().step(), rule.nodes())));
        Matrix coefficients = values.timesTransposed(weighted(rule));
        // The error is summed from the remainder backward. Subtracting from the whole norm would lose half its digits.
        double[] remainder = Tensors.sum(
                values.values(), -1, coefficients.times(at(0, rule.nodes())).values());
        double[] squares = new double[size + 1];
        for (int i = 0; i < remainder.length; i++) {
            squares[size] += rule.weights()[i % rule.size()] * remainder[i] * remainder[i];
        }
        for (int n = size - 1; n >= 0; n--) {
            squares[n] = squares[n + 1];
            for (int trace = 0; trace < coefficients.rows(); trace++) {
                squares[n] += Math.pow(coefficients.get(trace, n), 2);
            }
        }
        return new Expansion(
                coefficients,
                Arrays.stream(squares, 1, size + 1)
                        .map(square -> Math.sqrt(square / (squares[0] + Double.MIN_NORMAL)))
                        .toArray());
    }

    /**
     * Returns each wₙ on a grid. The image p leaves out the spatial modes that the basis does not resolve, so the same
     * part is removed from W along Ψ(0). Then Σ wₙ Ψₙ(0) is exactly p.
     */
    public List<double[]> components(ReducedSystem system, double[] w, double[] p, double[][] coordinates) {
        Matrix toModes = modes.rotation().transposed();
        double[] start = at(0, 0).values();
        List<double[]> components = IntStream.range(0, start.length)
                .mapToObj(n -> Arrays.copyOfRange(toModes.values(), n * toModes.columns(), (n + 1) * toModes.columns()))
                .map(factors -> new Matrix(1, factors.length, factors).along(w, 1))
                .map(combination -> system.unfilteredField(combination).sample(coordinates))
                .toList();
        double[] removed = Tensors.scaled(-1, p);
        IntStream.range(0, start.length).forEach(n -> Tensors.add(start[n], components.get(n), removed));
        IntStream.range(0, start.length)
                .forEach(n -> Tensors.add(-start[n] / Tensors.sumOfSquares(start), removed, components.get(n)));
        return components;
    }

    /** Returns, for N = 1, 2, …, the relative L² distance from p of the first N terms of Σ wₙ Ψₙ(0). */
    public double[] partialSumErrors(List<double[]> components, double[] p) {
        double[] start = at(0, 0).values();
        double[] rest = p.clone();
        double[] errors = new double[start.length];
        for (int n = 0; n < errors.length; n++) {
            Tensors.add(-start[n], components.get(n), rest);
            errors[n] = Tensors.norm(rest) / (Tensors.norm(p) + Double.MIN_NORMAL);
        }
        return errors;
    }
}
