package carleman.imaging.internal;

import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.views.CrossSpectrum;
import carleman.reduction.internal.views.OppositeViews;
import carleman.reduction.internal.views.SensorPhase;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds a run of sensors on a ring whose traces are early or late, as when a scanning detector is pushed off its
 * circle.
 *
 * <p>Both such a run and the sensors opposite it disagree with their predictions. The run is the one whose correction
 * makes the views agree better.
 */
final class DisplacedViews {

    /** Displacements are searched up to this fraction of the radius, beyond which the sensors form no ring. */
    private static final double RANGE = 0.05;

    /**
     * A sensor is a candidate if it agrees less than half as well in its place as at its best delay. A run is displaced
     * if that delay gives it the second fraction of the agreement of the other sensors.
     */
    private static final double IN_PLACE = 0.5;

    private static final double RESTORED = 0.6;

    /** Shorter runs occur by chance, and with longer ones the reference is lost. */
    private static final int SHORTEST = 3;

    private static final double LONGEST = 0.25;

    /** The longest runs that are tried: the true one, and the pieces into which the sensors opposite it may fall. */
    private static final int TRIED = 4;

    /**
     * After the correction, fewer candidates than this fraction of the run may remain. A varying sound speed leaves
     * many.
     */
    private static final double LEFT = 0.5;

    private record Trial(int[] run, double[] delays, CrossSpectrum spectrum) {}

    private DisplacedViews() {}

    /** Returns the finding, if some views are displaced and the others agree. */
    static Optional<Finding> of(DiagnosticContext frame, OppositeViews views, CrossSpectrum stated) {
        SensorPhase phase = SensorPhase.of(stated);
        double speed = frame.medium().backgroundSpeed();
        double range = RANGE * frame.distance() / speed;
        List<CrossSpectrum.OfSensor> sensors = stated.ofSensors(phase::at, range);
        double usual = Tensors.median(
                sensors.stream().mapToDouble(CrossSpectrum.OfSensor::agreement).toArray());
        List<int[]> runs = runs(sensors.size(), s -> isMisplaced(sensors.get(s)));
        return runs.stream()
                .filter(run -> run.length >= SHORTEST && run.length <= LONGEST * sensors.size())
                .filter(run -> Arrays.stream(run)
                                .mapToDouble(s -> sensors.get(s).best().height())
                                .sum()
                        > RESTORED * usual * run.length)
                .sorted(Comparator.comparingInt(run -> -run.length))
                .limit(TRIED)
                .map(run -> {
                    double[] delays = new double[sensors.size()];
                    Arrays.stream(run)
                            .forEach(s -> delays[s] = sensors.get(s).best().delay());
                    return new Trial(run, delays, views.compare(delays));
                })
                .max(Comparator.comparingDouble(trial -> trial.spectrum.strength(trial.spectrum.groupDelay())))
                .filter(trial -> trial.spectrum.ofSensors(phase::at, range).stream()
                                .filter(DisplacedViews::isMisplaced)
                                .count()
                        < LEFT * trial.run.length)
                .map(trial -> finding(
                        Arrays.stream(trial.run)
                                .mapToObj(s -> views.sensors()[s])
                                .toList(),
                        speed
                                * Tensors.median(Arrays.stream(trial.run)
                                        .mapToDouble(s -> trial.delays[s])
                                        .toArray()),
                        Units.of(speed)));
    }

    private static boolean isMisplaced(CrossSpectrum.OfSensor sensor) {
        return sensor.agreement() < IN_PLACE * sensor.best().height()
                && sensor.best().height() > 0;
    }

    /** Returns the runs of consecutive indices around a circle that pass a test. */
    private static List<int[]> runs(int count, IntPredicate test) {
        return IntStream.range(0, count)
                .filter(s -> test.test(s) && !test.test((s + count - 1) % count))
                .mapToObj(s ->
                        IntStream.iterate(s, test, next -> (next + 1) % count).toArray())
                .toList();
    }

    private static Finding finding(List<Integer> channels, double outward, Units units) {
        return Finding.of(
                        "displaced_views",
                        channels.size() + " neighbouring views seem to be displaced, by about "
                                + units.length(Units.rounded(Math.abs(outward), 3))
                                + (outward > 0 ? " outward" : " inward")
                                + ". With that correction they agree with the opposite views. The edges that they see are doubled.")
                .with("channels", channels)
                .with("displacement", outward);
    }
}
