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
 * Estimates the gain of each channel from its neighbours.
 *
 * <p>Adjacent channels whose amplitudes differ little are grouped into banks. Starting from the largest bank, each
 * further one gets the gain that its amplitude step suggests, provided that removing the step makes the data smoother
 * from sensor to sensor. True steep changes, as beside a source or across a null, fail that test. The thresholds are
 * empirical.
 */
public final class ChannelGains {
    /**
     * The traces are smoothed until the median correlation with a neighbour reaches the first value. A gain is
     * estimated only from pairs that reach the second. Noise that lowers a correlation to 0.95 changes an amplitude by
     * under 3 %.
     */
    private static final double ALIKE = 0.95;

    private static final double RELATED = 0.6;

    /**
     * Neighbours are sensors within this multiple of the distance to the nearest one, which reaches past a single bad
     * channel.
     */
    private static final double REACH = 2.2;

    /**
     * Neighbours belong to one bank if their amplitudes differ by less than the first factor. A step above the second
     * is a fault. Both are chosen between the differences of sound neighbours and the factor of 2 of one gain step of 6
     * dB.
     */
    private static final double GENTLE = 1.2;

    private static final double STEP = 1.35;

    /**
     * A correction must cut the roughness to this fraction. It is a chosen margin, which keeps the random scans free of
     * false corrections.
     */
    private static final double SMOOTHER = 0.6;

    /**
     * If the louder channels make up at least this fraction of all, they define the correct gain. Faults usually weaken
     * channels, and may affect half of them or more.
     */
    private static final double MANY = 0.25;

    /**
     * A channel that correlates with no neighbour is faulty if some neighbour has a correlation above the first value,
     * and the channel differs from the mean of its neighbours by the second fraction of a typical trace. Both are
     * chosen so that noise or sparse sensors alone cannot meet them.
     */
    private static final double CLEAR = 0.9;

    private static final double ODD = 0.25;

    /**
     * A weak channel is kept if, unsmoothed, it has this fraction of the usual correlation and twice this fraction of a
     * neighbour's amplitude. Rescaling a fainter one would amplify its noise more than fourfold.
     */
    private static final double OF_USE = 0.25;

    private final ChannelCorrelation correlations;
    private final int[][] near;
    private final double[] gains;
    private final boolean[] known;

    private ChannelGains(ChannelCorrelation correlations, int[][] near) {
        this.correlations = correlations;
        this.near = near;
        gains = new double[near.length];
        Arrays.fill(gains, 1);
        known = new boolean[near.length];
    }

    /**
     * Returns the gain of each channel. It is 1 without evidence of a fault, and 0 for a channel that is unrelated to
     * its neighbours.
     */
    public static double[] of(Traces traces, double soundSpeed) {
        int[][] near = neighbours(traces.sensors(), REACH);
        return ChannelCorrelation.reaching(
                        ALIKE, traces, (correlations, s) -> correlations.best(s, Arrays.stream(near[s])))
                .map(correlations -> withWeakChannelsKept(new ChannelGains(correlations, near).find(), traces, near))
                .filter(gains -> !GainCheck.refutes(traces, near, gains, soundSpeed))
                .orElseGet(
                        () -> DoubleStream.generate(() -> 1).limit(near.length).toArray());
    }

    /**
     * Restores the channels that were rejected only because they lack the low frequencies on which they were tested.
     */
    private static double[] withWeakChannelsKept(double[] gains, Traces traces, int[][] near) {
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
                .mapToDouble(correlations::norm)
                .average()
                .orElseThrow();
        double[] best = IntStream.range(0, gains.length)
                .mapToDouble(s -> correlations.best(s, Arrays.stream(near[s])))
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

    /**
     * Returns whether a group lies on a null between sources of opposite sign, where a working channel records nothing.
     */
    private boolean isNull(int[] group) {
        return around(group)
                .anyMatch(a ->
                        around(group).anyMatch(b -> correlations.correlation(a, b) * gains[a] * gains[b] < -RELATED));
    }

    /**
     * Each step was tested from one side only. All gains are reset to 1 unless together they make the whole frame
     * smoother.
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
        return Tensors.scaled(gains[channel] == 0 ? 0 : 1 / gains[channel], correlations.trace(channel));
    }

    /** Returns the mean of a channel's known neighbours. */
    private double[] expected(int channel) {
        int[] others =
                Arrays.stream(near[channel]).filter(other -> known[other]).toArray();
        double[] mean = new double[correlations.trace(channel).length];
        Arrays.stream(others).forEach(other -> Tensors.add(1.0 / others.length, corrected(other), mean));
        return mean;
    }

    /**
     * Returns the ratio of the norms of two traces with the sign of their correlation, or NaN if they are uncorrelated.
     */
    private double ratio(int a, int b) {
        double correlation = correlations.correlation(a, b);
        return Math.abs(correlation) < RELATED
                ? Double.NaN
                : Math.signum(correlation) * correlations.norm(a) / correlations.norm(b);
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
        // Only the channels at the step are compared, because the variation within a large bank would hide it.
        int[] seam = isFault(step) ? seam(bank) : new int[0];
        Arrays.stream(bank).forEach(s -> known[s] = true);
        DoubleUnaryOperator rough = gain -> {
            Arrays.stream(bank).forEach(s -> gains[s] = gain);
            return roughness(seam);
        };
        // The step includes the true change between neighbouring sensors, so the gain is refined by minimising the
        // roughness.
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

    /**
     * Rescales the gains so that the louder of two large banks is the reference, because faults usually weaken a
     * channel.
     */
    private void normalise() {
        double[] sizes = Arrays.stream(gains).map(Math::abs).sorted().toArray();
        double sound = Math.max(1, sizes[(int) ((1 - MANY) * (sizes.length - 1))]);
        Arrays.setAll(gains, s -> {
            double size = Math.abs(gains[s]) / sound;
            return Math.signum(gains[s]) * (isFault(size) ? size : 1);
        });
    }
}
