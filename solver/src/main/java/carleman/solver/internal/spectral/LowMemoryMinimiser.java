package carleman.solver.internal.spectral;

import carleman.numerics.internal.LowMemoryKernels;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.MinimiserOutput;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimises a {@link Functional} of constant coefficients without 𝒢, and never holds W. It solves two parities at a
 * time, each in two arrays of single precision, and so needs a sixth of the memory of a {@link SpectralMinimiser} in 2-D.
 *
 * <p>One instance serves any number of data sets, one after the other.
 */
public final class LowMemoryMinimiser {
    /**
     * Outside this range of ρ, one term of the functional would be lost in the single-precision rounding of the other.
     */
    private static final double LEAST_RHO = 1e-2;

    private static final double MOST_RHO = 1e2;

    static final int AT_ONCE = 2;

    /** What is kept of one parity besides its fraction of the result. */
    private record Part(int steps, double misfit, double norm) {}

    private final Functional functional;
    private final LowMemoryKernels.Constants constants;
    private final double[] probe;
    private final List<ParityModes> parities;

    /** The two arrays of each parity that is being solved. */
    private final float[][][] arrays;

    /**
     * Prepares the minimiser. {@code probe} holds the factors of the linear combination of the components that is
     * wanted.
     */
    public LowMemoryMinimiser(Functional functional, double[] probe) {
        this.functional = functional;
        this.probe = probe;
        constants = LowMemoryKernels.FASTEST.constants(functional.coupling(), probe);
        parities = IntStream.range(0, 1 << functional.box().dimension())
                .parallel()
                .mapToObj(index -> new ParityModes(functional, index, mu -> 0))
                .toList();
        // No parity has more modes than the even one.
        int size = Math.multiplyExact(parities.get(0).rows().length, constants.size());
        arrays = new float[AT_ONCE][][];
        Arrays.parallelSetAll(arrays, lane -> new float[2][size]);
    }

    /** Returns whether single precision suffices for this weight of the Neumann data. */
    public static boolean takes(double rho) {
        return rho >= LEAST_RHO && rho <= MOST_RHO;
    }

    /**
     * Returns the memory per unknown, in doubles. It covers the floats of the active parities and the scalars of each
     * mode.
     */
    public static double arrays(int dimension, int components) {
        return (double) AT_ONCE / (1 << dimension) + 32.0 / components;
    }

    /**
     * Iterates until the preconditioned residual is below {@code tolerance} times the norm of the data. If the
     * arithmetic overflows, the result is NaN throughout.
     */
    public MinimiserOutput solve(SystemData data, double tolerance) {
        double unit = Math.sqrt(data.squaredNorm());
        double[] probed = new double[functional.box().modes()];
        if (unit == 0) {
            return new MinimiserOutput(probed, 0, true, 0);
        }

        double goal = tolerance * tolerance * Math.min(1, functional.rho()) / parities.size();
        Part[] parts = new Part[parities.size()];
        IntStream.range(0, AT_ONCE).parallel().forEach(lane -> {
            for (int index = lane; index < parts.length; index += AT_ONCE) {
                ParityModes modes = parities.get(index);
                modes.load(data);
                LowMemoryBlock block =
                        new LowMemoryBlock(functional, modes, constants, arrays[lane][0], arrays[lane][1], unit);
                block.guess(probe);
                int taken = block.iterate(goal);
                block.write(probed);
                parts[index] = new Part(taken, block.neumannMisfit(), modes.neumannNorm());
            }
        });
        int steps = Arrays.stream(parts).mapToInt(Part::steps).max().orElseThrow();
        double misfit = Arrays.stream(parts).mapToDouble(Part::misfit).sum();
        double norm = Arrays.stream(parts).mapToDouble(Part::norm).sum();
        boolean finite = Double.isFinite(misfit + unit + Tensors.maxAbs(probed));
        if (!finite) {
            Arrays.fill(probed, Double.NaN);
        }
        return new MinimiserOutput(
                probed,
                steps,
                finite && steps < SpectralMinimiser.MOST_STEPS,
                MinimiserOutput.share(misfit, norm, data.squaredDirichletNorm()));
    }
}
