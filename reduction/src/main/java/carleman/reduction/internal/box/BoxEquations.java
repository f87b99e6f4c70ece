package carleman.reduction.internal.box;

import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.internal.PowerLaw;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.NonlinearTerms;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.TimeModes;
import carleman.solver.internal.spectral.Forcing;
import carleman.solver.internal.spectral.Functional;
import carleman.solver.internal.spectral.LowerOrderTerms;
import carleman.solver.internal.spectral.SpectralBox;
import carleman.solver.internal.spectral.SystemData;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The elliptic system for the coefficients W = (w_1, …, w_N) of a wave in the Klibanov basis, in scaled coordinates:
 *
 * <pre>
 * ΔW − S̃W/c² − ∇ln ρ·∇W − (2α₀/c) D S̃W + (β/ρc⁴) S̃[w²] + 𝒢(W)/c² = 0,   W = f and ∂νW = g on the boundary.
 * </pre>
 *
 * <p>D stands for (∂ₜ^(y−1) − ω₀^(y−1) sin(πy/2)) / cos(πy/2), of the {@link PowerLaw}. All linear terms are part of
 * the functional, because the norm of S̃ is so large that lagging it with 𝒢 makes the iteration diverge at once.
 *
 * @param data f and g, in modes
 */
public record BoxEquations(Medium medium, Scaling scaling, SpectralBox box, TimeModes modes, SystemData data) {
    /**
     * Returns the functional that Φ minimises. {@code weight} holds the weight at the nodes, or is empty for a flat
     * weight.
     */
    public Functional functional(double[] weight, double rho, double epsilon) {
        PowerLaw law = PaddedDomain.law(medium);
        double[] loss = loss(law);
        DoubleUnaryOperator lossShift = mu -> {
            double omega = Math.sqrt(Math.min(mu, modes.limit()));
            return omega
                    * law.excess(omega / scaling.time()).abs()
                    * Math.pow(scaling.time(), law.power())
                    / law.nepers();
        };
        LowerOrderTerms terms = new LowerOrderTerms(
                inverseSpeedSquared(), loss, loss.length == 0 ? Matrix.zero(0, 0) : memory(law), lossShift, drift());
        return new Functional(box, modes.coupling(), terms, weight, rho, epsilon);
    }

    /** Returns the terms that Φ evaluates at the previous iterate. */
    public Forcing forcing(PhiSettings settings) {
        double[][] nodes = scaling.toPhysical(box.nodes());
        double[][] positions = new double[nodes.length][];
        Arrays.setAll(positions, axis -> Tensors.sample(nodes, point -> point[axis], false));
        return NonlinearTerms.of(
                medium,
                scaling,
                modes,
                new NonlinearTerms.Nodes(positions, inverseSpeedSquared(), atNodes(medium.steepening())),
                settings);
    }

    /** Returns the scaled 1/c² at the nodes, or nothing where that is 1 throughout. */
    private double[] inverseSpeedSquared() {
        return medium.isUniform()
                ? new double[0]
                : Arrays.stream(atNodes(medium.soundSpeed()))
                        .map(c -> Math.pow(scaling.speed() / c, 2))
                        .toArray();
    }

    /** Returns the scaled 2α₀/c at the nodes, or nothing. */
    private double[] loss(PowerLaw law) {
        if (!medium.absorption().isPresent()) {
            return new double[0];
        }
        double unit = 2 * law.nepers() * scaling.length() / Math.pow(scaling.time(), law.power()) * scaling.speed();
        return Tensors.multiply(
                atNodes(medium.absorption().coefficient()),
                Arrays.stream(atNodes(medium.soundSpeed())).map(c -> unit / c).toArray());
    }

    /** Returns −D S̃. */
    private Matrix memory(PowerLaw law) {
        Matrix derivative = modes.fractionalDerivative(law.power() - 1);
        double reference = law.referenceTerm(scaling.time());
        double cosine = Math.cos(Math.PI * law.power() / 2);
        return modes.damped(Matrix.of(
                        derivative.rows(),
                        derivative.rows(),
                        (m, n) -> (derivative.get(m, n) - (m == n ? reference : 0)) / cosine)
                .times(modes.minusSecondDerivative()));
    }

    /** Returns −∇ln ρ, or nothing. It is the difference across each node's cell, so that a jump counts in full. */
    private List<double[]> drift() {
        return IntStream.range(0, medium.density().isUniform() ? 0 : box.dimension())
                .mapToObj(axis -> {
                    double[] edges = box.axis(axis).edges();
                    double[][] points = box.nodes();
                    points[axis] = edges;
                    double[] logs = Arrays.stream(medium.density().sample(scaling.toPhysical(points)))
                            .map(Math::log)
                            .toArray();
                    return Matrix.of(
                                    edges.length - 1,
                                    edges.length,
                                    (i, j) -> (j == i ? 1 : j == i + 1 ? -1 : 0) / (edges[i + 1] - edges[i]))
                            .along(logs, box.stride(axis) / box.components());
                })
                .toList();
    }

    private double[] atNodes(ScalarField field) {
        return field.sample(scaling.toPhysical(box.nodes()));
    }
}
