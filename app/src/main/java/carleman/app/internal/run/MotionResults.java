package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.SweepTable;
import carleman.app.internal.job.CsvTable;
import carleman.app.internal.job.Output;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.forward.Image;
import carleman.imaging.Registration;
import carleman.imaging.RigidMotion;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Registers the frames of a run to the first as they arrive, and afterwards finds those that motion has spoiled. */
final class MotionResults {
    static final String FILE = "motion.csv";

    private static final int MOST_LISTED = 8;

    private final Experiment experiment;
    private @Nullable Registration registration;

    /** The motion of each frame so far. A frame without a signal has none. */
    private final List<Optional<RigidMotion>> motions = new ArrayList<>();

    private final double[] dissimilarities;
    private final SortedSet<Integer> spoiled = new TreeSet<>();

    MotionResults(Experiment experiment) {
        this.experiment = experiment;
        dissimilarities = new double[experiment.frames().size()];
        Arrays.fill(dissimilarities, Double.NaN);
    }

    /** Returns the next frame, moved onto the first one that has a signal. */
    Image register(Image image, boolean hasSignal) {
        if (hasSignal && registration == null) {
            registration = Registration.to(image);
        }
        Optional<RigidMotion> motion =
                Optional.ofNullable(registration).filter(any -> hasSignal).map(first -> first.find(image));
        motions.add(motion);
        return motion.map(found -> found.undo(image)).orElse(image);
    }

    /** Compares the registered frames, and writes the table. */
    void finish(Output output) throws IOException {
        ImageStack images = new ImageStack(output, "image.npy", experiment.pixels());
        for (int[] series : series()) {
            if (registration != null && series.length > 0) {
                double[] found = registration.dissimilarities(series.length, i -> images.read(series[i]));
                IntStream.range(0, series.length).forEach(i -> dissimilarities[series[i]] = found[i]);
                Arrays.stream(Registration.outliers(found)).forEach(i -> spoiled.add(series[i]));
            }
        }
        output.write(FILE, CsvTable.text(rows()));
    }

    /**
     * Returns the positions of frames that should look alike: those of each wavelength or, if there are too few sweeps
     * for a median, all.
     */
    private List<int[]> series() {
        SweepTable sweeps = experiment.analysis().sweeps();
        List<IntStream> series = sweeps.positions().length < 3
                ? List.of(IntStream.range(0, motions.size()))
                : IntStream.range(0, sweeps.length())
                        .mapToObj(w -> Arrays.stream(sweeps.positions()).mapToInt(sweep -> sweep[w]))
                        .toList();
        return series.stream()
                .map(positions ->
                        positions.filter(at -> motions.get(at).isPresent()).toArray())
                .toList();
    }

    boolean isSpoiled(int position) {
        return spoiled.contains(position);
    }

    private List<Map<String, Object>> rows() {
        List<Map<String, Object>> rows = new ArrayList<>();
        List<String> angles =
                dimension() == 2 ? List.of("rotation") : List.of("rotation_x", "rotation_y", "rotation_z");
        for (int position = 0; position < motions.size(); position++) {
            int frame = experiment.frames().get(position);
            Optional<RigidMotion> motion = motions.get(position);
            Map<String, Object> row = Documents.of(
                    "frame", frame, "time", experiment.illumination().time(frame));
            IntStream.range(0, dimension())
                    .forEach(a -> row.put("shift_" + "xyz".charAt(a), valueOf(motion, found -> found.shift()[a])));
            IntStream.range(0, angles.size())
                    .forEach(k -> row.put(angles.get(k), valueOf(motion, found -> found.angles()[k])));
            row.putAll(Documents.of("dissimilarity", dissimilarities[position], "spoiled", isSpoiled(position)));
            rows.add(row);
        }
        return rows;
    }

    private static double valueOf(Optional<RigidMotion> motion, ToDoubleFunction<RigidMotion> part) {
        return motion.map(part::applyAsDouble).orElse(Double.NaN);
    }

    private int dimension() {
        return experiment.pixels().dimension();
    }

    private List<Integer> spoiledFrames() {
        return spoiled.stream().map(experiment.frames()::get).toList();
    }

    List<Finding> findings() {
        if (spoiled.isEmpty()) {
            return List.of();
        }
        String listed =
                spoiledFrames().stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "))
                        + (spoiled.size() > MOST_LISTED ? ", …" : "");
        return List.of(Finding.of(
                        "motion",
                        spoiled.size() + " of " + motions.size() + " frames differ from their neighbours after the"
                                + " registration, as when breathing deforms the body: " + listed + ". " + FILE
                                + " marks them. "
                                + (experiment.analysis().averaged() > 1
                                        ? "Each average leaves them out, unless it has no other frame."
                                        : "To leave them out, average successive frames, as with `average: 4`."))
                .with("frames", spoiledFrames()));
    }

    private double largest(ToDoubleFunction<RigidMotion> size) {
        return motions.stream()
                .flatMap(Optional::stream)
                .mapToDouble(size)
                .max()
                .orElse(0);
    }

    private double largestShift() {
        return largest(motion -> Tensors.norm(motion.shift()));
    }

    /** Returns what was done, as a line. */
    String describe() {
        return "Registered to the first frame. The largest shift is "
                + experiment.units().length(largestShift()) + ", and the largest rotation "
                + Units.text(
                        Math.round(10 * Math.toDegrees(largest(motion -> Tensors.norm(motion.angles())))) / 10.0, 3)
                + "°.\n";
    }

    /** Returns the same information as summary.json holds it. */
    Map<String, Object> tree() {
        return Documents.of(
                "center",
                motions.stream()
                        .flatMap(Optional::stream)
                        .limit(1)
                        .flatMap(motion -> Arrays.stream(motion.center()).boxed())
                        .toList(),
                "frames",
                rows());
    }

    void addTo(Page page) {
        page.heading("Motion");
        page.paragraph(describe().strip() + " All pictures show the registered frames.");
        double[] frames =
                experiment.frames().stream().mapToDouble(frame -> frame).toArray();
        double unit = experiment.units().si() ? 1e-3 : 1;
        page.figure(Figure.of(
                LinePlot.of(
                        "Shift from the first frame",
                        "frame",
                        experiment.units().si() ? "shift (mm)" : "shift",
                        IntStream.range(0, dimension())
                                .mapToObj(a -> new LinePlot.Curve(
                                        experiment.plane().names().substring(a, a + 1),
                                        frames,
                                        motions.stream()
                                                .mapToDouble(
                                                        motion -> valueOf(motion, found -> found.shift()[a] / unit))
                                                .toArray()))
                                .toArray(LinePlot.Curve[]::new)),
                "How far the body had moved in each frame. The numbers are in " + FILE + "."));
        double[] flagged = IntStream.range(0, frames.length)
                .mapToDouble(at -> isSpoiled(at) ? dissimilarities[at] : Double.NaN)
                .toArray();
        page.figure(Figure.of(
                LinePlot.of(
                        "Difference from neighbouring frames",
                        "frame",
                        "1 − correlation",
                        new LinePlot.Curve("all frames", frames, dissimilarities),
                        new LinePlot.Curve("spoiled", frames, flagged, false)),
                "What the registration leaves. A peak marks a frame that breathing has deformed."));
    }
}
