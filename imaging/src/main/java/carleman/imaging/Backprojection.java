package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.Raster;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.UnsuitedLayout;
import carleman.imaging.internal.Claim;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;

/**
 * Filtered back-projection on any curve or surface, or plain {@link DelayAndSum}.
 *
 * <p>The filter is that of Xu and Wang, "Universal back-projection algorithm for photoacoustic computed tomography",
 * and in 2-D its descent, which is exact on a ring:
 *
 * <pre>b(τ) = −2τ² ∫_τ^∞ ∂_t(p/t) / √(t² − τ²) dt,   or in 3-D   b(τ) = 2(p − τ ∂_t p).</pre>
 *
 * Each pixel is the mean of b over the angle under which it sees the sensors, weighted so that an edge counts the same
 * whether it is seen from one side or from both. A
 * line or a plane is taken to be part of an endless one, and if it is uniform and follows the axes, the sum is done by
 * Fourier transforms. Sensors on no surface count alike, and give an image of arbitrary scale. The sound speed is that
 * of the background.
 */
public final class Backprojection implements ImagingMethod {
    /** The image itself, not its envelope. */
    public static final Backprojection DEFAULT = new Backprojection(false, Optional.empty());

    private final boolean envelope;
    private final Optional<DelayAndSum> plain;

    private Backprojection(boolean envelope, Optional<DelayAndSum> plain) {
        this.envelope = envelope;
        this.plain = plain;
    }

    /** Turns on or off the envelope of the image's oscillations, which suits linear arrays. */
    public Backprojection withEnvelope(boolean on) {
        return new Backprojection(on, plain);
    }

    /** Sums the pressure itself, without the filter. That shows measured solid objects best, at an arbitrary scale. */
    public Backprojection with(DelayAndSum weights) {
        return new Backprojection(envelope, Optional.of(weights));
    }

    @Override
    public String name() {
        return "backprojection";
    }

    /** Returns how sensors would be summed: "filtered", "fourier" or "delay-and-sum". */
    public String variant(Sensors sensors) {
        return plain.isPresent()
                ? "delay-and-sum"
                : raster(SensorLayout.of(sensors)).isPresent() ? "fourier" : "filtered";
    }

    private Optional<Raster> raster(SensorLayout layout) {
        return plain.isEmpty() && layout instanceof FlatLayout flat ? flat.raster() : Optional.empty();
    }

    @Override
    public Imager prepare(Medium medium, Grid pixels, ObjDoubleConsumer<String> progress) {
        double speed = medium.backgroundSpeed();
        return new LinearImager(new Claim.FromPressure(name(), false), medium, pixels, progress, layout -> {
            List<SensorLayout.Element> elements = layout.elements();
            boolean hasSurface = elements.get(0).normal().length > 0;
            if (!hasSurface && plain.filter(DelayAndSum::needsNormals).isPresent()) {
                throw new UnsuitedLayout(
                        layout,
                        "an f-number or an apodisation needs the way that they face. Use delay-and-sum without them.");
            }
            return (traces, done) -> new Inversion.Inverted(
                    raster(layout)
                            .map(raster -> new FourierInversion(raster, traces, pixels, speed).image(envelope))
                            .orElseGet(() ->
                                    new FilteredTraces(traces, layout, elements, plain).image(pixels, speed, envelope)),
                    hasSurface && plain.isEmpty(),
                    List.of(),
                    List.of());
        });
    }
}
