package carleman.reduction.internal.sensors;

import carleman.forward.internal.sensors.RingLayout;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fourier coefficients in angle from sensors at any angles.
 *
 * <p>Among the trigonometric polynomials through the samples this takes the one of least energy under a spectrum that
 * falls as m⁻⁴. On an even ring that is the discrete Fourier transform; across a dead channel it is a smooth
 * interpolation. A gap in the view is filled with sensors that read zero.
 */
final class AngularTransform {
    /** Steps that differ from their mean by less than this share make an even ring. */
    private static final double EVENNESS = 1e-4;

    /**
     * For clustered sensors, the highest order is limited to that of an even ring whose step is this fraction of the
     * mean step.
     */
    private static final double MOST_CROWDING = 0.8;

    /** The assumed spectrum begins to fall at the highest order divided by this. */
    private static final double CORNER = 6;

    /**
     * The ridge parameter, which limits the amplification of noise where sensors cluster. It is also the relative bias
     * at the highest order.
     */
    private static final double RIDGE = 0.01;

    private AngularTransform() {}

    /** Returns the matrix that takes samples, in the ring's order, to the means of w cos mθ (row 2m) and w sin mθ. */
    static Matrix of(RingLayout ring) {
        double spacing = ring.meanStep();
        int sensors = ring.angles().length;
        List<Double> angles =
                new ArrayList<>(Arrays.stream(ring.angles()).boxed().toList());
        for (int i = 0; i < sensors; i++) {
            long pieces = ring.gapAfter(i) ? Math.round(ring.step(i) / spacing) : 1;
            for (int piece = 1; piece < pieces; piece++) {
                angles.add(ring.angles()[i] + ring.step(i) * piece / pieces);
            }
        }
        int count = angles.size();
        boolean even = IntStream.range(0, sensors).allMatch(i -> Math.abs(ring.step(i) / spacing - 1) < EVENNESS);
        double typical = Tensors.median(
                IntStream.range(0, sensors).mapToDouble(ring::step).toArray());
        // For an odd count the highest order lies halfway between two integers, and is rounded down.
        int highest = (int) Math.round(Math.PI / Math.max(MOST_CROWDING * spacing, Math.min(spacing, typical)) - 0.01);
        Matrix waves = Matrix.of(
                2 * highest + 2,
                count,
                (row, s) -> Math.cos(Math.floorDiv(row, 2) * angles.get(s) - row % 2 * Math.PI / 2));
        if (even) {
            return Matrix.of(
                    waves.rows(), sensors, (row, s) -> waves.get(row, s) * (row / 2 * 2 == count ? 0.5 : 1) / count);
        }
        Memory.require("Interpolating between " + count + " sensors", 8, (double) count * count, "Use fewer sensors");
        IntToDoubleFunction prior = m -> Math.pow(1 + Math.pow(CORNER * m / highest, 2), -2);
        Matrix expected = Matrix.of(waves.rows(), count, (row, s) -> prior.applyAsDouble(row / 2) * waves.get(row, s));
        Matrix covariance = Matrix.of(count, waves.rows(), (s, row) -> (row < 2 ? 1 : 2) * waves.get(row, s))
                .times(expected);
        for (int s = 0; s < count; s++) {

            covariance.values()[s * count + s] += RIDGE * count * prior.applyAsDouble(highest);
        }
        DMatrixRMaj inverse = DMatrixRMaj.wrap(count, count, covariance.values());
        if (!CommonOps_DDRM.invertSPD(inverse.copy(), inverse)) {
            throw new ArithmeticException("the covariance of the sensors is not positive definite");
        }
        return expected.times(Matrix.of(count, sensors, inverse::get));
    }
}
