package carleman.imaging.internal.channels;

import carleman.forward.Traces;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Whether the traces follow the sensors. Two neighbours are broken apart if they differ, although each has its like
 * elsewhere in the array: noise and sparse sensors make no such pairs.
 *
 * @param share that of the neighbours which are broken apart
 * @param seams some of those, each as two channels, on both sides of which the traces do follow the sensors
 */
public record ChannelOrder(double share, List<List<Integer>> seams) {
    /** From this share on, the traces are scrambled. Below it, banks of them may have changed places. */
    private static final double SCRAMBLED = 0.2;

    /** The correlation that the typical channel is to have with its like. */
    private static final double ALIKE = 0.9;

    /** Neighbours are broken apart if their correlation lacks this much, and this many times what their likes' does. */
    private static final double APART = 0.25;

    private static final double CONTRAST = 5;

    /** The pairs whose likes are looked for. */
    private static final int TRIED = 128;

    /** A sensor that is farther than this many times the nearest is no neighbour. */
    private static final double ADJACENT = 1.5;

    public static ChannelOrder of(Traces traces) {
        return ChannelCorrelation.reaching(ALIKE, traces, ChannelCorrelation::best)
                .map(likeness -> of(likeness, ChannelGains.neighbours(traces.sensors(), ADJACENT)))
                .orElse(new ChannelOrder(0, List.of()));
    }

    private static ChannelOrder of(ChannelCorrelation likeness, int[][] near) {
        List<List<Integer>> pairs = pairs(near);
        ToDoubleFunction<List<Integer>> lack = pair -> 1 - Math.abs(likeness.correlation(pair.get(0), pair.get(1)));
        List<List<Integer>> unlike =
                pairs.stream().filter(pair -> lack.applyAsDouble(pair) > APART).toList();
        int[] tried = ChannelCorrelation.some(unlike.size(), TRIED);
        List<List<Integer>> broken = Arrays.stream(tried)
                .mapToObj(unlike::get)
                .filter(pair ->
                        pair.stream().allMatch(s -> CONTRAST * (1 - likeness.best(s)) < lack.applyAsDouble(pair)))
                .toList();
        return new ChannelOrder(
                broken.isEmpty() ? 0 : (double) broken.size() / tried.length * unlike.size() / pairs.size(),
                broken.stream()
                        .filter(pair -> pair.stream()
                                .allMatch(s -> 2 * CONTRAST * (1 - likeness.best(s, Arrays.stream(near[s])))
                                        < lack.applyAsDouble(pair)))
                        .toList());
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
