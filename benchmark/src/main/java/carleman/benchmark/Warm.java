package carleman.benchmark;

import carleman.app.Result;
import carleman.forward.CauchyData;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.imaging.TimeReversal;
import carleman.numerics.internal.Coupling;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.SpaceTimeWeight;
import carleman.reduction.internal.box.BoxEquations;
import carleman.reduction.internal.box.BoxProjector;
import carleman.solver.CarlemanWeight;
import carleman.solver.internal.Contraction;
import carleman.solver.internal.spectral.Forcing;
import carleman.solver.internal.spectral.SpectralMinimiser;
import carleman.solver.internal.spectral.SystemData;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Reconstructions, setup included, and their kernels, in a virtual machine that has compiled them. */
public class Warm {
    /** The conjugate-gradient steps by which the long minimisation exceeds the short. */
    static final int STEPS = 20;

    static final int UNKNOWNS = (Cases.DEGREE - 1) * (Cases.DEGREE - 1) * Coupling.padded(Cases.MODES);

    /** Two axes and time, there and back. */
    static final double TRANSFORM_FLOPS =
            4.0 * UNKNOWNS * (2 * (Cases.DEGREE - 1) + Coupling.padded(3 * Cases.MODES / 2 + 16));

    /** The linear case, and a pool of one thread. */
    @State(Scope.Benchmark)
    public static class Linear {
        final Cases.Problem problem = Cases.Problem.of(Cases.LINEAR);
        final ForkJoinPool single = new ForkJoinPool(1);
    }

    /** The nonlinear case. */
    @State(Scope.Benchmark)
    public static class Nonlinear {
        final Cases.Problem problem = Cases.Problem.of(Cases.NONLINEAR);
    }

    /** The reduced system of the linear case, with a G that costs nothing. */
    @State(Scope.Benchmark)
    public static class Reduced {
        final CauchyData data = Cases.Problem.of(Cases.LINEAR).data();
        final Nonlinearity copy = Nonlinearity.ofArrays(
                List.of(Nonlinearity.Argument.W),
                () -> (arguments, count, result) -> System.arraycopy(arguments[0], 0, result, 0, count));
        final BoxEquations system = new BoxProjector(Medium.uniform(1).with(copy))
                .project(data, KlibanovBasis.of(Cases.MODES, 2), new Resolution(Cases.DEGREE, Cases.MODES, 2));
        final SpectralMinimiser minimiser = new SpectralMinimiser(system.functional(new double[0], 1, 1e-10));
        final Forcing forcing = system.forcing(new PhiSettings(
                CarlemanWeight.PAPER,
                SpaceTimeWeight.FLAT,
                1,
                0,
                Double.POSITIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                new Contraction(1e-4, 0, 1, false, 1),
                false));
        final double[][] arrays = new double[4][UNKNOWNS];
        final SystemData projected = system.data();
        final double loose = toleranceFor(STEPS / 2);
        final double tight = toleranceFor(STEPS / 2 + STEPS);

        private double toleranceFor(int steps) {
            double tolerance = 1;
            do {
                tolerance /= 1.25;
                minimiser.load(projected);
                arrays[0] = minimiser.solveLinear(tolerance);
            } while (minimiser.steps() < steps);
            return tolerance;
        }
    }

    @Benchmark
    public Result linear(Linear state) {
        return state.problem.reconstruction(Cases.DEGREE, Cases.MODES).run(state.problem.data());
    }

    @Benchmark
    public Result linearOnOneThread(Linear state) {
        return CompletableFuture.supplyAsync(() -> linear(state), state.single).join();
    }

    @Benchmark
    public Image timeReversal(Linear state) {
        CauchyData data = state.problem.data();
        return TimeReversal.DEFAULT
                .run(data, state.problem.medium(), data.sensors())
                .image();
    }

    @Benchmark
    public Result nonlinear(Nonlinear state) {
        return state.problem.reconstruction(72, 76).run(state.problem.data());
    }

    @Benchmark
    public double[] fewSteps(Reduced state) {
        return state.minimiser.solveLinear(state.loose);
    }

    @Benchmark
    public double[] moreSteps(Reduced state) {
        return state.minimiser.solveLinear(state.tight);
    }

    @Benchmark
    public void transforms(Reduced state) {
        double[][] a = state.arrays;
        state.system.box().toNodes(a[0], a[1], a[2]);
        state.forcing.evaluate(a[1], new double[2][0], a[3]);
        state.system.box().toModes(a[3], a[1], a[2]);
    }
}
