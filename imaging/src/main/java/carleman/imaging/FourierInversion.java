package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.Raster;
import carleman.forward.internal.sensors.RasterSeries;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Back-projection from a uniform line or plane, by Fourier transforms. With C + iS the traces' transform along the
 * plane and in time, and ω² = c²(k∥² + k⊥²) = c²(k∥² − κ²), the image at depth z is
 *
 * <pre>p(k∥, z) = (2/π) ∫ (C cos k⊥z + S sin k⊥z) dω  +  (2/π) ∫ C e^(−κz) dω,</pre>
 *
 * <p>over the frequencies above ck∥ and below it. That is the universal formula, and exact for an infinite plane and
 * record. The usual Fourier method keeps only 2C cos k⊥z, which is equivalent there, but has a tenth more error on a
 * finite plane.
 */
final class FourierInversion {
    /** A trace is padded to this many times its length, so that its spectrum can be interpolated linearly. */
    private static final int PADDING = 12;

    /** The fraction of the traces' norm that may lie above the band. */
    private static final double BEYOND_BAND = 1e-4;

    /** A 2-D wave has a tail, so the record is used up to this multiple of the latest arrival time. */
    private static final double TAIL = 1.5;

    /**
     * The number of decay rates κ between which e^(−κz) is interpolated. They are spaced as cubes, because slow decays
     * reach deepest.
     */
    private static final int RATES = 48;

    private final Raster raster;
    private final Grid pixels;
    private final double speed;
    private final Traces traces;
    private final RasterSeries series;
    private final Fourier fourier;
    private final double[] normal;
    private final double fastestRate;

    FourierInversion(Raster raster, Traces recorded, Grid pixels, double speed) {
        this.raster = raster;
        this.pixels = pixels;
        this.speed = speed;
        int dimension = pixels.dimension();
        double[] apart = raster.separations(pixels.box());
        traces = Frames.until(recorded, (dimension == 2 ? TAIL : 1) * Tensors.norm(apart) / speed);
        double band = PowerSpectrum.of(recorded).bandwidth(BEYOND_BAND) / speed;
        double travel = speed * traces.time().duration();
        double[] periods = new double[dimension];
        double[] highest = new double[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            boolean depth = axis == raster.normal();
            // With this period, periodic copies of the array contribute to the pixels only at grazing angles.
            periods[axis] = apart[axis] + (depth ? travel : Math.min(travel, apart[axis]));
            // At least three modes in depth are kept, so that their spacing is defined however narrow the band is.
            highest[axis] =
                    depth ? Math.max(band, 4 * Math.PI / periods[axis]) : Math.min(band, Math.PI / raster.pitch(axis));
        }
        series = new RasterSeries(raster, periods, highest);
        normal = series.normalWavenumbers();
        fastestRate = Tensors.norm(highest);
        fourier =
                new Fourier(Fourier.fastLength((double) PADDING * traces.time().samples()));
        Memory.require(
                "The Fourier method",
                3,
                series.columns() * Math.max(traces.time().samples(), modes()),
                "Check the units of the domain, use a smaller one or a narrower band");
    }

    /** The functions of depth: the cosines, the sines, and the decays. */
    private int modes() {
        return 2 * normal.length + RATES + 1;
    }

    private double mode(int mode, double depth) {
        int count = normal.length;
        return mode < 2 * count
                ? Math.cos(normal[mode % count] * depth - (mode < count ? 0 : Math.PI / 2))
                : Math.exp(-depth * fastestRate * Math.pow((mode - 2.0 * count) / RATES, 3));
    }

    /** Returns the image, or the envelope of its oscillations. */
    Image image(boolean envelope) {
        int samples = traces.time().samples();
        double[] columns = series.inPlane(
                RasterSeries.transposed(series.synthesis(raster.coordinates())),
                series.arrange(traces.values(), samples, samples),
                samples);
        Matrix[] toPixels = series.synthesis(pixels.coordinates());
        double[] across = pixels.coordinates()[raster.normal()];
        double level = raster.coordinates()[raster.normal()][0];
        double factor = 2 / Math.PI * traces.time().step() * raster.cell();
        toPixels[raster.normal()] =
                Matrix.of(across.length, modes(), (i, mode) -> factor * mode(mode, Math.abs(across[i] - level)));
        double[] values = series.inSpace(
                toPixels, series.mapColumns(columns, modes(), (along, trace) -> inDepth(along, trace, false)));
        if (envelope) {
            double[] quadrature = series.inSpace(
                    toPixels, series.mapColumns(columns, modes(), (along, trace) -> inDepth(along, trace, true)));
            Arrays.setAll(values, i -> Math.hypot(values[i], quadrature[i]));
        }
        return Image.of(pixels, values);
    }

    /** Returns each mode's part of the two integrals, for a trace or for its Hilbert transform. */
    private double[] inDepth(double along, double[] trace, boolean quadrature) {
        double[] spectrum = Arrays.copyOf(trace, fourier.size());
        spectrum[0] /= 2;
        fourier.forward(spectrum);
        // The transform gives C − iS.
        IntToDoubleFunction cosine = bin -> quadrature ? spectrum[2 * bin + 1] : spectrum[2 * bin];
        IntToDoubleFunction sine = bin -> quadrature ? spectrum[2 * bin] : -spectrum[2 * bin + 1];
        double perBin = 2 * Math.PI / (speed * traces.time().step() * fourier.size());
        int bins = fourier.size() / 2 - 1;
        double[] modes = new double[modes()];
        for (int j = 0; j < normal.length; j++) {
            double k = Math.sqrt(along * along + normal[j] * normal[j]);
            if (k / perBin < bins) {
                // dω = c (k⊥ / k) dk⊥, by the trapezoidal rule.
                double width = speed * normal[1] * (k == 0 ? 0.5 : normal[j] / k);
                modes[j] = width * between(cosine, k / perBin);
                modes[normal.length + j] = width * between(sine, k / perBin);
            }
        }
        for (int bin = 0; bin < bins && (bin + 0.5) * perBin < along; bin++) {
            double k = (bin + 0.5) * perBin;
            double rate = RATES * Math.cbrt(Math.sqrt(along * along - k * k) / fastestRate);
            double part = speed * perBin * between(cosine, bin + 0.5);
            modes[2 * normal.length + (int) rate] += (1 - (rate - (int) rate)) * part;
            modes[2 * normal.length + (int) rate + 1] += (rate - (int) rate) * part;
        }
        return modes;
    }

    private static double between(IntToDoubleFunction values, double position) {
        double below = values.applyAsDouble((int) position);
        return below + (position - (int) position) * (values.applyAsDouble((int) position + 1) - below);
    }
}
