package carleman.solver.internal.spectral;

import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.LowMemoryKernels;
import carleman.numerics.internal.LowMemoryRow;
import carleman.numerics.internal.ModeRow;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The conjugate gradients of a {@link LowMemoryMinimiser} on one parity. With B the flux through the sides and M the modes'
 * blocks, the normal equations have the matrix H = M − γ′ + ρBᵀB. A step is one pass over the unknowns, in the order of
 * Chronopoulos and Gear, "s-step iterative methods for symmetric linear systems".
 *
 * <p>The modes are cut along x into slabs. The cut does not depend on the number of threads, so neither do the results.
 */
final class LowMemoryBlock {
    private static final int PLANES_PER_SLAB = 32;

    private final LowMemoryKernels kernels = LowMemoryKernels.FASTEST;
    private final Functional functional;
    private final ParityModes modes;
    private final LowMemoryKernels.Constants constants;
    private final int dimension;
    private final int components;
    private final int length;
    private final double unit;
    private final LowMemoryRow[] rows;
    private final LowMemoryKernels.Work[] slabs;

    /** For each axis: ∂νW − g, of the first guess and of what the steps have added, and the flux of the direction. */
    private final double[][] firstMisfit;

    private final float[][] added;
    private final float[][] heading;
    private final float[][] pull;

    /** @param unit the scale factor of the arrays in single precision */
    LowMemoryBlock(
            Functional functional,
            ParityModes modes,
            LowMemoryKernels.Constants constants,
            float[] r,
            float[] s,
            double unit) {
        this.functional = functional;
        this.modes = modes;
        this.constants = constants;
        this.unit = unit;
        dimension = functional.box().dimension();
        components = functional.coupling().size();
        length = constants.size();
        rows = new LowMemoryRow[modes.rows().length];
        firstMisfit = modes.faces();
        added = faces();
        heading = faces();
        pull = faces();
        float[][] sums = faces();
        slabs = new LowMemoryKernels.Work[Math.max(1, modes.planes() / PLANES_PER_SLAB)];
        for (int slab = 0; slab < slabs.length; slab++) {
            // The slabs overlap on the sides normal to x alone.
            float[][] own = sums.clone();
            own[0] = new float[sums[0].length];
            slabs[slab] = new LowMemoryKernels.Work(r, s, pull, own, new float[dimension == 3 ? length : 0]);
        }
    }

    private float[][] faces() {
        return Arrays.stream(firstMisfit)
                .map(side -> new float[side.length / components * length])
                .toArray(float[][]::new);
    }

    /** With two threads, the two parities already use both, so the slabs run serially. */
    private IntStream eachSlab() {
        IntStream all = IntStream.range(0, slabs.length);
        return Threads.available() > LowMemoryMinimiser.AT_ONCE ? all.parallel() : all;
    }

    private int face(int axis, int row) {
        return modes.face(axis, row) / components * length;
    }

    /**
     * Starts from x = −M⁻¹Lᵀ lift, in double precision. The lifted Dirichlet data are a thousand times as large as the
     * residual that this leaves, γ′x − ρBᵀ(∂νW − g), and would take that many of the digits of a float.
     */
    void guess(double[] probe) {
        List<double[]> alongX = eachSlab().mapToObj(slab -> guess(slab, probe)).toList();
        alongX.forEach(part -> Tensors.add(1, part, firstMisfit[0]));
        modes.subtractTarget(firstMisfit);
        for (int a = 0; a < dimension; a++) {
            for (int point = 0; point < pull[a].length / length; point++) {
                narrow(functional.rho(), firstMisfit[a], point * components, pull[a], point * length);
            }
        }
    }

    /** Returns the slab's flux through the sides normal to x. */
    private double[] guess(int slab, double[] probe) {
        Kernels exact = Kernels.FASTEST;
        Coupling coupling = functional.coupling();

        double[][] fluxes = firstMisfit.clone();
        fluxes[0] = new double[fluxes[0].length];
        double[] lift = new double[components];

        double[] x = new double[components];
        for (int i = modes.firstRow(slab, slabs.length); i < modes.firstRow(slab + 1, slabs.length); i++) {
            ModeRow row = modes.rows()[i];
            Arrays.fill(lift, 0);

            modes.addLift(i, lift, 0);
            exact.guess(coupling, row, lift, x, fluxes);
            if (dimension == 3) {
                exact.add(components, modes.flux(2, i), x, 0, fluxes[2], modes.face(2, i));
            }
            narrow(row.added(), x, 0, slabs[slab].r(), i * length);
            Arrays.fill(slabs[slab].s(), i * length, (i + 1) * length, 0);
            rows[i] = new LowMemoryRow(
                    row, i * length, face(0, i), face(1, i), exact.dot(components, x, 0, probe, 0) / unit);
        }
        return fluxes[0];
    }

