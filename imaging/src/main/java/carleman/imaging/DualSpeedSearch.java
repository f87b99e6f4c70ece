package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.imaging.internal.Objective;
import carleman.numerics.internal.LineSearch;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Searches for the sound speeds of a body and its bath. The score is sensitive to the mean speed between the centre of
 * the body and the sensors, and much less so to the contrast between the two speeds. The search therefore finds the
 * best mean speed for each contrast.
 */
final class DualSpeedSearch {

    /** Two speeds, and how well they focus. */
    record Trial(double bath, double body, double score) {
        double contrast() {
            return body - bath;
        }
    }

    private final FocusMetric metric;
    private final ScalarField share;
    private final Objective objective;
    private final double[] center;
    private final double radius;

    /** The mean distance from the body's middle to a sensor. */
    private final double distance;

    private final OptionalDouble seenAt;

    /**
     * @param seenAt the speed of the bath at which the outline was found, unless it was stated. A found outline is
     *     rescaled for other speeds.
     */
    DualSpeedSearch(FocusMetric metric, ScalarField share, OptionalDouble seenAt) {
        this.metric = metric;
        this.share = share;
        this.seenAt = seenAt;
        Grid tried = SensorLayout.usualPixels(
                share instanceof Image image
                        ? image.grid().box()
                        : PaddedDomain.extent(metric.pixels(), metric.traces().sensors()));
        double[] shares = share.sample(tried.coordinates());
        Box body = Points.bounds(tried, i -> shares[i] > 0.01)
                .orElse(metric.pixels().box());
        objective = metric.within(Points.union(body, metric.pixels().box()));
        center = body.center();
        double volume = Math.max(1, Arrays.stream(shares).sum()) * WaveOperators.cell(tried);
        radius = tried.dimension() == 2 ? Math.sqrt(volume / Math.PI) : Math.cbrt(0.75 * volume / Math.PI);
        distance = SensorLayout.distances(metric.traces().sensors(), center).getAverage();
    }

    /** Returns the radius of a ball as large as the body. */
    double radius() {
        return radius;
    }

    /** Returns the fraction of the distance from the centre of the body to a sensor that lies inside the body. */
    double depth() {
        return Math.max(0.05, Math.min(0.9, radius / distance));
    }

    Trial trial(double bath, double body) {
        double growth = Math.max(0.5, 1 + (1 - bath / seenAt.orElse(bath)) * (1 / depth() - 1));
        ScalarField grown = coordinates -> share.sample(IntStream.range(0, center.length)
                .mapToObj(a -> Arrays.stream(coordinates[a])
                        .map(x -> center[a] + (x - center[a]) / growth)
                        .toArray())
                .toArray(double[][]::new));
        return new Trial(bath, body, -objective.at(Medium.uniform(bath).withBody(grown, body)));
    }

    /** Returns the best speeds for one contrast, starting from the best speeds for a nearby contrast. */
    Trial across(double contrast, Trial near) {
        return climb(
                bath -> trial(bath, bath + contrast),
                near.bath - depth() * (contrast - near.contrast()),
                metric.speedStep() / 2);
    }

    /** Returns the nearest maximum of the score, interpolated between the steps. */
    static Trial climb(DoubleFunction<Trial> trials, double start, double step) {
        LineSearch.Samples<Trial> near = new LineSearch<>(trials, trial -> -trial.score).descend(start, step);
        int best = near.results().size() / 2;
        return new Trial(
                near.atVertex(best, Trial::bath), near.atVertex(best, Trial::body), near.atVertex(best, Trial::score));
    }
}
