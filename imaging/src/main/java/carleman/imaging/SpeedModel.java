package carleman.imaging;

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