    /** Writes a multiple of a row in single precision. */
    private void narrow(double factor, double[] values, int from, float[] result, int to) {
        double scale = factor / unit;
        for (int j = 0; j < components; j++) {
            result[to + j] = (float) (scale * values[from + j]);
        }
        Arrays.fill(result, to + components, to + length, 0);
    }

    /** r·z and z·Hz, for z = M⁻¹r. */
    private record Products(double residual, double energy) {}

    /** Iterates until r·M⁻¹r is below a goal, and returns the number of steps. */
    int iterate(double goal) {
        Products now = pass(0, 0);
        double alpha = 1;
        double beta = 0;
        int step = 0;
        for (; now.residual > goal && step < SpectralMinimiser.MOST_STEPS; step++) {
            CancellablePool.checkpoint();
            alpha = now.residual / (now.energy - beta * now.residual / alpha);
            for (int a = 0; a < dimension; a++) {
                int size = pull[a].length;
                kernels.add(size, (float) beta, heading[a], 0, slabs[0].sums()[a], 0, heading[a], 0);
                kernels.add(size, (float) alpha, heading[a], 0, added[a], 0, added[a], 0);
                Arrays.fill(pull[a], 0);
                kernels.add(size, (float) (alpha * functional.rho()), heading[a], 0, pull[a], 0, pull[a], 0);
            }
            double before = now.residual;
            now = pass(alpha, beta);
            beta = now.residual / before;
        }
        if (!Double.isFinite(now.residual)) {
            Arrays.fill(added[0], Float.NaN);
        }
        return step;
    }

    /** Takes a step, and leaves the flux of the new z in the sums of the first slab. */
    private Products pass(double alpha, double beta) {
        float[][] sums = slabs[0].sums();
        for (int a = 1; a < dimension; a++) {
            Arrays.fill(sums[a], 0);
        }
        List<Products> parts =
                eachSlab().mapToObj(slab -> pass(slab, alpha, beta)).toList();
        double residual = 0;
        double energy = 0;
        for (int slab = 0; slab < slabs.length; slab++) {
            residual += parts.get(slab).residual;
            energy += parts.get(slab).energy;
            if (slab > 0) {
                kernels.add(sums[0].length, 1, slabs[slab].sums()[0], 0, sums[0], 0, sums[0], 0);
            }
        }
        for (float[] side : sums) {
            energy += functional.rho() * sumOfSquares(side);
        }
        return new Products(residual, energy);
    }

    private static double sumOfSquares(float[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value * value;
        }
        return sum;
    }

    private Products pass(int slab, double alpha, double beta) {
        LowMemoryKernels.Work work = slabs[slab];
        Arrays.fill(work.sums()[0], 0);
        float[] both = new float[length];
        double residual = 0;
        double excess = 0;
        for (int i = modes.firstRow(slab, slabs.length), end = modes.firstRow(slab + 1, slabs.length); i < end; i++) {
            LowMemoryRow row = rows[i];
            row.advance(alpha, beta);
            if (dimension == 2) {
                kernels.descend(constants, row, (float) alpha, (float) beta, work, pull[1], face(1, i));
                kernels.precondition(constants, row, work);
            } else {
                float flux = (float) modes.flux(2, i);
                int at = face(2, i);
                kernels.add(length, (float) (flux / modes.flux(1, i)), pull[2], at, pull[1], face(1, i), both, 0);
                kernels.descend(constants, row, (float) alpha, (float) beta, work, both, 0);
                kernels.precondition(constants, row, work);
                kernels.add(length, flux, work.scratch(), 0, work.sums()[2], at, work.sums()[2], at);
            }
            residual += row.product();
            excess += row.excess();
        }
        return new Products(residual, residual - excess);
    }

    /** Writes the probe's product with each of this parity's modes into an array of all modes. */
    void write(double[] probed) {
        for (int i = 0; i < rows.length; i++) {
            probed[modes.mode(i)] = unit * rows[i].probedSolution();
        }
    }

    /** Returns the squared weak norm of ∂νW − g. */
    double neumannMisfit() {
        double[][] misfit = modes.faces();
        for (int a = 0; a < dimension; a++) {
            for (int i = 0; i < misfit[a].length; i++) {
                misfit[a][i] = firstMisfit[a][i] + unit * added[a][i / components * length + i % components];
            }
        }
        return modes.weakNorm(misfit);
    }
}
