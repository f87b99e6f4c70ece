package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.FiniteApertureOperator;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.Lazy;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.ImpulseResponse;
import carleman.reduction.internal.traces.RecordingOperator;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The linear map A from an initial pressure to the traces that sensors record, and its adjoint. The adjoint is the
 * transpose of A as a matrix, so the plain sums ⟨Ax, y⟩ and ⟨x, Aᵀy⟩ agree. It is not an inverse.
 *
 * <pre>{@code
 * ForwardOperator a = ForwardOperator.of(pixels, Medium.uniform(1500), sensors, time);
 * Image gradient = a.adjoint(a.apply(image));
 * }</pre>
 *
 * <p>The pixels are samples of a band-limited function. In a uniform medium, waves are modelled at their full amplitude
 * up to 0.7 of the highest frequency that both the pixels and the samples carry, and fade to zero above that. The first
 * use makes the setup. An instance is not thread-safe.
 */
public final class ForwardOperator {
    private final Grid pixels;
    private final Medium medium;
    private final Sensors sensors;
    private final TimeAxis time;
    private final Lazy<LinearOperator> operator = new Lazy<>();

    private double startTime;
    private List<ImpulseResponse> responses = List.of();
    private double low;
    private double high = Double.POSITIVE_INFINITY;
    private double width;
    private boolean spherical;
    private boolean byRays;
    private int[] dead = {};

    private ForwardOperator(Grid pixels, Medium medium, Sensors sensors, TimeAxis time) {
        this.pixels = pixels;
        this.medium = medium;
        this.sensors = sensors;
        this.time = time;
    }

    /** Returns the operator of ideal point sensors, whose first sample is at t = 0. The medium must be linear. */
    public static ForwardOperator of(Grid pixels, Medium medium, Sensors sensors, TimeAxis time) {
        require(
                medium.isLinear(),
                "a nonlinear wave has no linear forward operator. Remove the nonlinearity, the memory and B/A.");
        require(
                pixels.dimension() == sensors.dimension(),
                "the pixels are " + pixels.dimension() + "-D, but the sensors have " + sensors.dimension()
                        + " coordinates.");
        Memory.require("The traces", 4, (double) sensors.count() * time.samples(), "Use fewer samples");
        return new ForwardOperator(pixels, medium, sensors, time);
    }

    private static void require(boolean valid, String problem) {
        if (!valid) {
            throw new IllegalArgumentException(problem);
        }
    }

    private ForwardOperator change(Consumer<ForwardOperator> change) {
        ForwardOperator copy = new ForwardOperator(pixels, medium, sensors, time);
        copy.startTime = startTime;
        copy.responses = responses;
        copy.low = low;
        copy.high = high;
        copy.width = width;
        copy.spherical = spherical;
        copy.byRays = byRays;
        copy.dead = dead;
        change.accept(copy);
        return copy;
    }

    /** Says when the first sample is taken. It may be before t = 0. */
    public ForwardOperator withStartTime(double start) {
        require(Double.isFinite(start), "the start time must be finite.");
        return change(a -> a.startTime = start);
    }

    /**
     * Convolves the traces with an impulse response at their sampling rate, whose largest gain is taken as 1.
     *
     * @param origin the index of its sample at time zero
     * @param samples one response for all sensors, or one for each. The mean of their largest gains is then 1.
     */
    public ForwardOperator withImpulseResponse(int origin, double[]... samples) {
        require(
                samples.length == 1 || samples.length == sensors.count(),
                "give one impulse response, or one for each of the " + sensors.count() + " sensors.");
        for (double[] own : samples) {
            Tensors.require("the impulse response", own, own.length);
            require(origin >= 0 && origin < own.length, "the impulse response has no sample " + origin + ".");
        }
        require(Arrays.stream(samples).anyMatch(own -> Tensors.maxAbs(own) > 0), "the impulse response is zero.");
        return change(a -> a.responses = Arrays.stream(samples)
                .map(own -> new ImpulseResponse(own.clone(), origin))
                .toList());
    }

