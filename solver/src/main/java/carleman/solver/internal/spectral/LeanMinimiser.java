package carleman.solver.internal.spectral;

import carleman.numerics.internal.LeanKernels;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimises a {@link Functional} of constant coefficients without 𝒢, and never holds W. It solves one parity after the
 * other in the same two arrays of single precision, and so needs a twelfth of the memory of a {@link SpectralMinimiser}
 * in 2-D.
 *
 * <p>One instance serves any number of data sets, one after the other.
 */
public final class LeanMinimiser {
    /** Beyond these values of ρ, one term of the functional would drown in the rounding of the other. */
    private static final double LEAST_RHO = 1e-2;

    private static final double MOST_RHO = 1e3;

    private final Functional functional;
    private final LeanKernels.Constants constants;
    private final double[] probe;
    private final List<ParityModes> parities;
    private final float[] residual;
    private final float[] direction;

    /** @param probe the row whose product with each mode's components is wanted */
    public LeanMinimiser(Functional functional, double[] probe) {
        this.functional = functional;
        this.probe = probe;
        constants = LeanKernels.FASTEST.constants(functional.coupling(), probe);
        parities = IntStream.range(0, 1 << functional.box().dimension())
                .parallel()
                .mapToObj(index -> new ParityModes(functional, index, mu -> 0, false))
                .toList();
        // No parity has more modes than the even one.
        residual = new float[Math.multiplyExact(parities.get(0).rows().length, constants.size())];
        direction = new float[residual.length];
    }

    /** Tells whether single precision serves this weight of the Neumann data. */
    public static boolean takes(double rho) {
        return rho >= LEAST_RHO && rho <= MOST_RHO;
    }

    /** Returns the doubles that a minimiser holds for each unknown: two floats of one parity, and each mode's numbers. */
    public static double arrays(int dimension, int components) {
        return 1.0 / (1 << dimension) + 32.0 / components;
    }

    /**
     * Iterates until the preconditioned residual is below {@code tolerance} times the norm of the data. If the
     * arithmetic overflows, the result is NaN throughout.
     */
    public Minimum solve(SystemData data, double tolerance) {
        double unit = Math.sqrt(data.squaredNorm());
        double[] probed = new double[functional.box().modes()];
        if (unit == 0) {
            return new Minimum(probed, 0, true, 0);
        }
        parities.parallelStream().forEach(modes -> modes.load(data));
        double goal = tolerance * tolerance * Math.min(1, functional.rho()) / parities.size();
        int steps = 0;
        double misfit = 0;
        double norm = 0;
        for (ParityModes modes : parities) {
            LeanBlock block = new LeanBlock(functional, modes, constants, residual, direction, unit);
            block.guess(probe);
            steps = Math.max(steps, block.iterate(goal));
            block.write(probed);
            misfit += block.neumannMisfit();
            norm += modes.neumannNorm();
        }
        boolean finite = Double.isFinite(misfit + unit + Tensors.maxAbs(probed));
        if (!finite) {
            Arrays.fill(probed, Double.NaN);
        }
        return new Minimum(probed, steps, finite && steps < SpectralMinimiser.MOST_STEPS, Minimum.share(misfit, norm));
    }
}
