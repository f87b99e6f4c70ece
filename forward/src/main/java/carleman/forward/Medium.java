package carleman.forward;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** The sound speed c(x) and the nonlinearity G. */
public final class Medium {
    private final double background;
    private final double slowest;
    private final double fastest;
    private final ScalarField speed;
    private final Nonlinearity nonlinearity;

    private Medium(double background, double slowest, double fastest, ScalarField speed, Nonlinearity nonlinearity) {
        if (!(slowest > 0) || !Double.isFinite(fastest)) {
            throw new IllegalArgumentException("the sound speed must be positive and finite everywhere, but reaches "
                    + (slowest > 0 ? fastest : slowest));
        }
        this.background = background;
        this.slowest = slowest;
        this.fastest = fastest;
        this.speed = speed;
        this.nonlinearity = nonlinearity;
    }

    /** Returns a linear medium of constant sound speed. */
    public static Medium uniform(double soundSpeed) {
        return new Medium(soundSpeed, soundSpeed, soundSpeed, ScalarField.of(x -> soundSpeed), Nonlinearity.NONE);
    }

    /**
     * Returns a linear medium of variable sound speed. The background speed is the median over the box's boundary.
     * Everywhere, outside the box too, the speed is held to the range that it takes inside.
     */
    public static Medium varying(ScalarField soundSpeed, Box box) {
        Grid grid = soundSpeed instanceof Image image && image.grid().box().equals(box)
                ? image.grid()
                : Grid.of(box, box.dimension() == 2 ? 257 : 65);
        DoubleSummaryStatistics range =
                Arrays.stream(soundSpeed.sample(grid.coordinates())).summaryStatistics();
        double[] boundary = IntStream.range(0, 2 * box.dimension())
                .mapToObj(side -> soundSpeed.sample(grid.side(side)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return new Medium(Tensors.median(boundary), range.getMin(), range.getMax(), soundSpeed, Nonlinearity.NONE);
    }

    /** Returns this medium with another G. */
    public Medium with(Nonlinearity term) {
        return new Medium(background, slowest, fastest, speed, term);
    }

    /** Returns the sound speed around the object, which is the unit of speed in scaled coordinates. */
    public double backgroundSpeed() {
        return background;
    }

    /** Returns the least sound speed. */
    public double slowestSpeed() {
        return slowest;
    }

    /** Returns the greatest sound speed. */
    public double fastestSpeed() {
        return fastest;
    }

    /** Returns c(x). */
    public ScalarField soundSpeed() {
        return coordinates -> {
            double[] c = speed.sample(coordinates);
            Arrays.setAll(c, i -> Double.isNaN(c[i]) ? background : Math.max(slowest, Math.min(fastest, c[i])));
            return c;
        };
    }

    /** Returns G. */
    public Nonlinearity nonlinearity() {
        return nonlinearity;
    }

    /** Tells whether the sound speed is constant. */
    public boolean isUniform() {
        return fastest - slowest <= 1e-9 * fastest;
    }

    /** Tells whether G is {@link Nonlinearity#NONE}. */
    public boolean isLinear() {
        return nonlinearity.equals(Nonlinearity.NONE);
    }
}
