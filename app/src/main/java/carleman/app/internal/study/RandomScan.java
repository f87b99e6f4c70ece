package carleman.app.internal.study;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.FrameReconstructor;
import carleman.app.internal.job.ResultSummary;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A seeded random scan in SI units, with its correct configuration.
 *
 * @param keys the keys of that configuration, except for its files
 */
record RandomScan(
        String layout,
        Image source,
        Medium medium,
        Imperfections imperfections,
        Traces traces,
        Map<String, Object> keys) {
    static final double HALF_WIDTH = 0.01;

    private static final List<String> LAYOUTS =
            List.of("ring", "ring", "ring", "ring", "wide arc", "wide arc", "half ring", "box", "line", "sphere");

    /** A line array supports all but the last method, and in 3-D only the first two are fast. */
    private static final List<String> METHODS = List.of("backprojection", "iterative", "time-reversal", "carleman");

    /** @param isFlat whether all waves must be those of {@link #source}, so that {@link #in} can replace them */
    static RandomScan of(SplittableRandom random, boolean isFlat) {
        String layout = LAYOUTS.get(random.nextInt(LAYOUTS.size()));
        boolean spatial = layout.equals("sphere");
        double h = HALF_WIDTH;
        Box box = spatial ? Box.of(-h, h, -h, h, -h, h) : Box.of(-h, h, -h, h);
        Image source = source(Grid.of(box, spatial ? 25 : 65), random);
        Sensors sensors = sensors(layout, box, random);
        double speed = Math.rint(random.nextDouble(1450, 1560));
        double duration =
                (SensorLayout.distances(sensors, box.center()).getMax() + random.nextDouble(1.4, 2.2) * h) / speed;
        int samples = (int)
                (random.nextDouble(1.5, 2.5) * duration * speed / source.grid().smallestSpacing());
        Medium medium = Medium.uniform(speed);
        Map<String, Object> keys = Documents.of(
                "method",
                METHODS.get(random.nextInt(spatial ? 2 : layout.equals("line") ? 3 : 4)),
                "medium.sound_speed",
                speed,
                "data.duration",
                duration);
        IntStream.range(0, box.dimension()).forEach(axis -> keys.put("domain." + "xyz".charAt(axis), List.of(-h, h)));

        if (spatial) {
            keys.put("iterative.spacing", source.grid().smallestSpacing());
        }
        double scale = spatial ? 24 / 64.0 : 1;
        if (random.nextDouble() < 0.3) {
            keys.put(
                    "data.band",
                    List.of(
                            Math.rint(scale * random.nextDouble(50e3, 500e3)),
                            Math.rint(scale * random.nextDouble(1.5e6, 3e6))));
        }
        TimeAxis time = new TimeAxis(duration, samples);
        RandomScan scan = new RandomScan(
                layout,
                source,
                medium,
                Imperfections.of(random, scale),
                Traces.of(sensors, time, new double[sensors.count() * samples]),
                keys);
        return random.nextDouble() < 0.3 && !isFlat && !spatial && !layout.equals("box")
                ? scan.ofBalls(random)
                : scan.in(medium);
    }

    /** Returns this scan with the waves of its source in a medium. */
    RandomScan in(Medium actual) {
        return recording(WaveOperators.traces(source, actual, traces.sensors(), traces.time()));
    }

    private RandomScan recording(Traces exact) {
        double nearest = SensorLayout.distances(
                        exact.sensors(), source.grid().box().center())
                .getMin();
        return with(imperfections.addedTo(
                exact, Math.max(0.1 * HALF_WIDTH, nearest - 1.1 * HALF_WIDTH) / medium.backgroundSpeed()));
    }

    /**
     * Returns this scan with the 3-D waves of Gaussian balls. Every third ball lies outside the plane of the sensors,
     * and the truth is the integral of the others across that plane.
     */
    private RandomScan ofBalls(SplittableRandom random) {
        int samples = traces.time().samples();
        double perSample = medium.backgroundSpeed() * traces.time().step();
        double[] values = new double[traces.values().length];
        double[] truth = new double[source.values().length];
        for (int ball = random.nextInt(3, 10); ball > 0; ball--) {
            double[] center =
                    random.doubles(2, -0.55 * HALF_WIDTH, 0.55 * HALF_WIDTH).toArray();
            double z = ball % 3 == 0 ? random.nextDouble(0.1, 0.5) * HALF_WIDTH : 0;
            double height = random.nextDouble(0.4, 1);
            double width = random.nextDouble(0.035, 0.08) * HALF_WIDTH;
            for (int i = 0; i < values.length; i++) {
                double r = Math.hypot(traces.sensors().distance(i / samples, center), z);
                double u = r - perSample * (i % samples);
                values[i] += height * u / (2 * r) * Math.exp(-u * u / (2 * width * width));
            }
            Tensors.add(
                    z == 0 ? height * Math.sqrt(2 * Math.PI) * width : 0,
                    Tensors.sample(
                            source.grid().coordinates(),
                            point -> Math.exp(
                                    -Tensors.sumOfSquares(Points.between(center, point)) / (2 * width * width)),
                            false),
                    truth);
        }
        return new RandomScan(layout, Image.of(source.grid(), truth), medium, imperfections, traces, keys)
                .recording(Traces.of(traces.sensors(), traces.time(), values))
                .with("data.propagation", "spherical");
    }

    /** Returns what sets this scan apart from an exact simulation. */
    String describe() {
        return Stream.concat(
                        Stream.of("data.band", "data.propagation")
                                .filter(keys::containsKey)
                                .map(key -> key.equals("data.band") ? "band" : "sources off the plane"),
                        imperfections.describe())
                .collect(Collectors.joining(", "));
    }

    /** Returns Gaussians and discs, a few cells wide. */
    private static Image source(Grid grid, SplittableRandom random) {
        double cell = grid.smallestSpacing();
        double[] values = new double[(int) grid.size()];
        for (int blob = random.nextInt(2, 9); blob > 0; blob--) {
            double[] center = random.doubles(grid.dimension(), -0.55 * HALF_WIDTH, 0.55 * HALF_WIDTH)
                    .toArray();
            double height = random.nextDouble(0.4, 1);
            double width = cell * random.nextDouble(1.5, grid.dimension() == 2 ? 4 : 2);
            boolean disc = grid.dimension() == 2 && random.nextInt(3) == 0;
            Tensors.add(
                    height,
                    Tensors.sample(
                            grid.coordinates(),
                            point -> {
                                double r = Tensors.norm(Points.between(center, point));
                                return disc
                                        ? (1 - Math.tanh((r - 2 * width) / (1.7 * cell))) / 2
                                        : Math.exp(-r * r / (2 * width * width));
                            },
                            false),
                    values);
        }
        return Image.of(grid, values);
    }

    private static Sensors sensors(String layout, Box box, SplittableRandom random) {
        double radius = HALF_WIDTH * random.nextDouble(1.8, 2.5);
        int count = random.nextInt(96, 200);
        double first = random.nextDouble(2 * Math.PI);
        return switch (layout) {
            case "ring" -> Sensors.ring(radius, count);
            case "wide arc" ->
                Sensors.arc(new double[2], radius, first, Math.toRadians(random.nextDouble(230, 300)) / count, count);
            case "half ring" -> Sensors.arc(new double[2], radius, first, Math.PI / count, count);
            case "box" -> Sensors.onBoundary(Grid.of(box, count / 3));
            case "line" ->
                Sensors.line(
                        new double[] {-1.5 * HALF_WIDTH, -HALF_WIDTH},
                        new double[] {1.5 * HALF_WIDTH, -HALF_WIDTH},
                        count);
            default -> Sensors.bowl(new double[3], radius, 2 * Math.PI, 3 * count);
        };
    }

    RandomScan with(Traces other) {
        return new RandomScan(layout, source, medium, imperfections, other, keys);
    }

    RandomScan with(String key, Object value) {
        Map<String, Object> changed = new LinkedHashMap<>(keys);
        changed.put(key, value);
        return new RandomScan(layout, source, medium, imperfections, traces, changed);
    }

    /** Returns this scan with each sample replaced by a function of its channel, index and value. */
    RandomScan changed(Change change) {
        int samples = traces.time().samples();
        return with(Traces.of(
                traces.sensors(),
                traces.time(),
                IntStream.range(0, traces.values().length)
                        .mapToDouble(i -> change.of(i / samples, i % samples, traces.values()[i]))
                        .toArray()));
    }

    /** A change of the samples. */
    interface Change {
        double of(int channel, int sample, double value);
    }

    /** Stores the scan in a folder, and reconstructs it from there as a user would. */
    ResultSummary run(Path folder) throws IOException {
        Sensors sensors = traces.sensors();
        Npy.write(
                folder.resolve("pressure.npy"),
                new NdArray(new int[] {sensors.count(), traces.time().samples()}, traces.values()));
        Npy.write(
                folder.resolve("sensors.npy"),
                NdArray.stack(SensorLayout.positions(sensors), sensors.count(), sensors.dimension()));

        Npy.write(folder.resolve("truth.npy"), NdArray.of(source));
        Configuration files = Configuration.parse(
                "data: {pressure: pressure.npy, sensors: sensors.npy, axes: [sensor, time]}\ntruth: truth.npy",
                folder.resolve("scan.yaml"),
                List.of());
        return FrameReconstructor.evaluate(files.with(keys), new DataSimulator(), step -> {})
                .orElseThrow()
                .facts();
    }
}
