package carleman.reduction.internal.views;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The phase of a causal Butterworth high-pass of the first or second order, as a transducer and its amplifier have. Its
 * delay falls with the frequency, so unlike that of a low-pass it can be told from an error of the timing.
 *
 * @param corner the angular frequency of half power
 */
public record HighPass(int order, double corner) implements DoubleUnaryOperator {

    /**
     * The corners that are tried lie a third of an octave apart, from the coherent bandwidth down to a sixtieth of it.
     */
    private static final int CORNERS = 19;

    @Override
    public double applyAsDouble(double frequency) {
        double x = frequency / corner;
        return order == 1 ? Math.atan2(1, x) : Math.atan2(Math.sqrt(2) * x, x * x - 1);
    }

    /**
     * Returns the high-pass that needs the smallest delay beside it, among those that reach an agreement. Choosing so
     * never overstates a timing error.
     *
     * @param lateness the delay that was removed before the spectrum was computed
     */
    public static Optional<HighPass> reaching(double agreement, CrossSpectrum spectrum, double lateness) {
        return IntStream.range(0, 2 * CORNERS)
                .mapToObj(i ->
                        new HighPass(1 + i % 2, 2 * Math.PI * spectrum.bandwidth() * Math.pow(2, -(i >> 1) / 3.0)))
                .map(filter -> Map.entry(filter, spectrum.bestDelay(filter)))
                .filter(tried -> tried.getValue().height() >= agreement)
                .min(Comparator.comparingDouble(
                        tried -> Math.abs(lateness + tried.getValue().delay())))
                .map(Map.Entry::getKey);
    }
}
