package carleman.io.internal.scan;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.internal.PowerLaw;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.RadialFilter;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * k-Wave sets the density from p0 linearly, so its wave starts from another pressure:
 *
 * <pre>p0 + (B/2A) p0²/ρc² − 2α₀ c^y tan(πy/2) (−Δ)^((y−1)/2) p0.</pre>
 */
final class KWaveStart {

    /** The image is extended by its edge values, which fade out over this fraction of its width. */
    private static final double MARGIN = 0.5;

    private KWaveStart() {}

    /** Returns p0, given that pressure. */
    static Image undo(Image start, Medium medium) {
        Grid grid = start.grid();
        double[][] pixels = grid.coordinates();
        double[] quadratic = medium.steepening().sample(pixels);
        double[] ratio = medium.bOverA().orElse(Property.uniform(0)).sample(pixels);
        Arrays.setAll(quadratic, i -> quadratic[i] * ratio[i] / (2 + ratio[i]));
        double[] p0 = start.values().clone();
        if (medium.absorption().isPresent()) {
            Tensors.add(1, dispersion(start, medium), p0);
        }
        Arrays.setAll(p0, i -> 2 * p0[i] / (1 + Math.sqrt(Math.max(0, 1 + 4 * quadratic[i] * p0[i]))));
        return Image.of(grid, p0);
    }

    /** Returns the term of the dispersion. Where the medium is uniform it is exact, and elsewhere of first order. */
    private static double[] dispersion(Image start, Medium medium) {
        Grid grid = start.grid();
        int[] shape = Arrays.stream(grid.shape())
                .map(n -> Fourier.fastLength(n * (1 + 2 * MARGIN)))
                .toArray();
        PeriodicGrid space = PaddedDomain.aligned(grid, grid.box().center(), shape);
        double[][] nodes = space.coordinates();
        double[][] fades = new double[shape.length][];
        Arrays.setAll(fades, a -> {
            Interval range = grid.box().axis(a);
            return Arrays.stream(nodes[a])
                    .map(x -> Taper.step(Math.abs(x - range.center()) / range.length(), 0.5 + MARGIN, 0.5))
                    .toArray();
        });
        double[] values = Tensors.multiply(start.sample(nodes), Tensors.outer(fades, (a, b) -> a * b));
        PowerLaw law = PaddedDomain.law(medium);
        double c = medium.backgroundSpeed();
        Property coefficient = medium.absorption().coefficient();
        new RadialFilter(space, k -> {
                    double unit = 2 * law.dispersion(k, c);
                    return unit / Math.max(0.5, 1 - coefficient.greatest() * unit);
                })
                .apply(values);
        double[][] pixels = grid.coordinates();
        double[] term = Tensors.multiply(PaddedDomain.image(space, values).sample(pixels), coefficient.sample(pixels));
        return Tensors.multiply(
                term,
                Arrays.stream(medium.soundSpeed().sample(pixels))
                        .map(v -> Math.pow(v / c, law.power()))
                        .toArray());
    }
}
