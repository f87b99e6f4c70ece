package carleman.reduction.internal;

import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.Nonlinearity.Argument;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.spectral.Forcing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Builds 𝒢, the terms of the reduced system that Φ evaluates at the previous iterate: G, its memory, and B/A. */
public final class NonlinearTerms {
    /**
     * The medium at the nodes of a discretisation.
     *
     * @param positions [axis][node], in the data's units
     * @param inverseSpeedSquared the scaled 1/c², or nothing where that is 1 throughout
     * @param steepening β/ρc²
     */
    public record Nodes(double[][] positions, double[] inverseSpeedSquared, double[] steepening) {}

    /** The amplitude at which the slope of G is taken. */
    private static final double FAINT = 1e-6;

    /** A steeper slope, which would stop all resolved waves, comes from a jump or a root at w = 0 and is ignored. */
    private static final double LARGEST_SHIFT = 1e3;

    private NonlinearTerms() {}

    public static Forcing of(Medium medium, Scaling scaling, TimeModes modes, Nodes nodes, PhiSettings settings) {
        Nonlinearity g = medium.nonlinearity();
        List<Forcing> terms = new ArrayList<>();
        if (!g.equals(Nonlinearity.NONE)) {
            terms.add(new WaveForcing(g, settings.cutoff(), settings.clip(), scaling, modes, nodes));
        }
        if (g.memory().isPresent()) {
            DoubleUnaryOperator kernel = g.memory().get();
            Matrix convolution =
                    modes.convolution(t -> Math.pow(scaling.time(), 3) * kernel.applyAsDouble(t * scaling.time()));
            if (!Double.isFinite(Tensors.maxAbs(convolution.values()))) {
                throw new IllegalArgumentException(
                        "the memory kernel has no finite value at some time of the record. Correct medium.memory.");
            }
            terms.add(new MemoryForcing(convolution, nodes.inverseSpeedSquared));
        }
        if (medium.bOverA().isPresent()) {
            terms.add(new WesterveltForcing(
                    medium.isUniform()
                            ? nodes.steepening
                            : Tensors.multiply(nodes.steepening.clone(), nodes.inverseSpeedSquared),
                    modes));
        }
        return terms.stream().reduce(Forcing::plus).orElse(Forcing.NONE);
    }

    /**
     * Returns the scaled m for which G is about −m w for a faint wave, or 0 if G depends on the position or the time. That
     * term only shifts each μ, so the linear operator can take it, as it takes S.
     */
    static double shift(Nonlinearity g, Scaling scaling) {
        List<Argument> arguments = g.arguments();
        if (!Collections.disjoint(arguments, List.of(Argument.X, Argument.Y, Argument.Z, Argument.T))) {
            return 0;
        }
        double[] values = new double[2];
        g.kernel()
                .evaluate(
                        arguments.stream()
                                .map(a -> a == Argument.W ? new double[] {-FAINT, FAINT} : new double[2])
                                .toArray(double[][]::new),
                        2,
                        values);
        double shift = (values[0] - values[1]) / (2 * FAINT) * scaling.time() * scaling.time();
        return Math.abs(shift) <= LARGEST_SHIFT ? shift : 0;
    }

    /** The term ∫ K(t − s) w(s) ds / c², which is one matrix on the components. */
    private record MemoryForcing(Matrix convolution, double[] inverseSpeedSquared) implements Forcing {

        @Override
        public void evaluate(double[] values, double[][] slopes, double[] result) {
            convolution.along(values, 1, result, false);
            for (int node = 0; node < inverseSpeedSquared.length; node++) {
                Tensors.scale(result, node * convolution.rows(), convolution.rows(), inverseSpeedSquared[node]);
            }
        }
    }
}
