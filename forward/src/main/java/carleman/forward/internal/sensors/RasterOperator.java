package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.TimeAxis;
import carleman.forward.internal.NodeWave;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixProduct;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;

/**
 * The operator of {@link RadialOperator} for planes of sensors in 3-D, as a sum of standing plane waves:
 *
 * <pre>w(x, t) = cell Σ_k W(k) p̂(k) φ_k(x) cos(c|k|t).</pre>
 *
 * <p>Its cost grows with the volume and the duration, and is almost independent of the number of sensors.
 */
final class RasterOperator implements LinearOperator {
    /** The wave of one pixel is negligible at this many half wavelengths from its front. */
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

    /** Returns whether this operator is faster than the radial one, and fits the memory limit. */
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

    /** The plane-wave expansion for one raster. */
    private final class Plane {
        private final RasterSeries series;

        /** In 3-D the pressure is zero after the wave has passed, so only this many samples are computed. */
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
            TimeAxis recorded = time.until((Tensors.norm(apart) + spare) / speed);
            samples = recorded.samples();
            // With these periods, no periodic copy of the image reaches the sensors within the record.
            double[] periods = Arrays.stream(apart)
                    .map(d -> d + speed * recorded.duration() + spare)
                    .toArray();
            series = new RasterSeries(raster, periods, new double[] {highest, highest, highest});
            toPixels = series.synthesis(pixels.coordinates());
            fromPixels = RasterSeries.transposed(toPixels);
            toSensors = series.synthesis(raster.coordinates());
            fromSensors = RasterSeries.transposed(toSensors);
            onPlane = Tensors.scaled(WaveOperators.cell(pixels), toSensors[raster.normal()].values());
        }

        void apply(double[] image, double[] traces) {
            double[] waves = series.mapAlike(series.inSpace(fromPixels, image), samples, this::oscillate);
            series.distribute(series.inPlane(toSensors, waves, samples), traces, time.samples());
        }

        double[] adjoint(double[] traces) {
            double[] waves = series.inPlane(fromSensors, series.arrange(traces, time.samples(), samples), samples);
            return series.inSpace(toPixels, series.mapAlike(waves, onPlane.length, this::correlate));
        }

        /** Σ_k a_k gain_k cos(θ_k n) for each sample n. */
        private double[] oscillate(double along, int count, double[] amplitudes) {
            Matrix waves = waves(along);
            double[] traces = new double[count * samples];
            MatrixProduct.ofThread()
                    .add(
                            count,
                            samples,
                            waves.columns(),
                            amplitudes,
                            0,
                            onPlane.length,
                            waves.values(),
                            0,
                            1,
                            waves.columns(),
                            traces,
                            0,
                            samples);
            return traces;
        }

        /** The adjoint of {@link #oscillate}. */
        private double[] correlate(double along, int count, double[] traces) {
            Matrix waves = waves(along);
            double[] amplitudes = new double[count * onPlane.length];
            MatrixProduct.ofThread()
                    .add(
                            count,
                            waves.columns(),
                            samples,
                            traces,
                            0,
                            samples,
                            waves.values(),
                            0,
                            waves.columns(),
                            1,
                            amplitudes,
                            0,
                            onPlane.length);
            return amplitudes;
        }

        /** Returns [sample, mode] for the modes of the depth that lie within the band, by the recurrence of cosines. */
        private Matrix waves(double along) {
            double[] normal = series.normalWavenumbers();
            double[] k = Arrays.stream(normal)
                    .map(across -> Math.sqrt(along * along + across * across))
                    .takeWhile(wavenumber -> wavenumber < highest)
                    .toArray();
            double[] turns = new double[k.length];
            double[] now = new double[k.length];
            double[] before = new double[k.length];
            for (int mode = 0; mode < k.length; mode++) {
                turns[mode] = 2 * Math.cos(speed * k[mode] * time.step());
                now[mode] = onPlane[mode] * NodeWave.window(k[mode], highest);
                before[mode] = now[mode] * turns[mode] / 2;
            }
            Matrix waves = Matrix.zero(samples, k.length);
            for (int n = 0; n < samples; n++) {
                System.arraycopy(now, 0, waves.values(), n * k.length, k.length);
                double[] next = leap(turns, now, before);
                before = now;
                now = next;
            }
            return waves;
        }
    }

    /** Overwrites {@code other} with turns × now − other, and returns it. */
    private static double[] leap(double[] turns, double[] now, double[] other) {
        for (int k = 0; k < other.length; k++) {
            other[k] = turns[k] * now[k] - other[k];
        }
        return other;
    }
}
