package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.Sensors;
import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Travel times, absorption and amplitudes between pixels and sensors, by geometrical acoustics. Rays model neither
 * reflection nor diffraction, so they suit weak contrasts that are smooth or wide compared with the wavelength.
 */
public final class Rays {
    /** The cells across the pixels, in 2-D and in 3-D, and the maximum number of nodes for all sensors together. */
    private static final int CELLS_2D = 64;

    private static final int CELLS_3D = 32;
    private static final double MOST_NODES = 3e7;

    /**
     * The number of points along each axis at which the medium is sampled, and the fraction of its contrast that is
     * treated as zero.
     */
    private static final int TRIED_2D = 129;

    private static final int TRIED_3D = 33;
    private static final double NEGLIGIBLE = 2e-3;

    /** The change of the refractive index by which an integral along the rays is found. */
    private static final double PROBE = 1e-4;

    private final Medium medium;
    private final Sensors sensors;
    private final Grid pixels;
    private final Grid grid;

    public Rays(Medium medium, Sensors sensors, Grid pixels) {
        this(medium, sensors, pixels, medium.isHomogeneous() ? pixels.box() : varied(medium, sensors, pixels));
    }

    /** @param region holds the pixels, and all of the medium that differs from its background */
    public Rays(Medium medium, Sensors sensors, Grid pixels, Box region) {
        this.medium = medium;
        this.sensors = sensors;
        this.pixels = pixels;
        double volume = region.axes().stream().mapToDouble(Interval::length).reduce(1, (a, b) -> a * b);
        double wanted = 2 * pixels.box().halfWidth() / (region.dimension() == 2 ? CELLS_2D : CELLS_3D);
        double affordable = Math.pow(volume * sensors.count() / MOST_NODES, 1.0 / region.dimension());
        grid = Grid.withSpacing(region, Math.max(wanted, affordable));
    }

    private static Box varied(Medium medium, Sensors sensors, Grid pixels) {
        Grid tried = Grid.of(PaddedDomain.extent(pixels, sensors), pixels.dimension() == 2 ? TRIED_2D : TRIED_3D);
        double[][] points = tried.coordinates();
        Property coefficient = medium.absorption().coefficient();
        double[] speeds = medium.soundSpeed().sample(points);
        double[] coefficients = coefficient.sample(points);
        return Points.bounds(
                        tried,
                        i -> Math.abs(speeds[i] - medium.backgroundSpeed())
                                        > NEGLIGIBLE * (medium.fastestSpeed() - medium.slowestSpeed())
                                || Math.abs(coefficients[i] - coefficient.background())
                                        > NEGLIGIBLE * coefficient.greatest())
                .map(box -> Points.union(box, pixels.box()))
                .orElse(pixels.box());
    }

    /**
     * Returns the excess path of each ray, which is its travel time times the background speed, minus the straight
     * distance.
     */
    public RayTable detours() {
        return detours(0);
    }

    /**
     * Returns the excess paths with dispersion, which adds to c₀/c in proportion to the absorption above the
     * background.
     */
    RayTable detours(double dispersion) {
        if (medium.isUniform() && medium.absorption().coefficient().isUniform()) {
            return RayTable.NONE;
        }
        double[] index = index(grid, dispersion);
        return table(sensor -> Eikonal.detours(grid, index, sensor));
    }

    /**
     * Returns the integral along each ray of the absorption coefficient, less the background's. By Fermat's principle
     * that is the derivative of the travel time as the coefficient is added to c₀/c.
     */
    RayTable losses() {
        Property coefficient = medium.absorption().coefficient();
        if (coefficient.isUniform()) {
            return RayTable.NONE;
        }
        double probe = PROBE / coefficient.greatest();
        double[] index = index(grid, 0);
        double[] probed = index(grid, probe);
        return table(sensor -> Tensors.scaled(
                1 / probe,
                Tensors.sum(Eikonal.detours(grid, probed, sensor), -1, Eikonal.detours(grid, index, sensor))));
    }

    /**
     * Returns the factor by which the medium at each pixel changes the amplitude of its wave in the bath. The flux of
     * energy is conserved along a ray, which from the middle of a round body in d dimensions gives (c₀/c)^(1 + d/2)
     * √(ρ₀/ρ).
     */
    double[] gains(double dispersion) {
        double[] gains = index(pixels, dispersion);
        double[] densities = medium.density().sample(pixels.coordinates());
        Arrays.setAll(
                gains,
                i -> Math.pow(gains[i], 1 + pixels.dimension() / 2.0)
                        * Math.sqrt(medium.density().background() / densities[i]));
        return gains;
    }

    /** Returns c₀/c, plus a multiple of the absorption coefficient beyond the background's. */
    private double[] index(Grid points, double multiple) {
        Property coefficient = medium.absorption().coefficient();
        double[] index = medium.soundSpeed().sample(points.coordinates());
        double[] coefficients = coefficient.sample(points.coordinates());
        Arrays.setAll(
                index,
                i -> medium.backgroundSpeed() / index[i] + multiple * (coefficients[i] - coefficient.background()));
        return index;
    }

    private RayTable table(UnaryOperator<double[]> ofSensor) {
        float[][] values = new float[sensors.count()][];
        Arrays.parallelSetAll(values, sensor -> {
            CancellablePool.checkpoint();
            double[] exact = ofSensor.apply(sensors.position(sensor));
            float[] stored = new float[exact.length];
            for (int i = 0; i < exact.length; i++) {
                stored[i] = (float) exact[i];
            }
            return stored;
        });
        double[][] positions = pixels.coordinates();
        for (int a = 0; a < positions.length; a++) {
            double low = grid.box().axis(a).low();
            double spacing = grid.spacing(a);
            positions[a] =
                    Arrays.stream(positions[a]).map(x -> (x - low) / spacing).toArray();
        }
        return new RayTable(values, positions, grid.shape());
    }
}
