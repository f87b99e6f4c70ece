package carleman.reduction.internal.sensors;

import carleman.forward.internal.sensors.RingLayout;
import carleman.numerics.internal.Fourier;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The {@link AngularTransform} of evenly spaced sensors, as a fast Fourier transform. Threads may share an instance.
 */
final class EvenRingTransform {
    /** Sensors count as evenly spaced if their errors turn the highest order by less than this many radians. */
    private static final double EVENNESS = 1e-4;

    private final Fourier fourier;

    /** The cosine and the sine of each order at the first sensor, divided by the number of sensors. */
    private final double[] phases;

    private EvenRingTransform(int count, double first) {
        fourier = new Fourier(count);
        phases = new double[count + 2];
        Arrays.setAll(phases, row -> Math.cos(Math.floorDiv(row, 2) * first - row % 2 * Math.PI / 2) / count);
    }

    /** Returns the transform, if the sensors are evenly spaced and their number suits it. */
    static Optional<EvenRingTransform> of(RingLayout ring) {
        double[] angles = ring.angles();
        int count = angles.length;
        boolean isEven = IntStream.range(0, count)
                .allMatch(i -> Math.abs(angles[i] - angles[0] - 2 * Math.PI * i / count) * count / 2 < EVENNESS);
        return isEven && Fourier.fastLength(count) == count
                ? Optional.of(new EvenRingTransform(count, angles[0]))
                : Optional.empty();
    }

    /** Takes [sensor by angle, inner] to the first rows of the transform, [row, inner]. */
    double[] apply(double[] values, int rows) {
        int count = fourier.size();
        int inner = values.length / count;
        double[] means = new double[rows * inner];
        fourier.forwardRows(
                inner,
                (column, line, at) -> {
                    double alternating = 0;
                    for (int s = 0; s < count; s += 2) {
                        line[at + s] = values[s * inner + column];
                        line[at + s + 1] = values[(s + 1) * inner + column];
                        alternating += line[at + s] - line[at + s + 1];
                    }
                    // A spectrum has no room for the Nyquist order.
                    for (int row = count; row < rows; row++) {
                        means[row * inner + column] = phases[row] * alternating / 2;
                    }
                },
                (column, spectrum, at) -> {
                    for (int row = 0; row < Math.min(rows, count); row += 2) {
                        double real = spectrum[at + row];
                        double imaginary = spectrum[at + row + 1];
                        means[row * inner + column] = phases[row] * real + phases[row + 1] * imaginary;
                        means[(row + 1) * inner + column] = phases[row + 1] * real - phases[row] * imaginary;
                    }
                });
        return means;
    }
}
