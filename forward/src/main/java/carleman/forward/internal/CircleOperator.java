package carleman.forward.internal;

import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Cholesky;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Lazy;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.PackedMatrix;
import carleman.numerics.internal.Quadrature;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The forward operator for sensors on a circle in a homogeneous 2-D medium, separated by angular order.
 *
 * <p>Over the distances from the sensors to the image, the {@link NodeWave} is band-limited. It is therefore fitted by
 * Bessel functions of the distance at evenly spaced wave numbers, whose sums over the image are the {@link
 * CylinderWaves}. One matrix takes those sums to the samples of any sensor. The relative error is about 1e-5. Threads
 * may share an instance.
 */
public final class CircleOperator implements LinearOperator {
    /** The distances that the wave numbers could tell apart exceed those needed by this many shortest wavelengths. */
    private static final double SPARE_WAVELENGTHS = 8;

    /** Where the spacing of the wave numbers changes, the closer one goes on for this many steps of the wider. */
    private static final int OVERLAP = 4;

    /** The Gauss nodes of the fit, per radian of the shortest wave and as a margin. Its normal equations need 0.5. */
    private static final double NODES_PER_RADIAN = 0.55;

    private static final int SPARE_NODES = 32;

    /** The waves are redundant, so this fraction of the largest diagonal entry is added to their normal equations. */
    private static final double RIDGE = 1e-11;

    private final CylinderWaves sums;
    private final int sensors;

    /** [sample, wave] */
    private final Matrix toSamples;

    private final Combination ofSamples;
    private final Lazy<Compression> compression = new Lazy<>();

    /** A matrix [output, wave] that acts on the sums of every sensor, and its transpose. */
    private record Combination(PackedMatrix forward, PackedMatrix backward) {
        Combination(Matrix matrix) {
            this(new PackedMatrix(matrix), new PackedMatrix(matrix.transposed()));
        }
    }

    /** The factors of toSamples = QU: Qᵀ, and U. Each has a last row of zeros. */
    private record Compression(PackedMatrix basis, Combination root) {}

    /** Returns the operator for some samples from t = 0 on. */
    public static LinearOperator of(NodeWave wave, Circle circle, double step, int samples) {
        return OversampledOperator.of(
                circle.angles().length,
                samples,
                Math.PI / (wave.highest() * wave.speed() * step),
                (factor, computed) -> new CircleOperator(wave, circle, factor * step, computed));
    }

    private CircleOperator(NodeWave wave, Circle circle, double step, int samples) {
        double reach = circle.reach(wave.coordinates());
        double radius = circle.radius();
        double highest = wave.highest();
        Quadrature rule = wave.rule(radius + reach, step, samples);
        List<CylinderWaves.Wavenumber> wavenumbers = wavenumbers(radius, reach, highest);
        sensors = circle.angles().length;
        NodeWave.requireMemory(8, wavenumbers.size() * Math.max(Math.max(sensors, samples), highest * reach));
        sums = new CylinderWaves(wave.coordinates(), circle, wavenumbers);
        double nearest = Math.max(0, radius - reach);
        Quadrature distances = Quadrature.gauss(
                (int) (NODES_PER_RADIAN * highest * (radius + reach - nearest)) + SPARE_NODES, nearest, radius + reach);
        toSamples = fit(wavenumbers, distances, wave.radial(rule, distances.nodes()))
                .times(wave.temporal(rule, step, samples, k -> Complex.ONE))
                .transposed();
        ofSamples = new Combination(toSamples);
    }

    /**
     * J alone needs a spacing that tells apart all distances from zero on. With Y, only their range counts, but Y can
     * be used only from the wave number on at which the image has no orders beyond kR.
     */
    private static List<CylinderWaves.Wavenumber> wavenumbers(double radius, double reach, double highest) {
        double spare = SPARE_WAVELENGTHS * 2 * Math.PI / highest;
        double close = Math.PI / (radius + reach + spare);
        double wide = Math.PI / (reach + spare);
        List<CylinderWaves.Wavenumber> wavenumbers = new ArrayList<>();
        double k = close / 2;
        for (double end = highest; k < end + OVERLAP * close; k += close) {
            boolean isPair = CylinderWaves.orders(k, reach) <= k * radius;
            wavenumbers.add(new CylinderWaves.Wavenumber(k, isPair));
            end = isPair ? Math.min(end, k + OVERLAP * wide) : end;
        }
        for (; k < highest + OVERLAP * close; k += wide) {
            wavenumbers.add(new CylinderWaves.Wavenumber(k, true));
        }
        return wavenumbers;
    }

    /** Fits the columns of a matrix [distance, column] by the waves, and returns [wave, column]. */
    private static Matrix fit(List<CylinderWaves.Wavenumber> wavenumbers, Quadrature distances, Matrix targets) {
        double[] r = distances.nodes();
        Matrix waves = Matrix.zero(r.length, CylinderWaves.count(wavenumbers));
        IntStream.range(0, r.length).parallel().forEach(i -> {
            int at = i * waves.columns();
            for (CylinderWaves.Wavenumber each : wavenumbers) {
                waves.values()[at++] = Bessel.j0(each.k() * r[i]);
                if (each.isPair()) {
                    waves.values()[at++] = Bessel.y0(each.k() * r[i]);
                }
            }
        });
        Matrix weighted =
                Matrix.of(waves.columns(), r.length, (wave, i) -> distances.weights()[i] * r[i] * waves.get(i, wave));
        Cholesky normal = Cholesky.withRidge(weighted.times(waves), RIDGE);
        return normal.backward(normal.forward(weighted)).times(targets);
    }

    @Override
    public double[] apply(double[] image) {
        return traces(ofSamples, image);
    }

    private double[] traces(Combination combination, double[] image) {
        return combination.forward.apply(new Matrix(toSamples.columns(), sensors, sums.apply(image))
                .transposed()
                .values());
    }

    @Override
    public double[] adjoint(double[] traces) {
        return image(ofSamples, traces);
    }

    private double[] image(Combination combination, double[] traces) {
        return sums.adjoint(new Matrix(sensors, toSamples.columns(), combination.backward.apply(traces))
                .transposed()
                .values());
    }

    /**
     * Every trace of this operator is a combination of the same few waves. With their matrix factored as QU, a trace b
     * is replaced by Qᵀb, and by one more value for the norm of the rest.
     */
    @Override
    public Problem smallest(double[] traces) {
        int samples = toSamples.rows();
        int waves = toSamples.columns();
        if (samples <= waves) {
            return new Problem(this, traces);
        }
        Compression factors = compression.get(() -> {
            Cholesky gram = Cholesky.withRidge(toSamples.transposed().times(toSamples), RIDGE);
            return new Compression(
                    new PackedMatrix(gram.inverseRootTransposed()
                            .timesTransposed(toSamples)
                            .above(Matrix.zero(1, samples))),
                    new Combination(gram.root().above(Matrix.zero(1, waves))));
        });
        double[] data = factors.basis.apply(traces);
        for (int s = 0; s < sensors; s++) {
            int at = s * (waves + 1);

            data[at + waves] = Math.sqrt(Math.max(
                    0,
                    Kernels.FASTEST.dot(samples, traces, s * samples, traces, s * samples)
                            - Kernels.FASTEST.dot(waves, data, at, data, at)));
        }
        return new Problem(
                LinearOperator.of(image -> traces(factors.root, image), values -> image(factors.root, values)), data);
    }
}
