package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.CoarseForwardModel;
import carleman.numerics.internal.BoundedMinimiser;
import carleman.numerics.internal.LineSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds unknown parameters of a scan by minimising the misfit to its data.
 *
 * <p>Parameters that shift the arrival times, such as a speed, a radius or a delay, are first scanned at low
 * frequencies, where the misfit has few false minima. Pressure traces of a linear wave are then fitted with a coarse
 * forward model. Cauchy data and nonlinear waves need the misfit of a full reconstruction instead.
 */
public final class Calibration {
    /** The number of steps in the scan of a parameter that shifts the arrival times, and in that of any other. */
    private static final int TIMING_STEPS = 32;

    private static final int OTHER_STEPS = 8;

    /** The number of local minima of the coarse scan that are compared under the finer misfit. */
    private static final int CANDIDATES = 3;

    /**
     * A value is reported as lying at an end within the first fraction of its range, and as not distinct if its
     * uncertainty exceeds the second.
     */
    private static final double AT_END = 0.005;

    private static final double INDISTINCT = 0.15;

    /**
     * A value is also not distinct if freeing the other unknowns multiplies its uncertainty by the first factor, or if
     * a distant minimum has a misfit within the second factor.
     */
    private static final double CORRELATED = 6;

    private static final double SECOND_PEAK = 1.1;

    /**
     * A parameter to find.
     *
     * @param name its name in the findings
     * @param timing whether it shifts the arrival times
     */
    public record Unknown(String name, Interval range, boolean timing) {}

    /** A frame and its medium, as they are for some values of the unknowns. */
    public record Trial(Measurement frame, Medium medium) {}

    /**
     * The result for one parameter.
     *
     * @param uncertainty the change that raises the misfit by 5 %, with the other unknowns refitted
     * @param curve the misfit over the range or, without opposite views, a measure of blur
     */
    public record Found(double value, double uncertainty, SortedMap<Double, Double> curve) {}

    private final List<Unknown> unknowns;
    private final Function<double[], Optional<Trial>> trials;
    private final Box domain;
    private final List<Found> found = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();

    private Calibration(List<Unknown> unknowns, Function<double[], Optional<Trial>> trials, Box domain) {
        this.unknowns = List.copyOf(unknowns);
        this.trials = trials;
        this.domain = domain;
    }

    /**
     * Searches the ranges.
     *
     * @param trials receives a value for each unknown, and returns nothing if the values are impossible. The middle of
     *     the ranges must be possible.
     * @param whole the misfit of a full reconstruction, such as {@code carleman.app.Series.misfit}, to use instead of
     *     the coarse model
     */
    public static Calibration search(
            List<Unknown> unknowns,
            Function<double[], Optional<Trial>> trials,
            Box domain,
            Optional<ToDoubleFunction<Trial>> whole) {
        if (unknowns.isEmpty()) {
            throw new IllegalArgumentException("there is nothing to find");
        }
        Calibration calibration = new Calibration(unknowns, trials, domain);
        calibration.search(whole);
        return calibration;
    }

    private void search(Optional<ToDoubleFunction<Trial>> whole) {
        int count = unknowns.size();
        TrialObjectives quick = new TrialObjectives(domain);
        double[] at = DoubleStream.generate(() -> 0.5).limit(count).toArray();
        Trial middle =
                trial(at).orElseThrow(() -> new IllegalArgumentException("the middle of the ranges is impossible"));
        ToDoubleFunction<double[]> coarse = misfit(quick.of(middle, CoarseForwardModel.Size.COARSE));
        ToDoubleFunction<double[]> finer = misfit(quick.of(middle, CoarseForwardModel.Size.USUAL));
        for (int axis = 0; axis < count; axis++) {
            if (unknowns.get(axis).timing) {
                at = best(scan(axis, at, coarse), axis, at, finer);
            }
        }
        Trial focused = trial(at).orElse(middle);
        ToDoubleFunction<double[]> fine =
                misfit(whole.orElseGet(() -> quick.of(focused, CoarseForwardModel.Size.FINE)));
        for (int axis = 0; axis < count; axis++) {
            if (!unknowns.get(axis).timing) {
                at = best(scan(axis, at, fine), axis, at, fine);
            }
        }
        BoundedMinimiser minimiser = new BoundedMinimiser(
                fine, at, unknowns.stream().allMatch(Unknown::timing) ? 2.0 / TIMING_STEPS : 1.0 / OTHER_STEPS);
        BoundedMinimiser.Widths widths = minimiser.widths();
        double[] best = minimiser.best();
        for (int axis = 0; axis < count; axis++) {
            boolean timing = unknowns.get(axis).timing;
            LineSearch.Samples<Double> scan = scan(axis, best, timing ? coarse : fine);
            report(axis, best[axis], widths.together()[axis], scan);
            double[] secondMinimum = secondMinimum(scan, axis, best);
            judge(
                    axis,
                    best[axis],
                    widths,
                    secondMinimum.length > 0
                            && (timing ? finer : fine).applyAsDouble(secondMinimum)
                                    < SECOND_PEAK * (timing ? finer : fine).applyAsDouble(best));
        }
        if (whole.isEmpty()
                && !SensorLayout.of(focused.frame.pressure().sensors()).hasOppositeViews()) {
            findings.add(
                    Finding.of(
                            "doubtful_fit",
                            "The sensors have no opposite views, so almost any values explain the data, and those that make the image compact were preferred. Check them."));
        }
    }

