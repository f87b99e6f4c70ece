package carleman.app;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.internal.CompletedCauchyData;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.ReducedSystem;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves one frame with w clipped inside G. Under a steep weight the iterates are erratic late and deep in the domain,
 * where the weight is faint, and a G such as −w³ would make them overflow. The bound must exceed the true wave, or the fixed
 * point is wrong. So unless it is stated, it follows the best estimate of the wave's peak that the solutions so far give.
 */
final class Clipping {
    /** The bound as a multiple of the peak of the linear reconstruction, which ignores G, and of that of a solution. */
    private static final double OVER_LINEAR = 2;

    private static final double OVER_SOLUTION = 1.5;

    /** A solution whose peak comes within this factor of the bound is repeated with a higher one, at most twice. */
    private static final double LEAST_MARGIN = 1.1;

    private static final int MOST_REPEATS = 2;

    /** The peak is sought at this many times in the first half of the window, by which any focus has formed. */
    private static final int TIMES = 12;

    private final Pipeline pipeline;
    private final CompletedCauchyData boundary;
    private final Settings filled;
    private final boolean isAutomatic;
    private double bound = Double.NaN;

    /** @param filled the settings, with the resolution filled in */
    Clipping(Medium medium, Pipeline pipeline, CompletedCauchyData boundary, Settings filled) {
        this.pipeline = pipeline;
        this.boundary = boundary;
        this.filled = filled;
        isAutomatic = filled.clip().isEmpty()
                && !medium.nonlinearity().equals(Nonlinearity.NONE)
                && medium.nonlinearity().arguments().contains(Nonlinearity.Argument.W)
                && Frames.peak(boundary.data()) > 0;
    }

    Pipeline.Solution solve(Settings settings) {
        if (!isAutomatic || settings.weightLambda().orElseThrow() == 0) {
            return pipeline.solve(boundary, settings);
        }
        if (Double.isNaN(bound)) {
            bound = OVER_LINEAR * peak(Stream.of(pipeline.solveLinear(boundary, filled.withWeightLambda(0))));
        }
        for (int repeat = 0; ; repeat++) {
            double used = Units.rounded(bound, 2);
            Pipeline.Solution solution = pipeline.solve(boundary, settings.withClip(used));
            if (!solution.candidate().isNearFixedPoint()) {
                return solution;
            }
            double peak = peak(snapshots(solution));
            bound = OVER_SOLUTION * peak;
            if (LEAST_MARGIN * peak <= used || repeat == MOST_REPEATS) {
                return solution;
            }
        }
    }

    private static Stream<ScalarField> snapshots(Pipeline.Solution solution) {
        ReducedSystem system = solution.system();
        double[] w = solution.fixedPoint().values().get();
        return IntStream.range(0, TIMES)
                .mapToObj(i -> system.basisAt(system.modes().basis().duration() / 2 * i / TIMES))
                .map(factors -> system.field(new Matrix(1, factors.length, factors).along(w, 1)));
    }

    /** Returns the largest magnitude of some fields and of the data. */
    private double peak(Stream<ScalarField> fields) {
        Box box = boundary.plan().observation().box();
        double[][] points = Grid.withSpacing(
                        box, 2 * SensorLayout.usualPixels(box).smallestSpacing())
                .coordinates();
        return fields.mapToDouble(field -> Tensors.maxAbs(field.sample(points)))
                .reduce(Frames.peak(boundary.data()), Math::max);
    }
}
