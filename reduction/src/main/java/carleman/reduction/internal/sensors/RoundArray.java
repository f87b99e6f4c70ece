package carleman.reduction.internal.sensors;

import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.Traces;
import carleman.forward.internal.HankelContinuation;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.SphereLayout;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.SincStencil;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Sensors on a circle or a sphere, with the transform from their values to angular harmonics. A gap reads zero. */
public final class RoundArray {
    /** Energy in angular orders above this fraction of the Nyquist order indicates aliasing. */
    private static final double NEAR_ALIASED = 0.85;

    /** Those orders may hold this multiple of the energy expected from noise, in addition to the tolerance. */
    private static final double NOISE_MARGIN = 2;

    /** Cauchy data are taken as they are if no sensor lies off the surface by more than this fraction of its radius. */
    private static final double ROUNDNESS = 2e-3;

    private final RoundLayout layout;

    /** The sensors in the order of the transform's columns. */
    private final int[] order;

    private final Matrix transform;
    private final Optional<EvenRingTransform> fast;

    private RoundArray(RoundLayout layout, int[] order, Matrix transform) {
        this.layout = layout;
        this.order = order;
        this.transform = transform;
        fast = layout instanceof RingLayout ring ? EvenRingTransform.of(ring) : Optional.empty();
    }

    public static RoundArray of(RoundLayout layout) {
        return layout instanceof RingLayout ring
                ? new RoundArray(ring, ring.order(), AngularTransform.of(ring))
                : new RoundArray(
                        layout,
                        IntStream.range(0, layout.sensors().count()).toArray(),
                        SphericalTransform.of((SphereLayout) layout));
    }

    /** Returns whether a medium separates by angular order and leaves each mode's equation diagonal plus rank one. */
    public static boolean suits(Medium medium) {
        return PaddedDomain.isPlain(medium)
                && medium.bOverA().map(Property::isUniform).orElse(true);
    }

    /** Returns whether sensors lie on a whole circle or sphere, so that their Cauchy data bound a disc or a ball. */
    public static boolean isBoundary(SensorLayout layout) {
        return layout instanceof RoundLayout round
                && round.isClosed()
                && IntStream.range(0, round.sensors().count())
                        .allMatch(sensor -> Math.abs(round.offset(sensor)) <= ROUNDNESS * round.radius());
    }

    public RoundLayout layout() {
        return layout;
    }

    private int dimension() {
        return layout.sensors().dimension();
    }

    /** Returns the number of angular orders that the sensors resolve. */
    public int orders() {
        return dimension() == 2 ? transform.rows() / 2 : (int) Math.sqrt(transform.rows());
    }

    /** Takes [sensor, inner] to the coefficients of the first harmonics, [harmonic, inner]. */
    public double[] analyse(double[] values, Harmonics harmonics) {
        int inner = values.length / order.length;
        double[] sorted = new double[values.length];
        for (int i = 0; i < order.length; i++) {
            System.arraycopy(values, order[i] * inner, sorted, i * inner, inner);
        }
        return analyseInOrder(sorted, harmonics);
    }

    /** Analyses values whose sensors are already in the order of the transform. */
    double[] analyseInOrder(double[] sorted, Harmonics harmonics) {
        int inner = sorted.length / order.length;
        int rows = rows(harmonics.orders());
        return orthonormal(
                fast.map(even -> even.apply(sorted, rows))
                        .orElseGet(() -> new Matrix(rows, order.length, transform.values()).along(sorted, inner)),
                harmonics,
                inner);
    }

    /** Returns the number of rows of the transform that hold the first orders. */
    int rows(int orders) {
        return dimension() == 2 ? 2 * orders : orders * orders;
    }

    /** Converts an array [row of the transform, inner] to the coefficients of the first harmonics. */
    double[] orthonormal(double[] rows, Harmonics harmonics, int inner) {
        if (dimension() == 3) {
            return Arrays.copyOf(rows, harmonics.size() * inner);
        }
        // On a circle the rows are the means of w cos mθ and of w sin mθ, including that for m = 0.
        double[] coefficients = Arrays.copyOfRange(rows, inner, (harmonics.size() + 1) * inner);
        System.arraycopy(rows, 0, coefficients, 0, inner);
        Tensors.scale(coefficients, 0, inner, Math.sqrt(0.5));
        Tensors.scale(coefficients, 0, coefficients.length, 2 * Math.sqrt(Math.PI));
        return coefficients;
    }

    /** Returns these sensors in the units of a continuation. */
    HankelContinuation.Ring scaled(double unit) {
        double[] offsets =
                Arrays.stream(order).mapToDouble(s -> layout.offset(s) / unit).toArray();
        return new HankelContinuation.Ring(dimension(), layout.radius() / unit, order, offsets, transform);
    }

    /** Returns whether at most a fraction of the traces' norm lies in the highest orders or beyond, noise aside. */
    boolean resolves(Traces traces, double speed, double tolerance) {
        int samples = traces.time().samples();
        double[] shifted = onSurface(traces, speed);
        double high;
        double noiseShare;
        if (layout instanceof RingLayout ring) {
            double widest = IntStream.range(0, order.length)
                    .mapToDouble(ring::step)
                    .max()
                    .orElseThrow();
            int first = 2 * (int) (NEAR_ALIASED * Math.PI / widest);
            // Each order m > 0 stands for both m and −m.
            double[] highest = Arrays.copyOfRange(
                    transform.values(), Math.min(first, transform.rows()) * order.length, transform.values().length);
            high = 2
                    * order.length
                    * Tensors.sumOfSquares(
                            new Matrix(highest.length / order.length, order.length, highest).along(shifted, samples));
            noiseShare = (double) (transform.rows() - first) / transform.rows();
        } else {
            Harmonics low = new Harmonics(3, (int) Math.ceil(NEAR_ALIASED * orders()));
            double[] smooth = low.at(layout.normals()).along(analyseInOrder(shifted, low), samples);
            high = Tensors.sumOfSquares(Tensors.sum(shifted, -1, smooth));
            noiseShare = 1 - (double) low.size() / order.length;
        }
        double share = high / (Tensors.sumOfSquares(traces.values()) + Double.MIN_NORMAL);
        return share <= tolerance * tolerance
                || share
                        <= tolerance * tolerance
                                + NOISE_MARGIN
                                        * noiseShare
                                        * Math.pow(PowerSpectrum.of(traces).noiseLevel(), 2);
    }

    /** Returns the traces in the transform's order, each shifted by the travel time from its sensor to the surface. */
    private double[] onSurface(Traces traces, double speed) {
        int samples = traces.time().samples();
        double[] shifted = new double[traces.values().length];
        for (int i = 0; i < order.length; i++) {
            SincStencil stencil = SincStencil.at(
                    layout.offset(order[i]) / (speed * traces.time().step()));
            stencil.shift(traces.values(), order[i] * samples, samples, shifted, i * samples, 0, samples);
        }
        return shifted;
    }
}
