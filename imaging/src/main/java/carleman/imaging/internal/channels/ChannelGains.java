package carleman.imaging.internal.channels;

import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Neighbours;
import carleman.numerics.internal.LineSearch;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The gain of each channel, judged by its neighbours. Channels between which the size of the trace changes gently form
 * a bank. Starting from the largest, each further bank gets the gain of its step from those that are known, if undoing
 * that step makes the frame smoother from sensor to sensor. Steep but true changes, as beside a source or across a
 * null, fail that test.
 */
public final class ChannelGains {
    /** The correlation that the typical channel is to have with a neighbour, and the least that tells of a gain. */
    private static final double ALIKE = 0.95;

    private static final double RELATED = 0.6;

    /** The neighbours reach this many times as far as the nearest, and so past a single bad channel. */
    private static final double REACH = 2.2;

    /** Neighbours of one bank differ in size by less than this factor, and a fault makes one of more than that. */
    private static final double GENTLE = 1.2;

    private static final double STEP = 1.35;

    /** A correction must cut the roughness to this share. */
    private static final double SMOOTHER = 0.6;

    /** A louder bank of this share of the channels is taken to be the sound one. */
    private static final double MANY = 0.25;

    /**
     * A channel that is like none of its neighbours is at fault if one of those is this clear, and it misses their mean
     * by this share of a typical trace.
     */
    private static final double CLEAR = 0.9;

    private static final double ODD = 0.25;

    /** A faint channel is of use with this share of the usual correlation, and twice this of its neighbour's size. */
    private static final double OF_USE = 0.25;

    private final ChannelCorrelation likeness;
    private final int[][] near;
    private final double[] gains;
    private final boolean[] known;

    private ChannelGains(ChannelCorrelation likeness, int[][] near) {
        this.likeness = likeness;
        this.near = near;
        gains = new double[near.length];
        Arrays.fill(gains, 1);
        known = new boolean[near.length];
    }

    /** Returns each channel's gain: 1 if nothing shows another, and 0 if it does not hear what its neighbours do. */
    public static double[] of(Traces traces) {
        int[][] near = neighbours(traces.sensors(), REACH);
        return ChannelCorrelation.reaching(ALIKE, traces, (likeness, s) -> likeness.best(s, Arrays.stream(near[s])))
                .map(likeness -> pardoned(new ChannelGains(likeness, near).find(), traces, near))
                .orElseGet(
                        () -> DoubleStream.generate(() -> 1).limit(near.length).toArray());
    }

    /** A channel that lacks only the longest waves, by which it was judged, is still worth having. */
    private static double[] pardoned(double[] gains, Traces traces, int[][] near) {
        int[] faint = IntStream.range(0, gains.length)
                .filter(s -> Math.abs(gains[s]) < OF_USE)
                .toArray();
        if (faint.length == 0) {
            return gains;
        }
        ChannelCorrelation whole = ChannelCorrelation.of(traces);
        double usual = Tensors.median(Arrays.stream(ChannelCorrelation.some(gains.length, ChannelCorrelation.TRIED))
                .mapToDouble(s -> whole.best(s, Arrays.stream(near[s])))
                .toArray());
        double[] result = gains.clone();
        for (int s : faint) {
            if (Arrays.stream(near[s])
                    .anyMatch(other -> gains[other] == 1
                            && whole.correlation(s, other) > OF_USE * usual
                            && whole.norm(s) > 2 * OF_USE * whole.norm(other))) {
                result[s] = 1;
            }
        }
        return result;
    }

    /** Returns for each sensor the others that are at most {@code reach} times as far as the nearest. */
    static int[][] neighbours(Sensors sensors, double reach) {
        int[][] near = Neighbours.nearest(sensors, sensors.dimension() == 2 ? 5 : 9);
        Arrays.setAll(near, s -> {
            double[] position = sensors.position(s);
            double least = Arrays.stream(near[s])
                    .mapToDouble(other -> sensors.distance(other, position))
                    .filter(d -> d > 0)
                    .min()
                    .orElse(0);
            return Arrays.stream(near[s])
                    .filter(other -> other != s && sensors.distance(other, position) <= reach * least)
                    .toArray();
        });
        return near;
    }

    private double[] find() {
        List<int[]> left = groups((a, b) -> {
            double ratio = ratio(a, b);
            return ratio > 1 / GENTLE && ratio < GENTLE;
        });
        while (!left.isEmpty()) {
            int[] bank = left.stream()
                    .filter(own -> steps(own).length > 0)
                    .findFirst()
                    .orElse(left.get(0));
            left.remove(bank);
            settle(bank);
        }
        normalise();
        confirm();
        double typical = IntStream.range(0, gains.length)
                .mapToDouble(likeness::norm)
                .average()
                .orElseThrow();
        double[] best = IntStream.range(0, gains.length)
                .mapToDouble(s -> likeness.best(s, Arrays.stream(near[s])))
                .toArray();
        for (int[] group : groups((a, b) -> best[a] < RELATED && best[b] < RELATED)) {
            if (best[group[0]] < RELATED
                    && around(group).anyMatch(s -> best[s] > CLEAR)
                    && !isNull(group)
                    && Arrays.stream(group)
                            .anyMatch(s -> Tensors.norm(Tensors.sum(corrected(s), -1, expected(s))) > ODD * typical)) {
                Arrays.stream(group).forEach(s -> gains[s] = 0);
            }
        }
        return gains;
    }

    /** Between sources of opposite sign lies a line on which a sound channel hears nothing. */
    private boolean isNull(int[] group) {
        return around(group)
                .anyMatch(a ->
                        around(group).anyMatch(b -> likeness.correlation(a, b) * gains[a] * gains[b] < -RELATED));
    }

