package carleman.forward;

import carleman.forward.internal.Circle;
import carleman.forward.internal.CircleOperator;
import carleman.forward.internal.NodeWave;
import carleman.forward.internal.PowerLaw;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Records the wave of a 2-D source in a uniform, linear and lossless medium at sensors on a circle, without time steps.
 * It prepares the smallest image and band that hold the source, for a {@link CircleOperator}.
 */
final class CircleSimulation {
    /** The cells by which smoothing or interpolation spreads a jump at the edge of the box. */
    private static final int RINGING = 16;

    /** The fraction of the source's norm that may be lost to the band, and to the margin of the image. */
    private static final double NEGLIGIBLE = 3e-5;

    /** The spectrum is summed in this many rings, and the band is at least the second number of them. */
    private static final int RINGS = 256;

    private static final int FEWEST_RINGS = 32;

    /** Up to this many nodes of the source times samples, time steps take under a second, and are more exact. */
    private static final double QUICK_TO_STEP = 2e6;

    /**
     * The cost grows with the source's reach from the centre, which may be this many times that from its own middle.
     */
    private static final double OFF_CENTRE = 3;

    private CircleSimulation() {}

    /** Returns the traces, if the medium and the sensors allow this method and it saves time. */
    static Optional<Traces> of(SampledSource source, Medium medium, Sensors sensors, TimeAxis time) {
        Grid grid = source.grid();
        boolean suits = medium.isLinear()
                && medium.isHomogeneous()
                && !medium.absorption().isPresent()
                && grid.dimension() == 2
                && (double) grid.size() * time.samples() > QUICK_TO_STEP;
        double[][] positions =
                IntStream.range(0, sensors.count()).mapToObj(sensors::position).toArray(double[][]::new);
        return Circle.through(positions, 2 * Math.PI / grid.smallestSpacing())
                .filter(circle -> suits
                        && circle.reach(grid.coordinates())
                                < OFF_CENTRE * grid.box().halfDiagonal())
                .map(circle -> Traces.of(sensors, time, traces(source, medium, circle, time)));
    }

    private static double[] traces(SampledSource source, Medium medium, Circle circle, TimeAxis time) {
        double speed = medium.backgroundSpeed();
        SimulationGrid.requireFewCrossings(
                source.grid(), medium, speed * time.duration(), 2 * Math.max(circle.radius(), source.radius()));
        PeriodicGrid space = source.tightGrid(RINGING);
        double[] spectrum = source.spectrum(space);
        double highest = highest(spectrum, space.symbol(k -> k));
        Image image = cropped(interpolated(space, spectrum, Math.PI / highest));
        NodeWave wave = new NodeWave(image.grid().coordinates(), speed, new PowerLaw(2, 0), 0, highest);
        return CircleOperator.of(wave, circle, time.step(), time.samples()).apply(image.values());
    }

    /** Returns the lowest end of a {@link NodeWave#window} that passes the source. */
    private static double highest(double[] given, double[] wavenumbers) {
        double[] spectrum = Tensors.scaled(Tensors.normaliser(Tensors.maxAbs(given)), given);
        double step = Tensors.maxAbs(wavenumbers) / RINGS;
        double[] power = new double[RINGS + 1];
        for (int i = 0; i < spectrum.length; i++) {
            power[(int) Math.round(wavenumbers[i / 2] / step)] += spectrum[i] * spectrum[i];
        }
        double allowed = NEGLIGIBLE * NEGLIGIBLE * Tensors.sumOfSquares(spectrum);
        IntToDoubleFunction lost = end -> IntStream.rangeClosed(0, RINGS)
                .mapToDouble(ring -> power[ring] * Math.pow(1 - NodeWave.window(ring, end), 2))
                .sum();
        int end = FEWEST_RINGS;
        while (lost.applyAsDouble(end) > allowed) {
            end++;
        }
        return end * step;
    }

    /** Returns the image of a spectrum, on a grid that has at most this spacing. */
    private static Image interpolated(PeriodicGrid space, double[] spectrum, double spacing) {
        double[][] coordinates = space.coordinates();
        int[] shape = new int[2];
        Arrays.setAll(
                shape,
                a -> Math.max(space.points(a), Fourier.fastLength(space.points(a) * space.spacing(a) / spacing)));
        PeriodicGrid fine = new PeriodicGrid(
                new double[] {coordinates[0][0], coordinates[1][0]},
                IntStream.range(0, 2)
                        .mapToDouble(a -> space.spacing(a) * space.points(a) / shape[a])
                        .toArray(),
                shape);
        double[] values = new double[fine.size()];
        for (int row = 0, rows = space.points(0), length = space.points(1); row < rows; row++) {
            int to = 2 * row < rows ? row : row + shape[0] - rows;
            Kernels.FASTEST.add(
                    length, (double) fine.size() / space.size(), spectrum, row * length, values, to * shape[1]);
        }
        fine.fourier().inverse(values);
        return SampledSource.image(fine, values);
    }

    /** Removes the empty margin of an image, since the cost grows with the cube of its width. */
    private static Image cropped(Image image) {
        int[] shape = image.grid().shape();
        double[] values = image.values();
        double scale = Tensors.normaliser(Tensors.maxAbs(values));
        double[] energies = new double[Math.max(shape[0], shape[1])];
        for (int i = 0; i < values.length; i++) {
            int x = i / shape[1];
            int y = i % shape[1];
            energies[Math.min(Math.min(x, shape[0] - 1 - x), Math.min(y, shape[1] - 1 - y))] +=
                    Math.pow(scale * values[i], 2);
        }
        double allowed = NEGLIGIBLE * NEGLIGIBLE * Arrays.stream(energies).sum();
        int margin = 0;
        for (double lost = energies[0];
                lost <= allowed && 4 * margin < Math.min(shape[0], shape[1]);
                lost += energies[margin]) {
            margin++;
        }
        double[][] c = image.grid().coordinates();
        Grid inner = Grid.of(
                Box.of(c[0][margin], c[0][shape[0] - 1 - margin], c[1][margin], c[1][shape[1] - 1 - margin]),
                shape[0] - 2 * margin,
                shape[1] - 2 * margin);
        double[] rows = Arrays.copyOfRange(values, margin * shape[1], values.length - margin * shape[1]);
        return Image.of(inner, Tensors.columns(rows, shape[1], margin, inner.points(1)));
    }
}
