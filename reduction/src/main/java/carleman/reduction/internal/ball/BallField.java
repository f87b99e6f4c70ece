package carleman.reduction.internal.ball;

import carleman.forward.ScalarField;
import carleman.reduction.internal.Scaling;
import carleman.solver.internal.ball.SpectralBall;
import java.util.Arrays;

/** A polynomial on a disc or a ball as a function of the physical position. It is zero on and beyond the boundary. */
record BallField(SpectralBall ball, Scaling scaling, double[] modes) implements ScalarField {
    @Override
    public double[] sample(double[][] coordinates) {
        double[] finite = new double[modes.length];
        Arrays.setAll(finite, k -> Double.isFinite(modes[k]) ? modes[k] : 0);
        double[][] scaled = new double[coordinates.length][];
        Arrays.setAll(scaled, axis -> scaling.toScaled(axis, coordinates[axis]));
        return ball.sample(finite, scaled);
    }
}
