package carleman.numerics.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sums a series of {@link Harmonics} on a grid of polar angles and azimuths, first over the orders and then over the
 * waves in the azimuth. Coefficients are arrays [harmonic, inner], and values are [polar angle, azimuth, inner].
 */
public final class HarmonicTransform {
    /** What is summed: the harmonics themselves, or their derivatives by one angle. */
    public enum Derivative {
        NONE,
        POLAR,
        AZIMUTHAL
    }

    private final Harmonics harmonics;

    /** [polar angle][harmonic] */
    private final double[][] polar;

    /** [azimuth, wave] */
    private final Matrix waves;

    /** On a circle there is one polar angle, whose value does not matter. */
    public HarmonicTransform(Harmonics harmonics, double[] angles, double[] azimuths, Derivative derivative) {
        this.harmonics = harmonics;
        polar = Arrays.stream(angles)
                .mapToObj(angle -> harmonics.polar(angle, derivative == Derivative.POLAR))
                .toArray(double[][]::new);
        waves = Matrix.ofRows(Arrays.stream(azimuths)
                .mapToObj(azimuth -> harmonics.waves(azimuth, derivative == Derivative.AZIMUTHAL))
                .toArray(double[][]::new));
    }

    public double[] sum(double[] coefficients) {
        int inner = coefficients.length / harmonics.size();
        double[] byWave = new double[Math.multiplyExact(polar.length * waves.columns(), inner)];
        IntStream.range(0, polar.length).parallel().forEach(j -> {
            for (int h = 0; h < harmonics.size(); h++) {
                Kernels.FASTEST.add(inner, polar[j][h], coefficients, h * inner, byWave, at(j, h) * inner);
            }
        });
        return waves.along(byWave, inner);
    }

    /** Returns the integrals of values against each harmonic, by a quadrature whose weights depend on the polar angle. */
    public double[] integrals(double[] values, double[] weights) {
        int inner = values.length / (polar.length * waves.rows());
        double[] byWave = waves.transposed().along(values, inner);
        double[] coefficients = new double[harmonics.size() * inner];
        IntStream.range(0, harmonics.size()).parallel().forEach(h -> {
            for (int j = 0; j < polar.length; j++) {
                Kernels.FASTEST.add(inner, weights[j] * polar[j][h], byWave, at(j, h) * inner, coefficients, h * inner);
            }
        });
        return coefficients;
    }

    private int at(int angle, int harmonic) {
        return angle * waves.columns() + harmonics.wave(harmonic);
    }
}
