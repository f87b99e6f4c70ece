package carleman.numerics.internal;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Multiplies the spectrum of a periodic array by a function of |k|, in place and at every frequency.
 *
 * <p>A {@link Fourier} spectrum has no room for the last axis's Nyquist frequency. Smooth arrays have none, but one
 * that is driven at single nodes has as much there as anywhere. That part alternates in sign along the last axis, times
 * an array of one axis fewer, which is filtered in the same way. An instance is not thread-safe.
 */
public final class RadialFilter {
    private final PeriodicGrid space;
    private final double[] symbol;
    private final double[] alternating;
    private final Consumer<double[]> ofAlternating;

    /** Tabulates the filter for a grid whose extents are all even. */
    public RadialFilter(PeriodicGrid space, DoubleUnaryOperator function) {
        this.space = space;
        int last = space.dimension() - 1;
        symbol = space.symbol(function);
        alternating = new double[space.size() / space.points(last)];
        double nyquist = Math.PI / space.spacing(last);
        if (last == 0) {
            double gain = function.applyAsDouble(nyquist);
            ofAlternating = values -> values[0] *= gain;
        } else {
            PeriodicGrid rest = new PeriodicGrid(
                    new double[last],
                    IntStream.range(0, last).mapToDouble(space::spacing).toArray(),
                    Arrays.copyOf(space.shape(), last));
            ofAlternating = new RadialFilter(rest, k -> function.applyAsDouble(Math.hypot(k, nyquist)))::apply;
        }
    }

    /** Returns the function at the entries of a spectrum, as {@link PeriodicGrid#symbol} gives it. */
    public double[] symbol() {
        return symbol;
    }

    public void apply(double[] values) {
        space.fourier().forward(values, alternating);
        PeriodicGrid.multiply(symbol, values, values);
        ofAlternating.accept(alternating);
        space.fourier().inverse(values, alternating);
    }
}
