package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.HankelContinuation;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.commons.math3.complex.Complex;

/**
 * Continues pressure on a ring to Cauchy data on the square around the circle that holds the sources. It serves the media
 * and the weights that the disc cannot take.
 */
final class SquareTransfer implements Function<Traces, Measurement> {
    /** These are added to the points of a side, so that even the narrowest band has enough for the splines. */
    private static final int SPARE_POINTS = 9;

    private final Grid square;
    private final TimeAxis time;
    private final HankelContinuation continuation;

    SquareTransfer(RoundArray ring, InwardSampling sampling) {
        square = Grid.of(
                ring.layout().square(sampling.reach()),
                (int) Math.ceil(2 * InwardSampling.OVERSAMPLING * sampling.band() / Math.PI) + SPARE_POINTS);
        time = sampling.time();
        continuation = sampling.continuation(
                ring,
                new Sides(
                        OutgoingWave.HalfSide.of(square.points(0), ring.orders()),
                        square.box().halfWidth()));
    }

    /** The wave on the four sides of the square, followed by its outward derivative on them. */
    private record Sides(OutgoingWave.HalfSide side, double halfWidth) implements HankelContinuation.Target {
        @Override
        public int groups() {
            return 8;
        }

        @Override
        public int pointsPerGroup() {
            return side.points();
        }

        @Override
        public double factor(int group) {
            return group < 4 ? 1 : 1 / halfWidth;
        }

        @Override
        public HankelContinuation.SeriesEvaluator at(Complex s, Complex gamma) {
            return new OutgoingWave(gamma, side)::onSquare;
        }
    }

    @Override
    public CauchyData apply(Traces traces) {
        double[][] sides = continuation.apply(traces.values(), time.samples());
        return CauchyData.of(square, time, Arrays.copyOfRange(sides, 0, 4), Arrays.copyOfRange(sides, 4, 8));
    }
}
