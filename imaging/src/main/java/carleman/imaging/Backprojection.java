package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.internal.Claim;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/**
 * Filtered back-projection where the sensors surround the object, and delay-and-sum elsewhere.
 *
 * <p>The filter is that of Xu and Wang, "Universal back-projection algorithm for photoacoustic computed tomography",
 * and in 2-D its descent, which is exact on a ring:
 *
 * <pre>b(τ) = −2τ² ∫_τ^∞ ∂_t(p/t) / √(t² − τ²) dt,   or in 3-D   b(τ) = 2(p − τ ∂_t p).</pre>
 *
 * Each pixel is the mean of b over the angle under which it sees the sensors, so an arc keeps the right amplitude. The
 * sound speed is that of the background.
 */
public final class Backprojection implements ImagingMethod {
    /** The image itself, not its envelope. */
    public static final Backprojection DEFAULT = new Backprojection(false);

    private final boolean envelope;

    private Backprojection(boolean envelope) {
        this.envelope = envelope;
    }

    /** Turns on or off the envelope of the image's oscillations, which suits linear arrays. */
    public Backprojection withEnvelope(boolean on) {
        return new Backprojection(on);
    }

    @Override
    public String name() {
        return "backprojection";
    }

    @Override
    public Imager prepare(Medium medium, Grid pixels, ObjDoubleConsumer<String> progress) {
        return new LinearImager(new Claim.FromPressure(name(), false), medium, pixels, progress, layout -> {
            List<SensorLayout.Element> elements = layout.elements();
            return (traces, done) -> new Inversion.Inverted(
                    new FilteredTraces(traces, layout, elements).image(pixels, medium.backgroundSpeed(), envelope),
                    layout.surrounds(),
                    List.of(),
                    List.of());
        });
    }
}
