package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.Raster;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.Rays;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.UnsupportedLayoutException;
import carleman.numerics.internal.LruCache;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;

/**
 * Filtered back-projection on any curve or surface, or plain {@link DelayAndSum}, or delay-multiply-and-sum.
 *
 * <p>The filter is that of Xu and Wang, "Universal back-projection algorithm for photoacoustic computed tomography",
 * and in 2-D its counterpart by the method of descent, which is exact on a ring:
 *
 * <pre>b(τ) = −2τ² ∫_τ^∞ ∂_t(p/t) / √(t² − τ²) dt,   or in 3-D   b(τ) = 2(p − τ ∂_t p).</pre>
 *
 * <p>Each pixel is the mean of b over the angle that the sensors subtend at it, weighted so that an edge counts the
 * same whether it is seen from one side or from both. A line or a plane is taken to be part of an infinite one, and if
 * it is uniform and follows the axes, the sum is done by Fourier transforms. Sensors that form no surface get equal
 * weights, and give an image of arbitrary scale. Where the sound speed varies, τ is the travel time along the rays.
 */
public final class Backprojection implements ImagingMethod {
    /** The image itself, not its envelope. */
    public static final Backprojection DEFAULT = new Backprojection(false, Optional.empty(), false);

    private final boolean envelope;
    private final Optional<DelayAndSum> plain;
    private final boolean multiplies;

    private Backprojection(boolean envelope, Optional<DelayAndSum> plain, boolean multiplies) {
        this.multiplies = multiplies;
        this.envelope = envelope;
        this.plain = plain;
    }

    /** Turns on or off the envelope of the image's oscillations, which suits linear arrays. */
    public Backprojection withEnvelope(boolean on) {
        return new Backprojection(on, plain, multiplies);
    }

    /** Sums the pressure itself, without the filter. That shows measured solid objects best, at an arbitrary scale. */
    public Backprojection with(DelayAndSum weights) {
        return new Backprojection(envelope, Optional.of(weights), false);
    }

    /**
     * Uses delay-multiply-and-sum, which gives a probe narrower targets and less clutter than delay-and-sum. Each pixel
     * is the mean over all pairs of sensors of the signed root of their product, as in Matrone, Savoia, Caliano and
     * Magenes, "The delay multiply and sum beamforming algorithm in ultrasound B-mode medical imaging". It takes the sign
     * of delay-and-sum, as in Kirchner, Sattler, Gröhl and Maier-Hein, "Signed real-time delay multiply and sum
     * beamforming for multispectral photoacoustic imaging". An envelope multiplies the analytic signals instead. The
     * traces are first filtered as for back-projection, since long waves agree at all sensors and would fill the image.
     * The image scales with the data, but that of a sum of frames is not the sum of their images.
     */
    public Backprojection withMultiplication(DelayAndSum weights) {
        return new Backprojection(envelope, Optional.of(weights), true);
    }

    @Override
    public String name() {
        return "backprojection";
    }

    /**
     * Returns how sensors in a uniform medium would be summed: "filtered", "fourier", "delay-and-sum" or
     * "delay-multiply-and-sum".
     */
    public String variant(Sensors sensors) {
        return variant(raster(SensorLayout.of(sensors)));
    }

    private String variant(Optional<Raster> raster) {
        if (plain.isPresent()) {
            return multiplies ? "delay-multiply-and-sum" : "delay-and-sum";
        }
        return raster.isPresent() ? "fourier" : "filtered";
    }

    private Optional<Raster> raster(SensorLayout layout) {
        return plain.isEmpty() && layout instanceof FlatLayout flat ? flat.raster() : Optional.empty();
    }

    @Override
    public Imager prepare(Medium medium, Grid pixels, ObjDoubleConsumer<String> progress) {
        double speed = medium.backgroundSpeed();
        return new LinearImager(name(), medium, pixels, Optional.empty(), progress, layout -> {
            List<SensorLayout.Element> elements = layout.elements();
            boolean hasSurface = elements.get(0).normal().length > 0;
            if (!hasSurface && plain.filter(DelayAndSum::needsNormals).isPresent()) {
                throw new UnsupportedLayoutException(
                        layout,
                        "an f-number or an apodisation needs to know the way that they face. Use delay-and-sum without those settings.");
            }
            Optional<Raster> raster = raster(layout).filter(flat -> medium.isUniform());

            RayTable detours =
                    medium.isUniform() ? RayTable.NONE : new Rays(medium, layout.sensors(), pixels).detours();
            LruCache<TimeAxis, BackprojectionFilter> filters = new LruCache<>(1);
            boolean quantitative = hasSurface && plain.isEmpty();
            return (frames, done) -> {
                BackprojectionFilter filter = filters.get(
                        frames.get(0).time(),
                        time -> new BackprojectionFilter(
                                time,
                                plain.isEmpty() || multiplies,
                                BackprojectionSum.isLarge(pixels, elements.size())
                                        && BackprojectionFilter.affordsDense(
                                                layout.sensors().count(), time)));
                List<Image> images = raster.map(flat -> frames.stream()
                                .map(traces -> new FourierInversion(flat, traces, pixels, speed).image(envelope))
                                .toList())
                        .orElseGet(() -> new FilteredTraces(
                                        frames.stream().map(filter::apply).toList(),
                                        layout,
                                        elements,
                                        plain,
                                        multiplies)
                                .images(pixels, speed, detours, envelope));
                return images.stream()
                        .map(image ->
                                new Inversion.Inverted(image, quantitative, List.of(), List.of(), variant(raster)))
                        .toList();
            };
        });
    }
}
