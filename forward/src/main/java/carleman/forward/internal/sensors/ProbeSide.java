package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Sensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Tells whether sensors form a probe: a line, a plane, or a shallow arc or cap that views a box from one side. */
public final class ProbeSide {
    /**
     * The greatest ratio of a probe's extent in depth to its width. It is that of an arc of 160°, so the concave
     * handheld arrays, which span up to about 145°, are probes, and a half ring is not.
     */
    private static final double SHALLOW = 0.42;

    private ProbeSide() {}

    /** Returns the side on which a probe lies, from 0 to 5 for x−, x+, y−, y+, z− and z+, if the sensors form one. */
    public static OptionalInt of(Sensors sensors, Box box) {
        List<DoubleSummaryStatistics> spreads = IntStream.range(0, box.dimension())
                .mapToObj(axis -> Arrays.stream(sensors.coordinates(axis)).summaryStatistics())
                .toList();
        double width = spreads.stream().mapToDouble(ProbeSide::extent).max().orElseThrow();
        return IntStream.range(0, 2 * box.dimension())
                .filter(side -> extent(spreads.get(side / 2)) < SHALLOW * width)
                .filter(side -> isOnSide(spreads.get(side / 2), box.axis(side / 2), side % 2 == 0 ? -1 : 1))
                .findFirst();
    }

    private static double extent(DoubleSummaryStatistics spread) {
        return spread.getMax() - spread.getMin();
    }

    /** All sensors must lie beyond the middle of the range, and on average nearer to its end than to its middle. */
    private static boolean isOnSide(DoubleSummaryStatistics spread, Interval range, int sign) {
        double middle = (range.low() + range.high()) / 2;
        double innermost = sign < 0 ? spread.getMax() : spread.getMin();
        return sign * (innermost - middle) > 0 && sign * (spread.getAverage() - middle) > range.length() / 4;
    }
}
