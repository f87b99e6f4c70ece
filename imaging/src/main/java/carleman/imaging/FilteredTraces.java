package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Stencil;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Traces under the filter of {@link Backprojection}, or as they are, which can then be summed at any sound speed. */
final class FilteredTraces {
    /** Traces are refined up to this length, so that linear interpolation between samples loses little. */
    private static final int FINE_SAMPLES = 4200;

    private static final int MOST_REFINEMENT = 4;
    private static final int ROWS_AT_ONCE = 256;

    private final SensorLayout layout;
    private final List<SensorLayout.Element> elements;
    private final Optional<DelayAndSum> plain;
    private final int samples;
    private final double step;
    private final double[] profiles;

    /** Filters the traces, unless their sum is to be plain. That does not depend on the sound speed. */
    FilteredTraces(
            Traces traces, SensorLayout layout, List<SensorLayout.Element> elements, Optional<DelayAndSum> plain) {
        this.plain = plain;
        this.layout = layout;
        this.elements = elements;
        int recorded = traces.time().samples();
        int count = traces.sensors().count();
        int factor = Math.max(1, Math.min(MOST_REFINEMENT, FINE_SAMPLES / recorded));
        samples = (recorded - 1) * factor + 1;
        step = traces.time().step() / factor;
        Memory.require("Back-projecting", 4, (double) count * samples, "Use fewer samples");
        double[] positions = IntStream.range(0, samples)
                .mapToDouble(i -> (double) i / factor)
                .toArray();
        double[] fine = Stencil.resample(traces.values(), new int[] {count, recorded}, 1, positions);
        profiles =
                plain.isPresent() ? fine : traces.sensors().dimension() == 2 ? filterPlanar(fine) : filterSpatial(fine);
    }

    /** Returns the image, or the envelope of its oscillations. */
    Image image(Grid pixels, double speed, RayTable detours, boolean envelope) {
        List<Profiles> parts =
                envelope ? List.of(profiles(), new Profiles(hilbert(profiles), samples, step)) : List.of(profiles());
        // A flat array sees nothing twice, and a closed view everything.
        boolean balanced = !layout.isClosed() && !(layout instanceof FlatLayout);
        return Image.of(
                pixels,
                new Summation(layout, elements.toArray(SensorLayout.Element[]::new), plain, balanced, parts, speed)
                        .over(pixels, detours));
    }

    Profiles profiles() {
        return new Profiles(profiles, samples, step);
    }

    /**
     * With p/t linear between samples, the integral over each interval is a difference of inverse hyperbolic cosines.
     */
    private double[] filterPlanar(double[] p) {
        double[] slopes = new double[p.length];
        Arrays.setAll(slopes, i -> {
            int t = i % samples;
            return t == 0 || t == samples - 1 ? 0 : p[i + 1] / (t + 1) - p[i] / t;
        });
        double[] filtered = new double[p.length];
        for (int start = 1; start < samples; start += ROWS_AT_ONCE) {
            int first = start;
            int rows = Math.min(ROWS_AT_ONCE, samples - first);
            Matrix kernel = Matrix.zero(rows, samples);
            IntStream.range(0, rows).parallel().forEach(row -> {
                double tau = first + row;
                double below = tau;
                for (int t = first + row; t < samples; t++) {
                    double above = t + 1 + Math.sqrt((t + 1.0) * (t + 1) - tau * tau);
                    kernel.values()[row * samples + t] = -2 * tau * tau * Math.log(above / below);
                    below = above;
                }
            });
            double[] block = kernel.along(slopes, 1);
            for (int sensor = 0; sensor < p.length / samples; sensor++) {
                System.arraycopy(block, sensor * rows, filtered, sensor * samples + first, rows);
            }
        }
        return filtered;
    }

    private double[] filterSpatial(double[] p) {
        double[] filtered = new double[p.length];
        Arrays.setAll(
                filtered, i -> i % samples % (samples - 1) == 0 ? 0 : 2 * p[i] - i % samples * (p[i + 1] - p[i - 1]));
        return filtered;
    }

    private double[] hilbert(double[] traces) {
        return new Fourier(Fourier.fastLength(2.0 * samples)).filterRows(traces, samples, spectrum -> {
            for (int i = 0; i < spectrum.length; i += 2) {
                double real = spectrum[i];
                spectrum[i] = spectrum[i + 1];
                spectrum[i + 1] = -real;
            }
        });
    }
}
