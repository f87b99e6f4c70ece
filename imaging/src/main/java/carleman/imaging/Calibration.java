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
 * The unknown numbers of a scan, found as those with which its data are explained best.
 *
 * <p>Numbers that move the arrivals, such as a speed, a radius or a delay, are first scanned on long waves alone, which
 * have few false minima. A linear wave in traces is then fitted by a small model; Cauchy data and nonlinear waves need
 * the misfit of a method that uses them whole.
 */
public final class Calibration {
    /** The steps of the scan of a number that moves the arrivals, and of any other. */
    private static final int TIMING_STEPS = 32;

    private static final int OTHER_STEPS = 8;

    /** The best minima of the scan that the finer misfit tries. */
    private static final int CANDIDATES = 3;

    /** A value is at an end within this share of its range, and not distinct if its uncertainty is this share. */
    private static final double AT_END = 0.005;

    private static final double VAGUE = 0.15;

    /** Nor is it if others make up for this many times the change that it bears alone, or a rival is this close. */
    private static final double TRADED = 6;

    private static final double RIVAL = 1.1;

    /**
     * A number to find.
     *
     * @param name what the findings call it
     * @param timing whether it moves the arrivals
     */
    public record Unknown(String name, Interval range, boolean timing) {}

    /** A frame and its medium, as they are for some values of the unknowns. */
    public record Trial(Measurement frame, Medium medium) {}

    /**
     * A number that was found.
     *
     * @param uncertainty the change that makes the misfit a twentieth larger, while the other unknowns make up for it
     * @param curve the misfit over the range; without opposite views, a measure of blur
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
     * @param trials is given a value for each unknown, and returns nothing for values that are impossible. Those in the
     *     middle of the ranges must not be.
     * @param whole the misfit of a method, such as {@code carleman.app.Series.misfit}, if the small model will not do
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
            double[] rival = rival(scan, axis, best);
            judge(
                    axis,
                    best[axis],
                    widths,
                    rival.length > 0
                            && (timing ? finer : fine).applyAsDouble(rival)
                                    < RIVAL * (timing ? finer : fine).applyAsDouble(best));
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

    /** Returns the best minimum of a scan that lies apart from a point, or no coordinates if there is none. */
    private static double[] rival(LineSearch.Samples<Double> scan, int axis, double[] point) {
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

    private void judge(int axis, double position, BoundedMinimiser.Widths widths, boolean hasRival) {
        String name = unknowns.get(axis).name;
        String doubt;
        if (widths.alone()[axis] > VAGUE) {
            doubt = "The best value of " + name
                    + " is not distinct: the misfit hardly changes over its range. State it.";
        } else if (Math.min(position, 1 - position) < AT_END) {
            doubt = "The best value of " + name + " lies at an end of its range. Widen the range.";
        } else if (widths.together()[axis] > Math.min(VAGUE, TRADED * widths.alone()[axis])) {
            doubt = "The best value of " + name
                    + " is not distinct: the other unknowns make up for a change of it. Fit one at a time.";
        } else if (hasRival) {
            doubt = "The best value of " + name
                    + " is not distinct: another, far from it, explains the data about as well. Look at its curve, and narrow or move the range.";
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

    /** Returns a misfit over the unit cube that remembers its values. What cannot be, or fails, explains nothing. */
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

    /** Returns the doubts about those values. */
    public List<Finding> findings() {
        return List.copyOf(findings);
    }
}
