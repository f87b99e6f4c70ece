package carleman.numerics.internal;

import java.util.Arrays;

/**
 * The real orthonormal harmonics on the unit circle or the unit sphere, of the orders below {@code orders}.
 *
 * <p>They are numbered by ascending order l. Each is a function of the polar angle θ times one of the waves 1, cos φ,
 * sin φ, cos 2φ, … in the azimuth φ. On the sphere the order l has the first 2l + 1 of those waves. On the circle it
 * has cos lφ and sin lφ alone, and nothing depends on θ.
 */
public record Harmonics(int dimension, int orders) {
    public int size() {
        return first(orders);
    }

    /** Returns the number of the first harmonic of an order. */
    public int first(int order) {
        return dimension == 2 ? Math.max(0, 2 * order - 1) : order * order;
    }

    /** Returns how many harmonics an order has. */
    public int count(int order) {
        return first(order + 1) - first(order);
    }

    /** Returns the order of a harmonic. */
    public int order(int harmonic) {
        return dimension == 2 ? (harmonic + 1) / 2 : (int) Math.sqrt(harmonic);
    }

    /** Returns the harmonics in some directions, which need not be normalised, as [direction, harmonic]. */
    public Matrix at(double[][] directions) {
        Matrix values = Matrix.zero(directions.length, size());
        for (int i = 0; i < directions.length; i++) {
            double[] x = directions[i];
            double[] polar = polar(dimension == 2 ? 0 : Math.atan2(Math.hypot(x[0], x[1]), x[2]), false);
            double[] waves = waves(Math.atan2(x[1], x[0]), false);
            for (int h = 0; h < polar.length; h++) {
                values.values()[i * polar.length + h] = polar[h] * waves[wave(h)];
            }
        }
        return values;
    }

    /** Returns which wave in the azimuth a harmonic has. */
    int wave(int harmonic) {
        return dimension == 2 ? harmonic : harmonic - first(order(harmonic));
    }

    /**
     * Sums a series at one polar angle and at evenly spaced azimuths from 0 on.
     *
     * @param coefficients [harmonic, inner]
     * @param gains a factor for each order in the azimuth
     * @param azimuths the transform over the azimuths, whose number must be at least twice that of the orders
     * @param rows receives the number of each inner index, with its sums from an index of an array on
     */
    public void sum(double[] coefficients, double angle, double[] gains, Fourier azimuths, Fourier.Row rows) {
        int inner = coefficients.length / size();
        int length = azimuths.size();
        double[] factors = polar(angle, false);
        int[] places = new int[size()];
        for (int h = 0; h < places.length; h++) {
            int wave = wave(h);
            places[h] = wave == 0 ? 0 : wave + 1;
            factors[h] *= gains[(wave + 1) / 2];
            factors[h] *= wave == 0
                    ? length / Math.sqrt(2 * Math.PI)
                    : (wave % 2 == 1 ? 0.5 : -0.5) * length / Math.sqrt(Math.PI);
        }
        azimuths.inverseRows(
                inner,
                (row, spectrum, at) -> {
                    for (int h = 0; h < places.length; h++) {
                        spectrum[at + places[h]] += factors[h] * coefficients[h * inner + row];
                    }
                },
                rows);
    }

    /** Returns the orthonormal waves at an azimuth, or their derivatives. */
    double[] waves(double azimuth, boolean differentiated) {
        double[] waves = new double[2 * orders - 1];
        waves[0] = differentiated ? 0 : 1 / Math.sqrt(2 * Math.PI);
        double turnCos = Math.cos(azimuth);
        double turnSin = Math.sin(azimuth);
        double cos = 1 / Math.sqrt(Math.PI);
        double sin = 0;
        for (int m = 1; m < orders; m++) {
            double next = cos * turnCos - sin * turnSin;
            sin = sin * turnCos + cos * turnSin;
            cos = next;
            waves[2 * m - 1] = differentiated ? -m * sin : cos;
            waves[2 * m] = differentiated ? m * cos : sin;
        }
        return waves;
    }

    /**
     * Returns the factor of each harmonic at a polar angle: a normalised associated Legendre function. Its derivative
     * is not available at the poles.
     */
    double[] polar(double angle, boolean differentiated) {
        double[] factors = new double[size()];
        if (dimension == 2) {
            Arrays.fill(factors, differentiated ? 0 : 1);
            return factors;
        }
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double diagonal = Math.sqrt(0.5);
        for (int m = 0; m < orders; m++) {
            double before = 0;
            double now = diagonal;
            for (int l = m; l < orders; l++) {
                double value = differentiated ? (l * cos * now - (2 * l + 1) * link(l, m) * before) / sin : now;
                factors[l * l + 2 * m] = value;
                factors[l * l + Math.max(0, 2 * m - 1)] = value;
                double next = (cos * now - link(l, m) * before) / link(l + 1, m);
                before = now;
                now = next;
            }
            diagonal *= sin * Math.sqrt((2 * m + 3.0) / (2 * m + 2));
        }
        return factors;
    }

    /** Returns a_l of the recurrence cos θ P_l = a_(l+1) P_(l+1) + a_l P_(l−1). */
    private static double link(int l, int m) {
        return l == m ? 0 : Math.sqrt((l * l - m * m) / (4.0 * l * l - 1));
    }
}