    /** Limits the sensors' bandwidth by a zero-phase band-pass, with half power at these frequencies, in cycles. */
    public ForwardOperator withBand(double lowest, double highest) {
        require(lowest >= 0 && lowest < highest, "a band needs 0 ≤ low < high.");
        return change(a -> {
            a.low = lowest;
            a.high = highest;
        });
    }

    /** Models sensors that read the mean pressure over a segment of this length, or in 3-D a square of this side. */
    public ForwardOperator withSensorWidth(double value) {
        require(value >= 0 && Double.isFinite(value), "the sensors' width must not be negative.");
        return change(a -> a.width = value);
    }

    /**
     * Says that the waves spread in 3-D although the sensors and the image lie in a plane. The image is then p
     * integrated across that plane. This has no effect on a volume.
     */
    public ForwardOperator withSphericalSpreading() {
        return change(a -> a.spherical = pixels.dimension() == 2);
    }

    /** Models a heterogeneous medium by rays, which are fast and err by a few per cent, and not by time steps. */
    public ForwardOperator withRays() {
        return change(a -> a.byRays = true);
    }

    /** Makes the traces of some sensors zero, so that their data have no effect on a fit. */
    public ForwardOperator withDeadChannels(int... channels) {
        require(
                Arrays.stream(channels).allMatch(channel -> channel >= 0 && channel < sensors.count()),
                "the sensors are numbered 0 to " + (sensors.count() - 1) + ".");
        return change(a -> a.dead = channels.clone());
    }

    /** Returns the grid of the images. */
    public Grid pixels() {
        return pixels;
    }

    /** Returns the sensors of the traces. */
    public Sensors sensors() {
        return sensors;
    }

    /** Returns the sampling of the traces, counted from their first sample. */
    public TimeAxis time() {
        return time;
    }

    /** Returns Ax, the traces of an image on the {@link #pixels}. */
    public Traces apply(Image image) {
        require(
                image.grid().counts().equals(pixels.counts()),
                "the operator takes images of " + pixels.counts() + " points, but this has "
                        + image.grid().counts() + ".");
        return Traces.of(sensors, time, live(scaled(operator.get(this::build)::apply, image.values())));
    }

    /** Returns Aᵀy, for traces of the operator's sensors and sampling. */
    public Image adjoint(Traces traces) {
        require(
                traces.sensors().count() == sensors.count() && traces.time().samples() == time.samples(),
                "the operator takes " + sensors.count() + " traces of " + time.samples() + " samples, but these are "
                        + traces.sensors().count() + " of " + traces.time().samples() + ".");
        return Image.of(
                pixels,
                scaled(operator.get(this::build)::adjoint, live(traces.values().clone())));
    }

    /** Some kernels use single precision, whose range is small, so they get values of about 1. */
    private static double[] scaled(UnaryOperator<double[]> map, double[] values) {
        double factor = Tensors.normaliser(Tensors.maxAbs(values));
        return Tensors.scaled(1 / factor, map.apply(Tensors.scaled(factor, values)));
    }

    private double[] live(double[] traces) {
        for (int channel : dead) {
            Arrays.fill(traces, channel * time.samples(), (channel + 1) * time.samples(), 0);
        }
        return traces;
    }

    private LinearOperator build() {
        double distance = SensorLayout.distances(sensors, pixels.box().center()).getAverage();
        RecordingOperator.Effects effects = new RecordingOperator.Effects(
                startTime, responses, low, high, spherical ? 2 * Math.PI * distance * medium.fastestSpeed() : 0);
        if (effects.equals(RecordingOperator.Effects.NONE)) {
            return wave(time);
        }
        RecordingOperator recording = new RecordingOperator(effects, time, sensors.count());
        return wave(recording.wave()).then(recording);
    }

    private LinearOperator wave(TimeAxis sampling) {
        return width > 0
                ? new FiniteApertureOperator(pixels, medium, SensorLayout.of(sensors), width, sampling, byRays)
                : WaveOperators.of(pixels, medium, sensors, sampling, byRays);
    }
}
