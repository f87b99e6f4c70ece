package carleman.reduction.internal.traces;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;

/**
 * Chooses the grids on which methods model the wave. They depend on the data and never on the pixels, which may come
 * from a truth.
 */
public final class ModelGrid {
    /**
     * The fractions of the traces' norm that may lie above the accurately modelled band, and above the band that the
     * grid carries at all.
     */
    private static final double BEYOND_MODEL = 1e-3;

    private static final double BEYOND_GRID = 1e-2;

    /** The fraction for a ray model, whose own error is a few per cent. */
    private static final double BEYOND_RAYS = 2e-2;

    /**
     * The error of time reversal is of first order in the spacing, so it gets four nodes per wavelength where that is
     * affordable.
     */
    private static final double REVERSAL_PASSBAND = 0.5;

    /** The fraction of its grid's Nyquist frequency that a method carries. */
    public static final double CARRIED = 0.85;

    /** The maximum number of points of a fit. The bound is fixed, so that a result does not depend on the machine. */
    private static final double MOST_POINTS = 3e5;

    private ModelGrid() {}

    public static Grid forTimeReversal(Traces traces, Medium medium, Box domain) {
        PowerSpectrum spectrum = PowerSpectrum.of(traces);
        Bounds bounds = Bounds.of(domain);
        double cheap = Math.max(
                spacing(spectrum, BEYOND_MODEL, REVERSAL_PASSBAND, medium),
                SensorLayout.usualPixels(domain).smallestSpacing());
        double needed = Math.min(
                spacing(spectrum, BEYOND_GRID, CARRIED, medium), domain.halfWidth() / bounds.fewestForReversal());
        double across =
                2 * SensorLayout.distances(traces.sensors(), domain.center()).getMax();
        return Grid.withSpacing(domain, Math.max(Math.min(cheap, needed), across / bounds.mostAcrossSensors()));
    }

    public static Grid forFit(PowerSpectrum spectrum, TimeAxis time, Medium medium, Box domain) {
        return forFit(spectrum, Double.POSITIVE_INFINITY, time, medium, domain);
    }

    /** Returns the grid of a fit by rays, which need not resolve more than the accuracy of rays allows. */
    public static Grid forRays(PowerSpectrum spectrum, TimeAxis time, Medium medium, Box domain) {
        return forFit(spectrum, spectrum.bandwidth(BEYOND_RAYS), time, medium, domain);
    }

    /** Returns the grid of a fit that need not model angular frequencies beyond a band. */
    public static Grid forFit(PowerSpectrum spectrum, double band, TimeAxis time, Medium medium, Box domain) {
        double wanted = Math.max(
                spacing(spectrum, BEYOND_MODEL, WaveOperators.PASSBAND, medium),
                WaveOperators.PASSBAND * Math.PI * medium.slowestSpeed() / band);
        double sampled = medium.slowestSpeed() * time.step();
        double volume = domain.axes().stream().mapToDouble(Interval::length).reduce(1, (a, b) -> a * b);
        double finest = Math.max(sampled, Math.pow(volume / MOST_POINTS, 1.0 / domain.dimension()));
        return Grid.withSpacing(
                domain,
                Math.min(
                        Math.max(wanted, finest),
                        domain.halfWidth() / Bounds.of(domain).fewestForFit()));
    }

    /** Returns the fraction of the signal's norm that is finer than a grid resolves. */
    public static double loss(Grid grid, PowerSpectrum spectrum, Medium medium) {
        return spectrum.signalAbove(Math.PI * medium.slowestSpeed() / grid.smallestSpacing());
    }

    /** Returns the spacing at which the shortest waves of the data have a fraction of the grid's Nyquist frequency. */
    private static double spacing(PowerSpectrum spectrum, double beyond, double share, Medium medium) {
        return share * Math.PI * medium.slowestSpeed() / spectrum.bandwidth(beyond);
    }

    /**
     * The minimum cells per half-width of the domain, which resolve the sensor curve and the medium even for smooth
     * data, and the maximum cells across the array for time reversal.
     */
    private record Bounds(int fewestForReversal, int fewestForFit, int mostAcrossSensors) {
        static Bounds of(Box domain) {
            return domain.dimension() == 2 ? new Bounds(64, 24, 700) : new Bounds(16, 8, 128);
        }
    }
}
