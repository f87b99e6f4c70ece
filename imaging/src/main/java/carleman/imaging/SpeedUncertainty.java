package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.GaussianBlur;
import carleman.numerics.internal.Lbfgs;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates how well the data determine each part of a speed map, by the Laplace approximation of the posterior.
 *
 * <p>The prior is a sum of Gaussians with independent heights. The information of the data is the Hessian of the
 * misfit times N γ / (1 − γ²), for N independent pixels whose opposite views have the correlation γ. That is the bound
 * of Knapp and Carter, "The generalized correlation method for estimation of time delay". The total variation is left
 * out, because it fills in a part that the data do not determine, but does not make it known.
 */
final class SpeedUncertainty {
    /** The standard deviation of the speed without any data, as a fraction of it. Soft tissues differ by so much. */
    static final double PRIOR = 0.03;

    /** The Gaussians across the body, and their standard deviation in spacings, with which their sum is nearly flat. */
    private static final double GAUSSIANS = 8;

    private static final double WIDTH = 0.6;

    /** The step of the finite differences, in standard deviations of the prior. */
    private static final double STEP = 0.2;

    /** The misfit that rays leave in a body with organs at low noise. A lower one is not taken as more certain. */
    private static final double MODEL_ERROR = 0.015;

    private SpeedUncertainty() {}

    /** Returns the posterior standard deviation as a fraction of the prior's, for a stage that starts at the map. */
    static Image of(SpeedMapStage stage) {
        Grid grid = stage.grid();
        double spacing = stage.body().diameter() / GAUSSIANS;
        Matrix modes = Matrix.ofRows(Stream.concat(
                        Arrays.stream(stage.body().points(spacing))
                                .map(center ->
                                        Arrays.copyOf(gaussian(grid, center, WIDTH * spacing), stage.unknowns())),
                        stage.timingChanges().stream())
                .toArray(double[][]::new));
        Lbfgs.Evaluation here = stage.misfit();
        Matrix.Eigensystem hessian = hessian(stage, modes, here.gradient()).eigensystem();
        double correlation = Math.max(0, 1 - Math.max(MODEL_ERROR, here.value()));
        double pixels = stage.independentPixels();
        // The Hessian at a minimum has no negative eigenvalue, so those that are found measure the error of them all.
        double error = -Arrays.stream(hessian.values())
                .filter(value -> value < 0)
                .average()
                .orElse(0);
        double information = pixels * correlation / (1 - correlation * correlation);
        Matrix directions = hessian.vectors().times(modes);
        double[] ratios = new double[(int) grid.size()];
        Arrays.setAll(ratios, node -> {
            double prior = Double.MIN_NORMAL;
            double posterior = Double.MIN_NORMAL;
            for (int k = 0; k < directions.rows(); k++) {
                double variance = Math.pow(directions.get(k, node), 2);
                prior += variance;
                posterior += variance / (1 + information * Math.max(0, hessian.values()[k] - error));
            }
            return Math.sqrt(posterior / prior);
        });
        // Smoothing removes the pattern of the Gaussians.
        return Image.of(grid, new GaussianBlur(grid.shape(), spacing / 2 / grid.spacing(0)).apply(ratios));
    }

    /** The squares of unit Gaussians on a lattice add up to π WIDTH², so these add up to the variance of the prior. */
    private static double[] gaussian(Grid grid, double[] center, double width) {
        double height = PRIOR / (Math.sqrt(Math.PI) * WIDTH);
        return Tensors.sample(
                grid.coordinates(),
                x -> height * Math.exp(-Math.pow(Math.hypot(x[0] - center[0], x[1] - center[1]) / width, 2) / 2),
                false);
    }

    /** Returns the Hessian of the misfit in the basis of the rows of {@code modes}, by differences of its gradient. */
    private static Matrix hessian(SpeedMapStage stage, Matrix modes, double[] gradient) {
        Matrix products = modes.timesTransposed(Matrix.ofRows(IntStream.range(0, modes.rows())
                .mapToObj(k -> Arrays.copyOfRange(modes.values(), k * modes.columns(), (k + 1) * modes.columns()))
                .map(mode ->
                        Tensors.sum(stage.misfit(Tensors.scaled(STEP, mode)).gradient(), -1, gradient))
                .toArray(double[][]::new)));
        return Matrix.of(modes.rows(), modes.rows(), (i, j) -> (products.get(i, j) + products.get(j, i)) / (2 * STEP));
    }
}
