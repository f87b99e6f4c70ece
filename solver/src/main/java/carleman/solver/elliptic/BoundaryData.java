package carleman.solver.elliptic;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * The Cauchy data that Φ uses, [component][side][point]: smoothed if they are noisy, and with one value at each corner.
 *
 * @param noiseLevel the largest share of the Dirichlet or the Neumann data's norm that was removed
 */
record BoundaryData(double[][][] dirichlet, double[][][] neumann, double noiseLevel) {
    static BoundaryData of(EllipticProblem problem, boolean smoothing) {
        double[][][] dirichlet = new double[problem.components()][][];
        double[][][] neumann = new double[problem.components()][][];
        double noise = 0;
        for (int c = 0; c < dirichlet.length; c++) {
            SmoothedSide[] f = fit(problem.dirichlet(c), smoothing);
            SmoothedSide[] g = fit(problem.neumann(c), smoothing);
            for (int corner = 0; corner < 4; corner++) {
                SmoothedSide.join(f[corner / 2], corner % 2, f[2 + corner % 2], corner / 2);
            }
            dirichlet[c] = Arrays.stream(f).map(SmoothedSide::values).toArray(double[][]::new);
            neumann[c] = Arrays.stream(g).map(SmoothedSide::values).toArray(double[][]::new);
            noise = Math.max(
                    noise,
                    Math.max(change(problem.dirichlet(c), dirichlet[c]), change(problem.neumann(c), neumann[c])));
        }
        return new BoundaryData(dirichlet, neumann, noise);
    }

    private static SmoothedSide[] fit(double[][] sides, boolean smoothing) {
        return Arrays.stream(sides)
                .map(side -> smoothing ? SmoothedSide.of(side) : SmoothedSide.raw(side))
                .toArray(SmoothedSide[]::new);
    }

    private static double change(double[][] before, double[][] after) {
        double[] whole = Arrays.stream(before).flatMapToDouble(Arrays::stream).toArray();
        double[] removed = Arrays.stream(after).flatMapToDouble(Arrays::stream).toArray();
        Tensors.add(-1, whole, removed);
        return Tensors.norm(removed) / (Tensors.norm(whole) + Double.MIN_NORMAL);
    }
}
