package carleman.forward;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * What the wave travels in: the sound speed c, the density ρ, the absorption, B/A and the term G. With β = 1 + B/2A,
 *
 * <pre>(w − β w²/ρc² + absorption)_tt = c² ρ ∇·(∇w/ρ) + G.</pre>
 *
 * Instances are immutable.
 */
public final class Medium {
    private static final Property WATER = Property.uniform(1000);

    /** A greater ratio of densities implies a gas, which reflects a wave almost completely. */
    private static final double DENSITY_RATIO = 20;

    private final Property speed;
    private final Property density;
    private final Absorption absorption;
    private final Optional<Property> bOverA;
    private final Nonlinearity nonlinearity;

    private Medium(
            Property speed,
            Property density,
            Absorption absorption,
            Optional<Property> bOverA,
            Nonlinearity nonlinearity) {
        this.speed = speed.require("the sound speed", false);
        this.density = density.require("the density", false);
        this.absorption = absorption;
        this.bOverA = bOverA.map(value -> value.require("B/A", true));
        this.nonlinearity = nonlinearity;
    }

    /** Returns a linear, lossless medium of constant sound speed. */
    public static Medium uniform(double soundSpeed) {
        return new Medium(Property.uniform(soundSpeed), WATER, Absorption.NONE, Optional.empty(), Nonlinearity.NONE);
    }

    /** Returns a linear, lossless medium whose sound speed is {@linkplain Property#varying a field}. */
    public static Medium varying(ScalarField soundSpeed, Box box) {
        return uniform(1).withSoundSpeed(Property.varying(soundSpeed, box));
    }

    /** Returns this medium with another sound speed. */
    public Medium withSoundSpeed(Property value) {
        return new Medium(value, density, absorption, bOverA, nonlinearity);
    }

    /**
     * Returns this medium with a second sound speed in a body. The background speed stays that of the bath.
     *
     * @param share 1 in the body and 0 in the bath; a gradual edge is resolved better than a jump
     */
    public Medium withBody(ScalarField share, double soundSpeed) {
        return withSoundSpeed(speed.withBody(share, soundSpeed));
    }

    /** Returns this medium with another density than 1000. Only its variation matters, unless there is B/A. */
    public Medium withDensity(Property value) {
        Medium changed = new Medium(speed, value, absorption, bOverA, nonlinearity);
        if (value.greatest() > DENSITY_RATIO * value.least()) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "the density runs from %.4g to %.4g, and no wave is modelled across more than a ratio of %.0f. Check for mixed units, or for a gas.",
                    value.least(),
                    value.greatest(),
                    DENSITY_RATIO));
        }
        return changed;
    }

    /** Returns this medium with another absorption. */
    public Medium with(Absorption value) {
        return new Medium(speed, density, value, bOverA, nonlinearity);
    }

    /**
     * Returns this medium with Westervelt's nonlinearity. The pressure is then in the unit of ρc², which in SI is Pa.
     */
    public Medium withBOverA(Property value) {
        return new Medium(speed, density, absorption, Optional.of(value), nonlinearity);
    }

    /** Returns this medium without Westervelt's nonlinearity, which B/A = 0 does not remove. */
    public Medium withoutBOverA() {
        return new Medium(speed, density, absorption, Optional.empty(), nonlinearity);
    }

    /** Returns this medium with another G. */
    public Medium with(Nonlinearity term) {
        return new Medium(speed, density, absorption, bOverA, term);
    }

    /** Returns the sound speed around the object, which is the unit of speed in scaled coordinates. */
    public double backgroundSpeed() {
        return speed.background();
    }

    /** Returns the smallest sound speed. */
    public double slowestSpeed() {
        return speed.least();
    }

    /** Returns the greatest sound speed. */
    public double fastestSpeed() {
        return speed.greatest();
    }

    /** Returns c(x). */
    public ScalarField soundSpeed() {
        return speed;
    }

    Property speed() {
        return speed;
    }

    /** Returns ρ(x). */
    public Property density() {
        return density;
    }

    /** Returns the absorption. */
    public Absorption absorption() {
        return absorption;
    }

    /** Returns B/A, if the medium has Westervelt's nonlinearity. */
    public Optional<Property> bOverA() {
        return bOverA;
    }

    /** Returns β/ρc², the relative change of the sound speed for each unit of pressure. It is 0 without B/A. */
    public ScalarField steepening() {
        return bOverA.<ScalarField>map(ratio -> coordinates -> {
                    double[] values = ratio.sample(coordinates);
                    double[] c = speed.sample(coordinates);
                    double[] rho = density.sample(coordinates);
                    Arrays.setAll(values, i -> (1 + values[i] / 2) / (rho[i] * c[i] * c[i]));
                    return values;
                })
                .orElse(Property.uniform(0));
    }

    /** Returns G. */
    public Nonlinearity nonlinearity() {
        return nonlinearity;
    }

    /** Returns whether the sound speed is constant. */
    public boolean isUniform() {
        return speed.isUniform();
    }

    /** Returns whether the sound speed, the density and the absorption are each constant. */
    public boolean isHomogeneous() {
        return speed.isUniform()
                && density.isUniform()
                && absorption.coefficient().isUniform();
    }

    /** Returns whether G is {@link Nonlinearity#NONE} and there is no B/A. */
    public boolean isLinear() {
        return nonlinearity.equals(Nonlinearity.NONE) && bOverA.isEmpty();
    }
}
