package carleman.reduction.internal.box;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Spline;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.TimeProjections;
import carleman.solver.internal.spectral.SpectralAxis;
import carleman.solver.internal.spectral.SpectralBox;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;

/**
 * Projects Cauchy data on the Klibanov basis in time, and on polynomials along each side. Both projections need an
 * eigensystem. Recent ones are cached, because the frames of a scan have similar resolutions. An instance is not
 * thread-safe.
 */
public final class BoxProjector {

    private record Points(int degree, double halfWidth, int count) {}

    /** The modes of one axis, and the projection of the sensors' values onto them. */
    private record Side(SpectralAxis axis, Matrix projector) {
        static Side of(int degree, double halfWidth, int points) {
            SpectralAxis axis = new SpectralAxis(degree, halfWidth);
            // An L² projection is used instead of sampling at the nodes, so that noise averages out.
            Quadrature rule = Quadrature.gauss(2 * Math.max(points, degree + 1), -halfWidth, halfWidth);
            double[] positions = Arrays.stream(rule.nodes())
                    .map(x -> (x / halfWidth + 1) / 2 * (points - 1))
                    .toArray();
            return new Side(
                    axis, new Spline(points).integrals(axis.projectionKernel(rule.nodes()), positions, rule.weights()));
        }
    }

    private final Medium medium;
    private final TimeProjections times = new TimeProjections();
    private final LruCache<Points, Side> sides = new LruCache<>(TimeProjections.KEPT);

    public BoxProjector(Medium medium) {
        this.medium = medium;
    }

    /** Returns the system for the coefficients of these data's wave. */
    public BoxEquations project(CauchyData data, KlibanovBasis basis, Resolution resolution) {
        Scaling scaling = Scaling.of(data.sensors().box(), medium);
        // Each eigensolve is serial, so those for time and for space run concurrently.
        ForkJoinTask<List<Side>> inSpace = ForkJoinTask.adapt(
                        () -> sides(data.sensors(), scaling.halfWidths(), resolution))
                .fork();
        TimeProjections.Projection time = times.of(basis, data.time(), scaling);
        List<Side> along = inSpace.join();
        SpectralBox box = new SpectralBox(
                along.stream().map(Side::axis).toList(), time.modes().coupling().size());
        BoxProjection projection =
                new BoxProjection(box, time, along.stream().map(Side::projector).toList());
        return new BoxEquations(medium, scaling, box, time.modes(), projection.of(data, scaling.length()));
    }

    private List<Side> sides(Grid sensors, double[] halfWidths, Resolution resolution) {
        List<Side> along = new ArrayList<>();
        for (int axis = 0; axis < halfWidths.length; axis++) {
            // The sides of a square differ by rounding alone.
            double half = Math.abs(halfWidths[axis] - halfWidths[0]) < 1e-12 ? halfWidths[0] : halfWidths[axis];
            along.add(sides.get(
                    new Points(resolution.degree(half), half, sensors.points(axis)),
                    points -> Side.of(points.degree(), points.halfWidth(), points.count())));
        }
        return along;
    }
}