    private LineSearch.Samples<Double> scan(int axis, double[] through, ToDoubleFunction<double[]> misfit) {
        return BoundedMinimiser.along(misfit, through, axis)
                .scan(0, 1, unknowns.get(axis).timing ? TIMING_STEPS : OTHER_STEPS);
    }

    private static double[] best(
            LineSearch.Samples<Double> scan, int axis, double[] through, ToDoubleFunction<double[]> misfit) {
        return scan.minima().stream()
                .limit(CANDIDATES)
                .map(i -> BoundedMinimiser.placed(through, axis, scan.positions()[i]))
                .min(Comparator.comparingDouble(misfit))
                .orElseThrow();
    }

    /**
     * Returns the cost that a search minimises under one medium, divided by that under another. Above 1, the second medium
     * describes the frame better.
     */
    public static double costRatio(Measurement frame, Medium first, Medium second, Box domain) {
        Trial typical = new Trial(frame, first);
        ToDoubleFunction<Trial> cost = new TrialObjectives(domain).of(typical, CoarseForwardModel.Size.USUAL);
        return cost.applyAsDouble(typical) / cost.applyAsDouble(new Trial(frame, second));
    }

    /**
     * Returns the lowest minimum of a scan that is more than two steps from a point, or an empty array if there is
     * none.
     */
    private static double[] secondMinimum(LineSearch.Samples<Double> scan, int axis, double[] point) {
        return scan.minima().stream()
                .map(i -> scan.positions()[i])
                .filter(x -> Math.abs(x - point[axis]) > 2 * scan.positions()[1])
                .findFirst()
                .map(x -> BoundedMinimiser.placed(point, axis, x))
                .orElse(new double[0]);
    }

    private void report(int axis, double position, double width, LineSearch.Samples<Double> scan) {
        SortedMap<Double, Double> curve = new TreeMap<>();
        for (int i = 0; i < scan.positions().length; i++) {
            curve.put(value(axis, scan.positions()[i]), scan.costs()[i]);
        }
        found.add(new Found(
                value(axis, position),
                width * unknowns.get(axis).range.length(),
                Collections.unmodifiableSortedMap(curve)));
    }

    private void judge(int axis, double position, BoundedMinimiser.Widths widths, boolean hasSecondMinimum) {
        String name = unknowns.get(axis).name;
        String doubt;
        if (widths.alone()[axis] > INDISTINCT) {
            doubt = "The best value of " + name
                    + " is not distinct: the misfit hardly changes over its range. State it.";
        } else if (Math.min(position, 1 - position) < AT_END) {
            doubt = "The best value of " + name + " lies at an end of its range. Widen the range.";
        } else if (widths.together()[axis] > Math.min(INDISTINCT, CORRELATED * widths.alone()[axis])) {
            doubt = "The best value of " + name
                    + " is not distinct: the other unknowns can compensate for a change in it. Fit one at a time.";
        } else if (hasSecondMinimum) {
            doubt = "The best value of " + name
                    + " is not distinct: a very different value explains the data about as well. Look at its curve, and narrow or move the range.";
        } else {
            return;
        }
        findings.add(Finding.of("doubtful_fit", doubt).with("key", name));
    }

    private double value(int axis, double position) {
        Interval range = unknowns.get(axis).range;
        return range.low() + position * range.length();
    }

    private Optional<Trial> trial(double[] point) {
        return trials.apply(IntStream.range(0, point.length)
                .mapToDouble(axis -> value(axis, point[axis]))
                .toArray());
    }

    /**
     * Returns the misfit as a memoised function on the unit cube. Impossible values and failed trials get the misfit 1.
     */
    private ToDoubleFunction<double[]> misfit(ToDoubleFunction<Trial> ofTrial) {
        Map<List<Double>, Double> known = new HashMap<>();
        return point -> known.computeIfAbsent(
                Arrays.stream(point).boxed().toList(),
                any -> trial(point)
                        .map(ofTrial::applyAsDouble)
                        .filter(misfit -> misfit < 1)
                        .orElse(1.0));
    }

    /** Returns what was found for each unknown, in their order. Look at {@link #findings} before using it. */
    public List<Found> found() {
        return List.copyOf(found);
    }

    /** Returns warnings about the values that were found. */
    public List<Finding> findings() {
        return List.copyOf(findings);
    }
}
