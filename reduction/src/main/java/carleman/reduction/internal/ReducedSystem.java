package carleman.reduction.internal;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Spline;
import carleman.reduction.KlibanovBasis;
import carleman.solver.internal.spectral.Forcing;
import carleman.solver.internal.spectral.Functional;
import carleman.solver.internal.spectral.SpectralAxis;
import carleman.solver.internal.spectral.SpectralBox;
import carleman.solver.internal.spectral.SystemData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The elliptic system for the coefficients W = (w_1, …, w_N) of a wave in the Klibanov basis, in scaled coordinates:
 *
 * <pre>ΔW − S̃W/c² + 𝒢(W)/c² = 0,   W = f and ∂νW = g on the boundary.</pre>
 *
 * S̃W belongs to the linear part. Its norm is so large that lagging it with 𝒢 makes the iteration diverge at once.
 */
public final class ReducedSystem {
    private final Grid sensors;
    private final TimeAxis time;
    private final Medium medium;
    private final Scaling scaling;
    private final TimeModes modes;
    private final SpectralBox box;
    private final Matrix inTime;
    private final List<Matrix> alongSides;
    private final double[] slowness;

    /** The modes of one axis, and the projection of the sensors' values onto them. */
    private record Side(SpectralAxis axis, Matrix projector) {
        static Side of(int degree, double halfWidth, int points) {
            SpectralAxis axis = new SpectralAxis(degree, halfWidth);
            // An L² projection, not a sampling at the nodes, so that noise averages out.
            Quadrature rule = Quadrature.gauss(2 * Math.max(points, degree + 1), -halfWidth, halfWidth);
            double[] positions = Arrays.stream(rule.nodes())
                    .map(x -> (x / halfWidth + 1) / 2 * (points - 1))
                    .toArray();
            return new Side(
                    axis, new Spline(points).integrals(axis.projectionKernel(rule.nodes()), positions, rule.weights()));
        }
    }

    /** Sets up the system for data on these sensors and samples. */
    public ReducedSystem(Grid sensors, TimeAxis time, Medium medium, Resolution resolution) {
        this.sensors = sensors;
        this.time = time;
        this.medium = medium;
        scaling = Scaling.of(sensors.box(), medium);
        double[] halfWidths = scaling.halfWidths();
        // Time and space each need an eigensystem, which is serial, so the two are found side by side.
        ForkJoinTask<List<Side>> inSpace =
                ForkJoinTask.adapt(() -> sides(sensors, halfWidths, resolution)).fork();
        modes = new TimeModes(KlibanovBasis.of(resolution.modes(), resolution.window()));
        inTime = modes.projector(time.samples(), time.step() / scaling.time());
        List<Side> sides = inSpace.join();
        alongSides = sides.stream().map(Side::projector).toList();
        box = new SpectralBox(
                sides.stream().map(Side::axis).toList(), modes.coupling().size());
        slowness = medium.isUniform()
                ? new double[0]
                : Arrays.stream(medium.soundSpeed().sample(scaling.toPhysical(box.nodes())))
                        .map(c -> Math.pow(scaling.speed() / c, 2))
                        .toArray();
    }

    private static List<Side> sides(Grid sensors, double[] halfWidths, Resolution resolution) {
        List<Side> sides = new ArrayList<>();
        for (int a = 0; a < halfWidths.length; a++) {
            boolean likeX =
                    a > 0 && Math.abs(halfWidths[a] - halfWidths[0]) < 1e-12 && sensors.points(a) == sensors.points(0);
            sides.add(
                    likeX ? sides.get(0) : Side.of(resolution.degree(halfWidths[a]), halfWidths[a], sensors.points(a)));
        }
        return sides;
    }

    public Scaling scaling() {
        return scaling;
    }

    public SpectralBox box() {
        return box;
    }

    public TimeModes modes() {
        return modes;
    }

    /** Returns the functional of Φ, given the weight at the nodes or none. */
    public Functional functional(double[] weight, double rho, double epsilon) {
        return new Functional(box, modes.coupling(), slowness, weight, rho, epsilon);
    }

    /** Returns 𝒢/c², with G cut off where the scaled wave and its gradient exceed {@code bound}. */
    public Forcing forcing(double bound) {
        return new WaveForcing(medium.nonlinearity(), bound, scaling, box, modes, slowness);
    }

    /** Projects data on the modes in time and along each side. */
    public SystemData project(CauchyData data) {
        double[][] dirichlet = new double[box.dimension()][];
        double[][] neumann = new double[box.dimension()][];
        IntStream.range(0, box.dimension()).parallel().forEach(axis -> {
            dirichlet[axis] = project(axis, data::dirichlet, 1);
            neumann[axis] = project(axis, data::neumann, scaling.length());
        });
        return new SystemData(dirichlet, neumann);
    }

    private double[] project(int normal, IntFunction<double[]> sides, double unit) {
        int stride = box.stride(normal);
        double[] both = new double[2 * box.size() / box.axis(normal).modes()];
        for (int end = 0; end < 2; end++) {
            double[] side = inTime.along(window(sides.apply(2 * normal + end), sensors.sidePoints(2 * normal)), 1);
            int inner = box.components();
            for (int axis = box.dimension() - 1; axis >= 0; axis--) {
                if (axis != normal) {
                    side = alongSides.get(axis).along(side, inner);
                    inner *= box.axis(axis).modes();
                }
            }
            for (int run = 0; run < side.length / stride; run++) {
                Kernels.FASTEST.add(stride, unit, side, run * stride, both, (2 * run + end) * stride);
            }
        }
        return both;
    }

    private double[] window(double[] side, int points) {
        int used = inTime.columns();
        double[] cut = new double[points * used];
        for (int point = 0; point < points; point++) {
            System.arraycopy(side, point * time.samples(), cut, point * used, used);
        }
        return cut;
    }
}
