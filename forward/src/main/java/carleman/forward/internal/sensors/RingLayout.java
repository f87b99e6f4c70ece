package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The circle through sensors in a plane, whatever their order and spacing.
 *
 * @param innerRadius the smallest distance of a sensor from the centre
 * @param order the sensors by ascending angle
 * @param angles their angles, in that order
 * @param widestStep the widest step in angle between neighbours that is not a gap in the view
 */
public record RingLayout(
        Sensors sensors,
        double[] center,
        double radius,
        double innerRadius,
        int[] order,
        double[] angles,
        double widestStep)
        implements RoundLayout {
    /**
     * How far, as a fraction of the radius, a sensor may lie off the circle. Its trace is shifted in time to make up.
     */
    private static final double ROUNDNESS = 0.05;

    /** A shorter arc is not treated as part of a ring. */
    private static final double LEAST_VIEW = Math.toRadians(80);

    private static final int FEWEST_SENSORS = 8;

    /**
     * An angular step of this many times the typical one is a gap in the view. A shorter one is treated as a run of
     * dead channels.
     */
    private static final double GAP_IN_STEPS = 6;

    /**
     * Regardless of the typical step, a step below the first angle is never a gap, and one above the second always is.
     */
    private static final double NEVER_A_GAP = Math.toRadians(10);

    private static final double ALWAYS_A_GAP = Math.toRadians(50);

    /** Returns the ring, if the sensors lie on one. */
    static Optional<RingLayout> fit(Sensors sensors, PrincipalAxes cloud) {
        int count = sensors.count();
        if (sensors.dimension() != 2 || count < FEWEST_SENSORS) {
            return Optional.empty();
        }
        double[] x = sensors.coordinates(0);
        double[] y = sensors.coordinates(1);
        double[] center = cloud.centerOfSphere();
        double[] radii = IntStream.range(0, count)
                .mapToDouble(s -> sensors.distance(s, center))
                .toArray();
        double radius = Arrays.stream(radii).average().orElseThrow();
        if (!Arrays.stream(radii).allMatch(r -> Math.abs(r - radius) < ROUNDNESS * radius)) {
            return Optional.empty();
        }
        IntToDoubleFunction angle = s -> Math.atan2(y[s] - center[1], x[s] - center[0]);
        int[] order = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(angle::applyAsDouble))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] angles = Arrays.stream(order).mapToDouble(angle).toArray();
        double usual = Tensors.median(
                IntStream.range(0, count).mapToDouble(i -> step(angles, i)).toArray());
        double widest = Math.min(ALWAYS_A_GAP, Math.max(GAP_IN_STEPS * usual, NEVER_A_GAP));
        double inner = Arrays.stream(radii).min().orElseThrow();
        RingLayout ring = new RingLayout(sensors, center, radius, inner, order, angles, widest);
        return ring.view() >= LEAST_VIEW ? Optional.of(ring) : Optional.empty();
    }

    /** Returns the angle from the i-th sensor in order to the next. */
    public double step(int i) {
        return step(angles, i);
    }

    private static double step(double[] angles, int i) {
        return i + 1 < angles.length ? angles[i + 1] - angles[i] : angles[0] + 2 * Math.PI - angles[i];
    }

    /** Returns whether a gap in the view follows the i-th sensor in order. */
    public boolean gapAfter(int i) {
        return step(i) > widestStep;
    }

    /** Returns the angle that the sensors cover. */
    public double view() {
        return steps().sum();
    }

    public double meanStep() {
        return steps().average().orElseThrow();
    }

    @Override
    public List<Element> elements() {
        int count = angles.length;
        double mean = meanStep();
        IntToDoubleFunction covered = i -> gapAfter(i) ? mean : step(i);
        List<Element> elements = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double length = radius * (covered.applyAsDouble(i) + covered.applyAsDouble((i + count - 1) % count)) / 2;
            double[] normal = {length * Math.cos(angles[i]), length * Math.sin(angles[i])};
            elements.add(new Element(order[i], sensors.position(order[i]), normal));
        }
        return elements;
    }

    @Override
    public boolean surrounds() {
        return true;
    }

    @Override
    public boolean hasOppositeViews() {
        return view() > 2 * Math.PI * OPPOSED_VIEW;
    }

    @Override
    public boolean encloses(double[] point) {
        double x = point[0] - center[0];
        double y = point[1] - center[1];
        return Math.sqrt(x * x + y * y) < innerRadius * (1 - 1e-9);
    }

    @Override
    public Optional<Grid> pixels() {
        return Optional.of(SensorLayout.usualPixels(square(radius)));
    }

    @Override
    public boolean isClosed() {
        return IntStream.range(0, angles.length).noneMatch(this::gapAfter);
    }

    @Override
    public String describe() {
        return isClosed() ? "a ring" : "an arc of " + Math.round(Math.toDegrees(view())) + "°";
    }

    private DoubleStream steps() {
        return IntStream.range(0, angles.length).filter(i -> !gapAfter(i)).mapToDouble(this::step);
    }
}
