package carleman.solver.internal.direct;

import carleman.numerics.internal.Cholesky;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.direct.ModeGrid.Line;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Minimises, without iterating,
 *
 * <pre>‖ΔW + (diag(ω²) − l bᵀ) W + 𝒢‖² + ρ ‖∂νW − g‖² + ρ stiffness² ‖W − f‖² + ε ‖amplitudes‖²_H¹</pre>
 *
 * under a weight that is a product of one factor for each axis and one for the components. Conjugate gradients cannot
 * take a steep weight, but the Neumann data are few equations. Each spatial mode follows from its residual and its
 * amplitude, by its {@link ModeResponse}. What remains is generalised least squares for the amplitudes on the Neumann
 * equations, whose {@link FluxCovariance} is factored once.
 *
 * <p>Arrays are [mode, component] or [boundary value, component], in the order of {@link ModeGrid}. Threads may share
 * an instance.
 */
public final class DirectMinimiser {
    /**
     * A minimiser.
     *
     * @param dirichlet its boundary values, which differ from f unless the stiffness is infinite
     */
    public record Solution(double[] modes, double[] dirichlet) {}

    /** Some outputs of the minimiser as linear maps of the Dirichlet and of the Neumann data, [output, component]. */
    public record Response(Matrix ofDirichlet, Matrix ofNeumann) {}

    /** This fraction is added to the diagonal of the amplitudes' equations, so that rounding leaves them definite. */
    private static final double ROUNDING = 1e-12;

    private final Kernels kernels = Kernels.FASTEST;
    private final ModeGrid grid;
    private final ComponentSpace space;
    private final int size;
    private final List<ModeResponse> responses;
    private final FluxCovariance covariance;
    private final Cholesky whitening;

    /** The modes whose amplitudes are unknowns. */
    private final int[] free;

    /** The whitened flux of each of them, [mode, equation]. */
    private final Matrix design;

    private final Cholesky normalEquations;

    /** @throws ArithmeticException if the weight is too steep for double precision */
    public DirectMinimiser(List<ModalAxis> axes, ComponentSpace space, double rho, double epsilon) {
        this(FluxCovariance.of(axes, space, rho), FluxCovariance::lines, epsilon);
    }

    private DirectMinimiser(FluxCovariance covariance, Function<FluxCovariance, List<ModeLine>> lines, double epsilon) {
        this.covariance = covariance;
        space = covariance.space();
        grid = covariance.grid();
        responses = covariance.responses();
        size = space.size();
        double[] mu = grid.eigenvalues();
        whitening = covariance.factor(lines.apply(covariance));
        free = IntStream.range(0, mu.length)
                .filter(k -> mu[k] <= space.resolved())
                .toArray();
        design = whitening.forward(fluxOfAmplitudes()).transposed();
        Matrix normal = Matrix.zero(free.length, free.length);
        if (free.length > 0) {
            normal = design.timesTransposed(design);
        }
        for (int i = 0; i < free.length; i++) {
            normal.values()[i * (free.length + 1)] += ROUNDING * normal.get(i, i) + epsilon * (1 + mu[free[i]]);
        }
        normalEquations = Cholesky.of(normal);
    }

    /** Returns how many doubles a minimiser holds, for this many equations and modes. */
    public static double storage(double equations, double modes) {
        return equations * (equations + modes) + modes * modes;
    }

    private Matrix fluxOfAmplitudes() {
        Matrix flux = Matrix.zero(grid.lines().size() * size, free.length);
        for (int e = 0; e < grid.lines().size(); e++) {
            Line line = grid.lines().get(e);
            for (int i = 0; i < line.modes().length; i++) {
                int column = Arrays.binarySearch(free, line.modes()[i]);
                double[] v =
                        column < 0 ? new double[0] : responses.get(free[column]).apply(new double[size], 1);
                for (int j = 0; j < v.length; j++) {
                    flux.values()[(e * size + j) * free.length + column] =
                            grid.axis(line).flux()[i] * v[j];
                }
            }
        }
        return flux;
    }

    /** Returns the minimiser for the modes of 𝒢, the Dirichlet data f and the Neumann data g. */
    public Solution solve(double[] forcing, double[] f, double[] g) {
        // The wave without residuals or amplitudes leaves a misfit, which the amplitudes explain as far as they can.
        double[] sides = Tensors.scaled(-1, forcing);
        scatter(-1, ModalAxis::lift, f, sides);
        double[] amplitudes = new double[responses.size()];
        double[] misfit = whitening.forward(Tensors.sum(g, -1, flux(respond(sides, amplitudes), f)));
        double[] found = new double[free.length];
        Arrays.setAll(found, i -> kernels.dot(misfit.length, design.values(), i * misfit.length, misfit, 0));
        normalEquations.backward(normalEquations.forward(found));
        for (int i = 0; i < free.length; i++) {
            amplitudes[free[i]] = found[i];
            kernels.add(misfit.length, -found[i], design.values(), i * misfit.length, misfit, 0);
        }

        // The rest is shared among the residuals in proportion to their covariances.
        double[] multipliers = whitening.backward(misfit);
        double[] pulls = new double[forcing.length];
        scatter(1, ModalAxis::flux, multipliers, pulls);
        for (int k = 0; k < responses.size(); k++) {
            System.arraycopy(responses.get(k).transposed(row(pulls, k)), 0, pulls, k * size, size);
        }
        double[] change = space.spread(gather(-1, ModalAxis::lift, pulls, multipliers));
        for (int e = 0; e < grid.lines().size(); e++) {
            Tensors.scale(
                    change,
                    e * size,
                    size,
                    covariance.dirichletVariance(grid.axis(grid.lines().get(e))));
        }
        Tensors.add(1, grid.spread(space.spread(pulls)), sides);
        scatter(-1, ModalAxis::lift, change, sides);
        return new Solution(respond(sides, amplitudes), Tensors.sum(f, 1, change));
    }