    /**
     * Each step was judged by one side alone. Together they must make the whole frame smoother, or none is believed.
     */
    private void confirm() {
        int[] seams = IntStream.range(0, gains.length)
                .filter(s -> Arrays.stream(near[s]).anyMatch(other -> gains[other] != gains[s]))
                .toArray();
        DoubleSupplier missed = () -> Arrays.stream(seams)
                        .mapToDouble(s -> Tensors.sumOfSquares(Tensors.sum(corrected(s), -1, expected(s))))
                        .sum()
                / Arrays.stream(seams)
                        .mapToDouble(s -> Tensors.sumOfSquares(corrected(s)))
                        .sum();
        double after = missed.getAsDouble();
        double[] found = gains.clone();
        Arrays.fill(gains, 1);
        if (after < SMOOTHER * missed.getAsDouble()) {
            System.arraycopy(found, 0, gains, 0, gains.length);
        }
    }

    private double[] corrected(int channel) {
        return Tensors.scaled(gains[channel] == 0 ? 0 : 1 / gains[channel], likeness.trace(channel));
    }

    /** Returns the mean of a channel's known neighbours. */
    private double[] expected(int channel) {
        int[] others =
                Arrays.stream(near[channel]).filter(other -> known[other]).toArray();
        double[] mean = new double[likeness.trace(channel).length];
        Arrays.stream(others).forEach(other -> Tensors.add(1.0 / others.length, corrected(other), mean));
        return mean;
    }

    /** Returns the size of a trace over that of another, with the sign of their correlation, or NaN if they differ. */
    private double ratio(int a, int b) {
        double correlation = likeness.correlation(a, b);
        return Math.abs(correlation) < RELATED
                ? Double.NaN
                : Math.signum(correlation) * likeness.norm(a) / likeness.norm(b);
    }

    /** Returns the groups that links between neighbours join, the largest first. */
    private List<int[]> groups(BiPredicate<Integer, Integer> linked) {
        List<int[]> groups = new ArrayList<>();
        boolean[] seen = new boolean[near.length];
        for (int first = 0; first < near.length; first++) {
            List<Integer> group = new ArrayList<>(seen[first] ? List.of() : List.of(first));
            seen[first] = true;
            for (int i = 0; i < group.size(); i++) {
                for (int other : near[group.get(i)]) {
                    if (!seen[other] && linked.test(group.get(i), other)) {
                        seen[other] = true;
                        group.add(other);
                    }
                }
            }
            if (!group.isEmpty()) {
                groups.add(group.stream().mapToInt(Integer::intValue).toArray());
            }
        }
        groups.sort(Comparator.comparingInt(group -> -group.length));
        return groups;
    }

    /** Returns the gain that each known neighbour suggests for a bank. */
    private double[] steps(int[] bank) {
        return Arrays.stream(bank)
                .boxed()
                .flatMapToDouble(s -> Arrays.stream(near[s])
                        .filter(other -> known[other])
                        .mapToDouble(other -> ratio(s, other) * gains[other]))
                .filter(Double::isFinite)
                .toArray();
    }

    private void settle(int[] bank) {
        double[] steps = steps(bank);
        double step = steps.length == 0 ? 1 : Tensors.median(steps);
        // Only what the step touches counts: a large bank has a roughness of its own.
        int[] seam = isFault(step) ? seam(bank) : new int[0];
        Arrays.stream(bank).forEach(s -> known[s] = true);
        DoubleUnaryOperator rough = gain -> {
            Arrays.stream(bank).forEach(s -> gains[s] = gain);
            return roughness(seam);
        };
        // The step also holds the true change from one sensor to the next, which the roughness does not.
        double below = rough.applyAsDouble(step / GENTLE);
        double here = rough.applyAsDouble(step);
        double above = rough.applyAsDouble(step * GENTLE);
        double vertex = LineSearch.vertexOffset(below, here, above);
        double gain = here < SMOOTHER * rough.applyAsDouble(1) ? step * Math.pow(GENTLE, vertex) : 1;
        Arrays.stream(bank).forEach(s -> gains[s] = gain);
    }

    private static boolean isFault(double gain) {
        return gain < 1 / STEP || gain > STEP;
    }

    private int[] seam(int[] bank) {
        return IntStream.concat(
                        Arrays.stream(bank).filter(s -> Arrays.stream(near[s]).anyMatch(other -> known[other])),
                        around(bank).filter(s -> known[s]))
                .toArray();
    }

    private IntStream around(int[] group) {
        return Arrays.stream(group).flatMap(s -> Arrays.stream(near[s])).distinct();
    }

    /** Returns by how much some traces differ from the mean of their known neighbours, relative to both. */
    private double roughness(int[] channels) {
        double sum = 0;
        for (int s : channels) {
            double[] own = corrected(s);
            double[] mean = expected(s);
            sum += Tensors.sumOfSquares(Tensors.sum(own, -1, mean))
                    / (Tensors.sumOfSquares(own) + Tensors.sumOfSquares(mean) + Double.MIN_NORMAL);
        }
        return sum;
    }

    /** Channels fail by getting weaker, so of two large banks the louder is the sound one. */
    private void normalise() {
        double[] sizes = Arrays.stream(gains).map(Math::abs).sorted().toArray();
        double sound = Math.max(1, sizes[(int) ((1 - MANY) * (sizes.length - 1))]);
        Arrays.setAll(gains, s -> {
            double size = Math.abs(gains[s]) / sound;
            return Math.signum(gains[s]) * (isFault(size) ? size : 1);
        });
    }
}
