package carleman.imaging.internal.channels;

import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tests whether the traces are in the order of the sensors. A pair of neighbours is mismatched if their traces differ
 * although each correlates well with some other channel. Noise and sparse sensors do not cause such pairs.
 *
 * @param share the fraction of neighbouring pairs that are mismatched
 * @param seams mismatched pairs that another order would mend, because one of their channels suits the end of another
 *     group
 */
public record ChannelOrder(double share, List<List<Integer>> seams) {
    /**
     * From this fraction on, the traces count as shuffled. A shuffle mismatches nearly all pairs, and exchanged groups
     * of channels only the few at their ends.
     */
    private static final double SCRAMBLED = 0.2;

    /**
     * The traces are smoothed until the median channel has this correlation with its best match. A right neighbour then
     * lacks about 0.1 of a perfect correlation.
     */
    private static final double ALIKE = 0.9;

    /**
     * Neighbours are mismatched if 1 − correlation exceeds the first value, and is the second factor larger than for
     * their best matches. Both are chosen margins above that 0.1, with which the sound random scans get no finding. The
     * ends of exchanged groups need only half of the first, since other tests confirm them.
     */
    private static final double APART = 0.25;

    private static final double CONTRAST = 5;

    /** The number of pairs for which best matches are searched. */
    private static final int TRIED = 128;

    /**
     * Neighbours are sensors within this multiple of the distance to the nearest one. That includes the diagonals of a
     * raster, at √2, and not the next but one.
     */
    private static final double ADJACENT = 1.5;

    public static ChannelOrder of(Traces traces) {
        int[][] near = ChannelGains.neighbours(traces.sensors(), ADJACENT);
        return ChannelCorrelation.reaching(ALIKE, traces, ChannelCorrelation::best)
                .map(correlations -> of(correlations, near))
                .map(order ->
                        order.isScrambled() && followArrivals(traces, near) ? new ChannelOrder(0, List.of()) : order)
                .orElse(new ChannelOrder(0, List.of()));
    }

    /**
     * Returns whether the envelopes of neighbours differ less than half as much as those of other pairs. Without long
     * waves the traces of neighbours differ even in the right order, because they are shifted by a part of a period.
     */
    private static boolean followArrivals(Traces traces, int[][] near) {
        Traces sizes = Traces.of(
                traces.sensors(),
                traces.time(),
                Arrays.stream(traces.values()).map(Math::abs).toArray());
        return ChannelCorrelation.reaching(
                        ALIKE, sizes, (correlations, s) -> correlations.best(s, Arrays.stream(near[s])))
                .filter(correlations -> {
                    ToDoubleFunction<IntUnaryOperator> lack = other -> Tensors.median(IntStream.range(0, near.length)
                            .filter(s -> near[s].length > 0)
                            .mapToDouble(s -> 1 - correlations.correlation(s, other.applyAsInt(s)))
                            .toArray());
                    int[] anywhere = new SplittableRandom(1)
                            .ints(near.length, 0, near.length)
                            .toArray();
                    return 2 * lack.applyAsDouble(s -> near[s][0]) < lack.applyAsDouble(s -> anywhere[s]);
                })
                .isPresent();
    }

    private static ChannelOrder of(ChannelCorrelation correlations, int[][] near) {
        List<List<Integer>> pairs = pairs(near);
        ToDoubleFunction<List<Integer>> lack = pair -> 1 - Math.abs(correlations.correlation(pair.get(0), pair.get(1)));
        List<List<Integer>> unlike = pairs.stream()
                .filter(pair -> lack.applyAsDouble(pair) > APART / 2)
                .toList();
        int[] tried = ChannelCorrelation.some(unlike.size(), TRIED);
        List<List<Integer>> broken = Arrays.stream(tried)
                .mapToObj(unlike::get)
                .filter(pair ->
                        pair.stream().allMatch(s -> CONTRAST * (1 - correlations.best(s)) < lack.applyAsDouble(pair)))
                .toList();
        double apart =
                broken.stream().filter(pair -> lack.applyAsDouble(pair) > APART).count();
        // A symmetric object gives each channel a perfect match, against which a run of ordinary pairs looks
        // mismatched.
        // At the end of a group, a channel also suits its other neighbour much better.
        List<List<Integer>> abrupt = broken.stream()
                .filter(pair -> pair.stream()
                        .anyMatch(s -> CONTRAST / 2 * (1 - correlations.best(s, Arrays.stream(near[s])))
                                < lack.applyAsDouble(pair)))
                .toList();
        return new ChannelOrder(
                apart == 0 ? 0 : apart / tried.length * unlike.size() / pairs.size(),
                seams(abrupt, unlike, correlations, near));
    }

    /** If groups were exchanged, the end of a group suits the end of another about as well as its own neighbour. */
    private static List<List<Integer>> seams(
            List<List<Integer>> broken, List<List<Integer>> unlike, ChannelCorrelation correlations, int[][] near) {
        List<Integer> outer = IntStream.range(0, near.length)
                .filter(s -> near[s].length == 1)
                .boxed()
                .toList();
        int[] ends = Stream.concat(unlike.stream().flatMap(List::stream), outer.stream())
                .mapToInt(s -> s)
                .distinct()
                .toArray();
        Predicate<Integer> suitsAnEnd = s -> {
            IntStream others =
                    Arrays.stream(ends).filter(end -> Arrays.stream(near[s]).noneMatch(n -> n == end));
            return 1 - correlations.best(s, others) < CONTRAST / 2 * (1 - correlations.best(s));
        };
        boolean endsMeet = !outer.isEmpty() && outer.stream().allMatch(suitsAnEnd);
        List<List<Integer>> seams = broken.stream()
                .filter(pair -> endsMeet || pair.stream().anyMatch(suitsAnEnd))
                .toList();
        // An array without outer ends cannot be reordered at a single place.
        return outer.isEmpty() && seams.size() == 1 ? List.of() : seams;
    }

    private static List<List<Integer>> pairs(int[][] near) {
        return IntStream.range(0, near.length)
                .boxed()
                .flatMap(s -> Arrays.stream(near[s]).mapToObj(other -> List.of(Math.min(s, other), Math.max(s, other))))
                .distinct()
                .toList();
    }

    public boolean isScrambled() {
        return share >= SCRAMBLED;
    }
}