    /**
     * Returns the transpose of {@link #solve} for 𝒢 = 0, on one axis under a flat weight. The outputs are ψᵀc of each
     * mode whose amplitude is an unknown, and then some combinations of the components of ∂νW − g.
     *
     * @param ofMisfit those combinations, [output, component]
     */
    public static Response response(ModalAxis axis, DirectFunctional functional, Matrix ofMisfit) {
        FluxCovariance covariance = FluxCovariance.of(List.of(axis), functional.space(), functional.rho());
        List<ModeLine> lines = covariance.lines();
        return new DirectMinimiser(covariance, any -> lines, functional.epsilon())
                .response(axis, lines.get(0), ofMisfit);
    }

    private Response response(ModalAxis axis, ModeLine line, Matrix ofMisfit) {
        int outputs = free.length + ofMisfit.rows();
        Matrix ofMultipliers = Matrix.zero(free.length, size);
        Matrix ofLift = Matrix.zero(outputs, size);
        Matrix ofAmplitudes = Matrix.zero(free.length, outputs);
        for (int i = 0; i < free.length; i++) {
            ModeResponse mode = responses.get(free[i]);
            double[] ofSide = mode.transposed(space.probe());
            kernels.add(size, axis.flux()[free[i]], mode.apply(ofSide, 0), 0, ofMultipliers.values(), i * size);
            kernels.add(size, -axis.lift()[free[i]], ofSide, 0, ofLift.values(), i * size);
            ofAmplitudes.values()[i * (outputs + 1)] =
                    kernels.dot(size, space.probe(), 0, mode.apply(new double[size], 1), 0);
        }
        // The misfit to the Neumann data is their multiplier times their variance.
        Matrix whitened = whitening.forward(ofMultipliers
                .above(new Matrix(ofMisfit.rows(), size, Tensors.scaled(-1 / covariance.rho(), ofMisfit.values())))
                .transposed());
        Tensors.add(-1, design.times(whitened).values(), ofAmplitudes.values());
        normalEquations.backward(normalEquations.forward(ofAmplitudes));
        Tensors.add(1, design.transposed().times(ofAmplitudes).values(), whitened.values());
        Matrix ofNeumann = whitening.backward(whitened).transposed();

        double[] lifts = Arrays.copyOf(axis.lift(), axis.modes() + 1);
        lifts[axis.modes()] = -1;
        Matrix ofDirichlet = line.timesResponses(ofNeumann, lifts);
        Tensors.add(1, ofLift.values(), ofDirichlet.values());
        return new Response(ofDirichlet, ofNeumann);
    }

    private double[] row(double[] values, int index) {
        return Arrays.copyOfRange(values, index * size, (index + 1) * size);
    }

    private double[] respond(double[] sides, double[] amplitudes) {
        double[] modes = new double[sides.length];
        for (int k = 0; k < responses.size(); k++) {
            System.arraycopy(responses.get(k).apply(row(sides, k), amplitudes[k]), 0, modes, k * size, size);
        }
        return modes;
    }

    private double[] flux(double[] modes, double[] dirichlet) {
        return gather(1, ModalAxis::flux, modes, dirichlet);
    }

    /** Adds to each mode its boundary values, times its coefficient along their axis and a sign. */
    private void scatter(int sign, Function<ModalAxis, double[]> coefficients, double[] boundary, double[] modes) {
        for (int e = 0; e < grid.lines().size(); e++) {
            Line line = grid.lines().get(e);
            double[] factors = coefficients.apply(grid.axis(line));
            for (int i = 0; i < factors.length; i++) {
                kernels.add(size, sign * factors[i], boundary, e * size, modes, line.modes()[i] * size);
            }
        }
    }

    /** Returns the transpose of {@link #scatter} of some modes, plus the own flux of some boundary values. */
    private double[] gather(int sign, Function<ModalAxis, double[]> coefficients, double[] modes, double[] boundary) {
        double[] sums = new double[boundary.length];
        for (int e = 0; e < grid.lines().size(); e++) {
            Line line = grid.lines().get(e);
            double[] factors = coefficients.apply(grid.axis(line));
            kernels.add(size, grid.axis(line).ownFlux(), boundary, e * size, sums, e * size);
            for (int i = 0; i < factors.length; i++) {
                kernels.add(size, sign * factors[i], modes, line.modes()[i] * size, sums, e * size);
            }
        }
        return sums;
    }
}
