package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.Raster;
import carleman.forward.internal.sensors.RasterSeries;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.PowerSpectrum;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Back-projection from a uniform line or plane, after Köstli, Frenz, Bebie and Weber, "Temporal backward projection of
 * optoacoustic pressure transients using Fourier transform methods". With P(k∥, t) the traces' transform along the
 * plane, the cosine transform of p in depth is
 *
 * <pre>a(k∥, k⊥) = 2c (k⊥ / k) ∫ P(k∥, t) cos(ckt) dt.</pre>
 *
 * That is exact for an endless plane and record. What travels along the plane, and so misses a finite one, is lost.
 */
record FourierInversion(Raster raster, Grid pixels, double speed) {
    /** A trace is padded to this many times its length, so that its spectrum can be interpolated linearly. */
    private static final int PADDING = 12;

    /** The share of the traces' norm that may lie above the band. */
    private static final double BEYOND_BAND = 1e-4;

    /** A 2-D wave has a tail, so the record is used for this many times as long as its front needs. */
    private static final double TAIL = 1.5;

    /** Returns the image, or the envelope of its oscillations. */
    Image image(Traces recorded, boolean envelope) {
        int dimension = pixels.dimension();
        double[] apart = raster.separations(pixels.box());
        Traces traces = Frames.until(recorded, (dimension == 2 ? TAIL : 1) * Tensors.norm(apart) / speed);
        TimeAxis time = traces.time();
        double band = PowerSpectrum.of(recorded).bandwidth(BEYOND_BAND) / speed;
        double travel = speed * time.duration();
        double[] periods = new double[dimension];
        double[] highest = new double[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            boolean depth = axis == raster.normal();
            // A periodic copy of the array then adds nothing to the pixels, or in its plane only at grazing angles.
            periods[axis] = apart[axis] + (depth ? travel : Math.min(travel, apart[axis]));
            highest[axis] = depth ? band : Math.min(band, Math.PI / raster.pitch(axis));
        }
        RasterSeries series = new RasterSeries(raster, periods, highest);
        int depths = series.normalWavenumbers().length;
        Memory.require(
                "The Fourier method",
                3,
                series.columns() * Math.max(time.samples(), depths),
                "Use a smaller domain, a narrower band or delay-and-sum");
        double[] columns = series.inPlane(
                RasterSeries.transposed(series.synthesis(raster.coordinates())),
                series.arrange(traces.values(), time.samples(), time.samples()),
                time.samples());
        Matrix[] toPixels = series.synthesis(pixels.coordinates());
        Fourier fourier = new Fourier(Fourier.fastLength((double) PADDING * time.samples()));
        // Over a period that holds p and its mirror image, a mode of height √(2 / period) has 2a times that height.
        double factor = 4 * speed * time.step() * raster.cell() * Math.sqrt(2 / periods[raster.normal()]);
        IntFunction<double[]> part = phase -> series.inSpace(
                toPixels,
                series.mapColumns(
                        columns,
                        depths,
                        (along, trace) -> Tensors.scaled(
                                factor, inDepth(along, trace, series.normalWavenumbers(), fourier, time, phase))));
        double[] values = part.apply(0);
        if (envelope) {
            double[] quadrature = part.apply(1);
            Arrays.setAll(values, i -> Math.hypot(values[i], quadrature[i]));
        }
        return Image.of(pixels, values);
    }

    /** Returns (k⊥ / k) Σ P cos(ckt) for each k⊥, or for {@code phase} 1 the same with the sine. */
    private double[] inDepth(double along, double[] trace, double[] normal, Fourier fourier, TimeAxis time, int phase) {
        double[] spectrum = Arrays.copyOf(trace, fourier.size());
        spectrum[0] /= 2;
        fourier.forward(spectrum);
        double[] modes = new double[normal.length];
        for (int j = 0; j < modes.length; j++) {
            double k = Math.sqrt(along * along + normal[j] * normal[j]);
            double bin = speed * k * time.step() * fourier.size() / (2 * Math.PI);
            int at = 2 * (int) bin + phase;
            if (at + 2 < spectrum.length) {
                // The constant mode has half the square of the others' height.
                double weight = k == 0 ? Math.sqrt(0.5) : normal[j] / k;
                modes[j] = weight * (spectrum[at] + (bin - (int) bin) * (spectrum[at + 2] - spectrum[at]));
            }
        }
        return modes;
    }
}
