package carleman.app.internal.study;

import carleman.forward.Absorption;
import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.Neighbours;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The faults that can be injected into a scan or its description, each with the code of the finding that should report
 * it.
 */
enum InjectedFault {
    NOISY_CHANNELS("bad_channels"),
    INVERTED_CHANNELS("bad_channels"),
    WEAK_BANK("bad_channels"),
    CLIPPING("clipped"),
    OFFSET("offset"),
    DRIFT("offset"),
    POLARITY("polarity"),
    SHUFFLE("sensor_order"),
    SWAPPED_BANKS("sensor_order"),
    SPEED("out_of_focus"),
    SIZE("out_of_focus"),
    START_TIME("out_of_focus"),
    SAMPLING_RATE("out_of_focus"),
    FEW_SENSORS("sparse_sensors"),
    SMALL_SUPPORT("outside_domain"),
    LOW_RESOLUTION("resolution"),
    MISSING_TERM("unexplained", "second_speed");

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> codes;

    InjectedFault(String... codes) {
        this.codes = List.of(codes);
    }

    boolean isNamedBy(String code) {
        return codes.contains(code);
    }

    /** Returns a scan with this mistake, at a random strength. */
    RandomScan in(RandomScan scan, SplittableRandom random) {
        Traces traces = scan.traces();
        int count = traces.sensors().count();
        double peak = Frames.peak(traces);
        double speed = scan.medium().backgroundSpeed();
        double strength = random.nextDouble();
        double signed = (random.nextBoolean() ? 1 : -1) * (0.15 + 0.85 * strength);
        double[] draws = random.doubles(count).toArray();
        double h = RandomScan.HALF_WIDTH;
        return switch (this) {
            case NOISY_CHANNELS ->
                scan.changed((s, t, v) -> draws[s] < 0.04 ? v + 4 * strength * peak * random.nextGaussian() : v);
            case INVERTED_CHANNELS -> scan.changed((s, t, v) -> draws[s] < 0.02 + 0.2 * strength ? -v : v);
            case WEAK_BANK ->
                scan.changed((s, t, v) ->
                        (draws[0] < 0.5 ? s % 2 == 0 : s / (count / 4) == 1) ? (0.6 - 0.5 * strength) * v : v);
            case CLIPPING ->
                scan.changed((s, t, v) -> Math.copySign(Math.min(Math.abs(v), (0.6 - 0.45 * strength) * peak), v));
            case OFFSET -> scan.changed((s, t, v) -> v + signed * peak * (0.2 + 0.2 * draws[s]));
            case DRIFT ->
                scan.changed((s, t, v) -> v
                        + signed
                                * peak
                                * (0.2 + 0.4 * draws[s])
                                * t
                                / traces.time().samples());
            case POLARITY -> scan.changed((s, t, v) -> -v);
            case SHUFFLE ->
                reordered(
                        scan,
                        IntStream.range(0, count)
                                .boxed()
                                .sorted(Comparator.comparingDouble(s -> draws[s]))
                                .mapToInt(s -> s));
            case SWAPPED_BANKS ->
                reordered(
                        scan,
                        IntStream.range(0, count).map(s -> s < count / 4 * 2 ? (s + count / 4) % (count / 4 * 2) : s));
            case SPEED -> scan.with("medium.sound_speed", speed * (1 + 0.07 * signed));
            case SIZE ->
                scan.with(Traces.of(
                        Sensors.at(Arrays.stream(SensorLayout.positions(traces.sensors()))
                                .map(p -> Tensors.scaled(1 + 0.06 * Math.abs(signed), p))
                                .toArray(double[][]::new)),
                        traces.time(),
                        traces.values()));
            case START_TIME -> scan.with("data.start_time", 0.15 * signed * h / speed);
            case SAMPLING_RATE ->
                scan.with(
                        "data.duration",
                        traces.time().duration() * List.of(0.5, 0.8, 1.25, 2.0).get(random.nextInt(4)));
            case FEW_SENSORS ->
                scan.with(traces.select(Neighbours.spread(
                                traces.sensors(), traces.sensors().dimension() == 2 ? 16 : 48)))
                        // So few sensors no longer form a box, so the Carleman method cannot be used.
                        .with(
                                "method",
                                scan.layout().equals("box")
                                        ? "backprojection"
                                        : String.valueOf(scan.keys().get("method")));
            case SMALL_SUPPORT -> supported(scan, (0.2 + 0.2 * strength) * h);
            case LOW_RESOLUTION ->
                scan.with("carleman.degree", 14 + (int) (10 * strength))
                        .with("iterative.spacing", (0.1 + 0.1 * strength) * h);
            case MISSING_TERM -> scan.in(missed(scan, draws[0] < 0.5, strength));
        };
    }

    private static RandomScan reordered(RandomScan scan, IntStream order) {
        Traces traces = scan.traces();
        return scan.with(Traces.of(
                traces.sensors(), traces.time(), traces.select(order.toArray()).values()));
    }

    private static RandomScan supported(RandomScan scan, double half) {
        RandomScan result = scan;
        for (int axis = 0; axis < scan.source().grid().dimension(); axis++) {
            result = result.with("support." + "xyz".charAt(axis), List.of(-half, half));
        }
        return result;
    }

    /** Returns the medium with absorption or, in 2-D, with a lens. */
    private static Medium missed(RandomScan scan, boolean absorbs, double strength) {
        Box box = scan.source().grid().box();
        double speed = scan.medium().backgroundSpeed();
        return absorbs || box.dimension() == 3
                ? scan.medium().with(Absorption.of(Property.uniform(1 + 4 * strength), 1.5))
                : Medium.varying(
                        ScalarField.of(p -> speed
                                * (1
                                        + (0.05 + 0.15 * strength)
                                                * Math.exp(
                                                        -Points.dot(p, p) / Math.pow(0.4 * RandomScan.HALF_WIDTH, 2)))),
                        box);
    }
}
