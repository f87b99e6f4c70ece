package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;

/**
 * The operator of {@link RadialOperator} for planes of sensors in 3-D, as a sum of standing plane waves:
 *
 * <pre>w(x, t) = cell Σ_k W(k) p̂(k) φ_k(x) cos(c|k|t).</pre>
 *
 * Its cost follows the volume and the duration, and hardly the number of sensors.
 */
final class RasterOperator implements LinearOperator {
    /** A blob's wave has faded this many half wavelengths from its front. */
    private static final double SPARE_CELLS = 8;

    /** The cost of one mode for one sample, in pairs of a pixel and a sensor of {@link RadialOperator}. */
    private static final double COST_OF_STEP = 0.3;

    /** The largest array. The bound is fixed, so that a result does not depend on the machine. */
    private static final double MOST_VALUES = 4e7;

    private final Grid pixels;
    private final double speed;
    private final TimeAxis time;
    private final int sensors;
    private final double highest;
    private final List<Plane> planes;

    RasterOperator(Grid pixels, double speed, List<Raster> rasters, TimeAxis time) {
        this.pixels = pixels;
        this.speed = speed;
        this.time = time;
        sensors = rasters.stream().mapToInt(raster -> raster.sensors().length).sum();
        highest = WaveOperators.highest(pixels, speed, time);
        planes = rasters.stream().map(Plane::new).toList();
    }

    /** Tells whether this is the quicker way, and a small enough one. */
    boolean beatsRadialOperator() {
        double steps = planes.stream()
                .mapToDouble(plane -> plane.series.columns() * plane.series.normalWavenumbers().length * plane.samples)
                .sum();
        return planes.stream().allMatch(plane -> plane.series.columns() * plane.samples < MOST_VALUES)
                && COST_OF_STEP * steps < (double) pixels.size() * sensors;
    }

    @Override
    public double[] apply(double[] image) {
        double[] traces = new double[sensors * time.samples()];
        planes.forEach(plane -> plane.apply(image, traces));
        return traces;
    }

    @Override
    public double[] adjoint(double[] traces) {
        double[] image = new double[Math.toIntExact(pixels.size())];
        planes.forEach(plane -> Tensors.add(1, plane.adjoint(traces), image));
        return image;
    }

    /** The waves that one raster hears. */
    private final class Plane {
        private final RasterSeries series;

        /** In 3-D a wave leaves silence behind, so later samples are zero. */
        private final int samples;

        private final Matrix[] toPixels;
        private final Matrix[] fromPixels;
        private final Matrix[] toSensors;
        private final Matrix[] fromSensors;

        /** The value on the plane of each mode of the depth, times the volume of a pixel. */
        private final double[] onPlane;

        Plane(Raster raster) {
            double spare = SPARE_CELLS * Math.PI / highest;
            double[] apart = raster.separations(pixels.box());
            TimeAxis heard = time.until((Tensors.norm(apart) + spare) / speed);
            samples = heard.samples();
            // No periodic copy of the image is heard in time.
            double[] periods = Arrays.stream(apart)
                    .map(d -> d + speed * heard.duration() + spare)
                    .toArray();
            series = new RasterSeries(raster, periods, new double[] {highest, highest, highest});
            toPixels = series.synthesis(pixels.coordinates());
            fromPixels = RasterSeries.transposed(toPixels);
            toSensors = series.synthesis(raster.coordinates());
            fromSensors = RasterSeries.transposed(toSensors);
            onPlane = Tensors.scaled(WaveOperators.cell(pixels), toSensors[raster.normal()].values());
        }

        void apply(double[] image, double[] traces) {
            double[] waves = series.mapColumns(series.inSpace(fromPixels, image), samples, this::oscillate);
            series.distribute(series.inPlane(toSensors, waves, samples), traces, time.samples());
        }

        double[] adjoint(double[] traces) {
            double[] waves = series.inPlane(fromSensors, series.arrange(traces, time.samples(), samples), samples);
            return series.inSpace(toPixels, series.mapColumns(waves, onPlane.length, this::correlate));
        }

        /** Σ_k a_k cos(θ_k n) for each sample n, by the recurrence of the cosines. */
        private double[] oscillate(double along, double[] amplitudes) {
            Modes modes = modes(along);
            int count = modes.gains.length;
            double[] now = Arrays.copyOf(amplitudes, count);
            double[] before = Tensors.multiply(Tensors.scaled(0.5, now), modes.turns);
            double[] trace = new double[samples];
            for (int n = 0; n < samples && count > 0; n++) {
                trace[n] = Kernels.FASTEST.dot(count, modes.gains, 0, now, 0);
                double[] next = leap(modes.turns, now, before, 0);
                before = now;
                now = next;
            }
            return trace;
        }

        /** Σ_n y_n cos(θ_k n) for each mode k, by Clenshaw's recurrence. */
        private double[] correlate(double along, double[] trace) {
            Modes modes = modes(along);
            int count = modes.gains.length;
            double[] now = new double[count];
            double[] later = new double[count];
            for (int n = samples - 1; n > 0 && count > 0; n--) {
                double[] next = leap(modes.turns, now, later, trace[n]);
                later = now;
                now = next;
            }
            double[] sums = leap(Tensors.scaled(0.5, modes.turns), now, later, trace[0]);
            return Arrays.copyOf(Tensors.multiply(sums, modes.gains), onPlane.length);
        }

        private Modes modes(double along) {
            double[] normal = series.normalWavenumbers();
            double[] turns = new double[normal.length];
            double[] gains = new double[normal.length];
            int count = 0;
            for (; count < normal.length; count++) {
                double k = Math.sqrt(along * along + normal[count] * normal[count]);
                if (k >= highest) {
                    break;
                }
                turns[count] = 2 * Math.cos(speed * k * time.step());
                gains[count] = onPlane[count] * WaveOperators.window(k, highest);
            }
            return new Modes(Arrays.copyOf(turns, count), Arrays.copyOf(gains, count));
        }
    }

    /** The modes of one column that lie within the band: 2 cos θ, with θ the phase of one sample, and their heights. */
    private record Modes(double[] turns, double[] gains) {}

    /** Overwrites {@code other} with turns × now − other + source, and returns it. */
    private static double[] leap(double[] turns, double[] now, double[] other, double source) {
        for (int k = 0; k < other.length; k++) {
            other[k] = turns[k] * now[k] - other[k] + source;
        }
        return other;
    }
}
