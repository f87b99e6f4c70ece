package carleman.reduction.internal;

import java.util.ArrayList;
import carleman.solver.internal.spectral.Forcing;
import java.util.List;
import carleman.numerics.internal.Matrix;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.numerics.internal.Tensors;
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

    private NonlinearTerms() {}

    public static Forcing of(Medium medium, Scaling scaling, TimeModes modes, Nodes nodes, PhiSettings settings) {
        Nonlinearity g = medium.nonlinearity();
        List<Forcing> terms = new ArrayList<>();
        if (!g.equals(Nonlinearity.NONE)) {
            terms.add(new WaveForcing(g, settings.cutoff(), settings.clip(), scaling, modes, nodes));
        }
        g.memory().ifPresent(kernel -> terms.add(new MemoryForcing(
                modes.convolution(t -> Math.pow(scaling.time(), 3) * kernel.applyAsDouble(t * scaling.time())),
                nodes.inverseSpeedSquared)));
        if (medium.bOverA().isPresent()) {
            terms.add(new WesterveltForcing(
                    medium.isUniform()
                            ? nodes.steepening
                            : Tensors.multiply(nodes.steepening.clone(), nodes.inverseSpeedSquared),
                    modes));
        }
        return terms.stream().reduce(Forcing::plus).orElse(Forcing.NONE);
    }

    /** The term ∫ K(t − s) w(s) ds / c², which is one matrix on the components. */
    private record MemoryForcing(Matrix convolution, double[] inverseSpeedSquared) implements Forcing {
        @Override
        public boolean usesValues() {
            return true;
        }

        @Override
        public boolean usesSlope(int axis) {
            return false;
        }

        @Override
        public void evaluate(double[] values, double[][] slopes, double[] result) {
            convolution.along(values, 1, result, false);
            for (int node = 0; node < inverseSpeedSquared.length; node++) {
                Tensors.scale(result, node * convolution.rows(), convolution.rows(), inverseSpeedSquared[node]);
            }
        }
    }
}
