package carleman.app.internal.inspect;

import static carleman.app.internal.inspect.ConfigDraft.FILL;
import static carleman.app.internal.inspect.ConfigDraft.reference;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileSeries;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.io.internal.scan.ContentGuess;
import carleman.io.internal.scan.KWaveMask;
import carleman.io.internal.scan.MaskOrder;
import carleman.io.internal.scan.PlacedSensors;
import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sensors that a file, or one beside it, seems to give.
 *
 * @param text the value of data.sensors
 * @param grid that of a k-Wave mask
 * @param cuboids the number of k-Wave cuboids that the sensors fill, or 0
 */
record SensorDraft(String text, double[][] positions, Optional<Grid> grid, int cuboids) {
    /** A distance in metres. At ultrasonic sampling rates, positions beyond it must be in millimetres. */
    private static final double FARTHEST = 0.5;

    /** @param ultrasonic whether the sampling is known to be in SI units */
    static Optional<SensorDraft> find(ContentGuess survey, boolean ultrasonic) {
        return survey.array("(.*[/_])?mask")
                .flatMap(mask -> ofMask(survey, mask))
                .or(() -> survey.positionsIn(survey.file()).map(array -> stored(array, ultrasonic)))
                .or(() -> beside(survey, ultrasonic));
    }

    /** Returns sensors that need no key, because the format gives them. */
    static SensorDraft at(double[][] positions) {
        return new SensorDraft("", positions, Optional.empty(), 0);
    }

    private static SensorDraft stored(StoredArray array, boolean ultrasonic) {
        NdArray table = array.read().requireFinite(array.label());
        boolean millimetres = ultrasonic && Tensors.maxAbs(table.values()) > FARTHEST;
        double[][] rows = (table.shape()[0] > table.shape()[1] ? table : table.transposed()).rows();
        return new SensorDraft(
                millimetres
                        ? reference(array, "unit: mm") + "  # check the unit"
                        : reference(array) + "  # add unit: mm unless they are in metres",
                Arrays.stream(rows)
                        .map(row -> Tensors.scaled(millimetres ? 1e-3 : 1, row))
                        .toArray(double[][]::new),
                Optional.empty(),
                0);
    }

    private static Optional<SensorDraft> beside(ContentGuess survey, boolean ultrasonic) {
        Path folder = Objects.requireNonNullElse(
                survey.file().path().toAbsolutePath().normalize().getParent(), Path.of(""));
        return Stream.of("sensor*", "*position*", "geometry*")
                .flatMap(pattern -> FileSeries.matching(folder, pattern).stream())
                .flatMap(path -> {
                    try (ArrayFile file = ArrayFile.open(path)) {
                        return survey.positionsIn(file).map(array -> stored(array, ultrasonic)).stream();
                    } catch (IllegalArgumentException unrelated) {
                        return Stream.empty();
                    }
                })
                .findFirst();
    }

    /**
     * MATLAB saves kgrid as an object, which cannot be read, so the grid's numbers may have to come from plain
     * variables.
     */
    private static Optional<SensorDraft> ofMask(ContentGuess survey, StoredArray stored) {
        NdArray array = stored.read().squeezed();
        boolean binary = KWaveMask.isBinary(array);
        if (!binary && !KWaveMask.isCorners(array)) {
            return Optional.empty();
        }
        int dimension = binary ? array.rank() : array.shape()[0] / 2;
        double[] spacing = perAxis(survey, "d", dimension);
        double[] points = perAxis(survey, "N", dimension);
        boolean known = spacing[0] > 0 && (binary || points[0] > 1);
        String text = "\n    mask: " + reference(stored) + "\n    spacing: "
                + shownOrOpen(spacing, "kgrid.dx, such as 0.1 mm")
                + (binary ? order(survey) : "\n    points: " + shownOrOpen(points, "[Nx, Ny]"));
        if (!known) {
            return Optional.of(new SensorDraft(text, new double[0][], Optional.empty(), binary ? 0 : 1));
        }
        KWaveMask mask = binary
                ? KWaveMask.ofBinary(array, spacing)
                : KWaveMask.ofCorners(
                        KWaveMask.grid(
                                Arrays.stream(points).mapToInt(n -> (int) n).toArray(), spacing),
                        array);
        return Optional.of(new SensorDraft(text, mask.positions(), Optional.of(mask.grid()), mask.cuboids()));
    }

    private static String order(ContentGuess survey) {
        return MaskOrder.isFromMatlab(survey.file())
                ? ""
                : "\n    order: auto             # check: fortran for MATLAB's k-Wave, c for k-wave-python's kspaceFirstOrder()";
    }

    /** An axis for which the file has no value uses that of x. */
    private static double[] perAxis(ContentGuess survey, String prefix, int dimension) {
        double[] own = IntStream.range(0, dimension)
                .mapToDouble(a -> survey.number("(.*/)?" + prefix + "xyz".charAt(a)))
                .toArray();
        return Arrays.stream(own).map(value -> value > 0 ? value : own[0]).toArray();
    }

    private static String shownOrOpen(double[] values, String example) {
        return values[0] > 0
                ? Arrays.stream(values).mapToObj(ConfigDraft::shown).toList().toString()
                : "                # " + FILL + ": " + example;
    }

    static boolean isLinearArray(SensorLayout layout) {
        return layout instanceof FlatLayout && layout.sensors().dimension() == 2;
    }

    boolean isInMetres() {
        return Arrays.stream(positions).allMatch(position -> Tensors.maxAbs(position) < FARTHEST);
    }

    OptionalInt count() {
        return positions.length == 0 ? OptionalInt.empty() : OptionalInt.of(positions.length);
    }

    Optional<SensorLayout> layout() {
        int dimension = grid.map(Grid::dimension).orElse(0);
        return Optional.of(positions)
                .filter(all -> all.length > 0)
                .map(all -> SensorLayout.of(
                        PlacedSensors.of(all, dimension, new double[3]).sensors()));
    }

    /** Returns the region inside the sensors, or a square in front of a line along x, or else the grid of the mask. */
    Optional<Box> domain() {
        return layout().flatMap(layout ->
                layout.pixels().map(Grid::box).or(() -> grid.map(Grid::box)).or(() -> before(layout.sensors())));
    }

    private static Optional<Box> before(Sensors sensors) {
        DoubleSummaryStatistics x = Arrays.stream(sensors.coordinates(0)).summaryStatistics();
        double front = Arrays.stream(sensors.coordinates(1)).max().orElseThrow();
        return sensors.dimension() == 2 && x.getMax() > x.getMin()
                ? Optional.of(Box.of(x.getMin(), x.getMax(), front, front + x.getMax() - x.getMin()))
                : Optional.empty();
    }
}
