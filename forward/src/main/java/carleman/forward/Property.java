package carleman.forward;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * A property of the medium, such as its density: one value, or a field with a known range. Instances are immutable.
 */
public final class Property implements ScalarField {
    private final ScalarField field;
    private final double background;
    private final double least;
    private final double greatest;

    private Property(ScalarField field, double background, double least, double greatest) {
        this.field = field;
        this.background = background;
        this.least = least;
        this.greatest = greatest;
    }

    /** Returns the same value everywhere. */
    public static Property uniform(double value) {
        return new Property(ScalarField.of(x -> value), value, value, value);
    }

    /**
     * Returns a property that varies. Its background is the median over the boundary of the box. Its values are clamped
     * everywhere to the range that they take inside the box.
     */
    public static Property varying(ScalarField field, Box box) {
        Grid grid = field instanceof Image image && image.grid().box().equals(box)
                ? image.grid()
                : Grid.of(box, box.dimension() == 2 ? 257 : 65);
        DoubleSummaryStatistics range =
                Arrays.stream(field.sample(grid.coordinates())).summaryStatistics();
        // Interpolation overshoots beside a jump, and would take a coefficient below zero.
        DoubleSummaryStatistics own =
                field instanceof Image image ? Arrays.stream(image.values()).summaryStatistics() : range;
        double least = Math.max(range.getMin(), own.getMin());
        double greatest = Math.min(range.getMax(), own.getMax());
        double[] boundary = IntStream.range(0, 2 * box.dimension())
                .mapToObj(side -> field.sample(grid.side(side)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return new Property(field, Math.max(least, Math.min(greatest, Tensors.median(boundary))), least, greatest);
    }

    /** Returns this property with another value in a body. {@code share} is 1 inside the body and 0 outside. */
    Property withBody(ScalarField share, double value) {
        ScalarField blend = coordinates -> {
            double[] values = sample(coordinates);
            double[] shares = share.sample(coordinates);
            Arrays.setAll(values, i -> values[i] + Math.max(0, Math.min(1, shares[i])) * (value - values[i]));
            return values;
        };
        return new Property(blend, background, Math.min(least, value), Math.max(greatest, value));
    }

    /** Returns the value around the object. */
    public double background() {
        return background;
    }

    /** Returns the smallest value. */
    public double least() {
        return least;
    }

    /** Returns the greatest value. */
    public double greatest() {
        return greatest;
    }

    /** Returns whether the value is the same everywhere. */
    public boolean isUniform() {
        return greatest - least <= 1e-9 * Math.abs(greatest);
    }

    @Override
    public double[] sample(double[][] coordinates) {
        double[] values = field.sample(coordinates);
        Arrays.setAll(
                values, i -> Double.isNaN(values[i]) ? background : Math.max(least, Math.min(greatest, values[i])));
        return values;
    }

    /** Returns this property if it is finite, and positive or at least not negative. */
    Property require(String name, boolean mayVanish) {
        boolean signed = least > 0 || (mayVanish && least == 0);
        if (!signed || !Double.isFinite(greatest)) {
            throw new IllegalArgumentException(name + " must be " + (mayVanish ? "0 or more," : "positive")
                    + " and finite everywhere, but reaches " + (signed ? greatest : least));
        }
        return this;
    }
}
