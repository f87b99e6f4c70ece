package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import java.util.Arrays;

/**
 * What a {@link SpeedMap} fits: the refractive index is bath / c = 1 + share × contrast.
 *
 * @param share 1 in the body and 0 in the bath
 * @param delay by how much all traces are late
 * @param phase the angle by which the sensors turn the frequencies of the latest band, besides that delay
 */
record SpeedModel(double bath, ScalarField share, Image contrast, double delay, double phase) {

    /** Returns a body of one speed that lies within a box, with ideal sensors. */
    static SpeedModel of(double bath, double body, ScalarField share, Box box) {
        return new SpeedModel(bath, share, Image.sampling(ScalarField.of(x -> bath / body - 1), Grid.of(box, 2)), 0, 0);
    }

    SpeedModel withShare(ScalarField outline) {
        return new SpeedModel(bath, outline, contrast, delay, phase);
    }

    /** Samples the outline without the overshoot of its interpolation. */
    double[] shares(double[][] coordinates) {
        return Arrays.stream(share.sample(coordinates))
                .map(value -> Math.max(0, Math.min(1, value)))
                .toArray();
    }

    ScalarField speeds() {
        return coordinates -> {
            double[] shares = shares(coordinates);
            double[] speeds = contrast.sample(coordinates);
            Arrays.setAll(speeds, i -> bath / (1 + shares[i] * speeds[i]));
            return speeds;
        };
    }

    /** Returns the medium. The box of the contrast reaches into the bath on every side. */
    Medium medium() {
        return Medium.varying(speeds(), contrast.grid().box());
    }
}
