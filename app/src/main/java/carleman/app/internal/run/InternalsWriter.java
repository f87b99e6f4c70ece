package carleman.app.internal.run;

import carleman.app.Internals;
import carleman.app.Progress;
import carleman.app.Series;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.LinePlot;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.imaging.check.Finding;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Writes the intermediate results of the Carleman method for the first frame. That frame is solved once more, with the
 * settings that its run chose, so that the other frames need not keep W.
 *
 * @param position that of the first frame that has an image
 */
record InternalsWriter(Experiment experiment, Output output, int position) {
    private static final String ARRAYS = "internals.npz";
    private static final String TRUNCATION = "truncation.csv";
    private static final String CONVERGENCE = "convergence.csv";
    private static final String TRUTH = "truth.npy";

    /** The series whose truncation errors are listed. */
    private static final List<String> SERIES = List.of("dirichlet", "neumann", "p");

    static boolean isWanted(Configuration config) {
        return config.get("output.internals").flag(false);
    }

    /** Returns the names of all that may be written. */
    static List<String> names(Configuration config) {
        return isWanted(config)
                ? List.of(ARRAYS, TRUNCATION, CONVERGENCE, TRUTH, SimulateJob.SIMULATED_TRUTH)
                : List.of();
    }

    static List<Finding> findings(Configuration config, ResultSummary first) {
        return isWanted(config) && !(first.details() instanceof MethodDetails.Waves)
                ? List.of(Finding.of(
                        "settings",
                        ARRAYS + " was not written, because it belongs to the Carleman method. Set method: carleman."))
                : List.of();
    }

    /** Writes the files, and returns a plot of the truncation errors, or nothing if another method made the image. */
    Optional<LinePlot> write(ResultSummary first, Consumer<Progress> progress) throws IOException {
        Optional<Image> truth = experiment.truth(position);
        if (truth.isPresent()) {
            output.write(TRUTH, NdArray.of(truth.get()));
        }
        if (experiment.smoothedSource(position).isPresent()) {
            output.write(
                    SimulateJob.SIMULATED_TRUTH,
                    NdArray.of(experiment.smoothedSource(position).get()));
        }
        if (!(first.details() instanceof MethodDetails.Waves waves)) {
            writeTable(
                    CONVERGENCE,
                    "iteration",
                    Map.of(
                            "misfit",
                            first.history().stream().mapToDouble(x -> x).toArray()));
            return Optional.empty();
        }
        progress.accept(new Progress("Solving again for the intermediate results", 0));
        Map<String, Object> keys = waves.resolved().keys();
        keys.put("method", "carleman");
        Measurement frame = experiment.measurement(position);
        Series series = (Series)
                experiment.prepare(experiment.method(frame, keys), step -> {}).withoutCheck();
        Internals internals = experiment.config().get("output.internals").blame(() -> series.internals(frame));
        Map<String, NdArray> arrays = new LinkedHashMap<>();
        internals.names().forEach(name -> arrays.put(name, new NdArray(internals.shape(name), internals.values(name))));
        output.write(ARRAYS, arrays);

        Map<String, double[]> convergence = new LinkedHashMap<>(Map.of("relative_change", internals.values("changes")));
        truth.ifPresent(known -> convergence.put(
                "relative_error", errors(internals, NdArray.of(known).values())));
        writeTable(CONVERGENCE, "iteration", convergence);
        Map<String, double[]> truncation = new LinkedHashMap<>();
        SERIES.forEach(name -> truncation.put(name, internals.values("truncation_" + name)));
        writeTable(TRUNCATION, "N", truncation);
        double[] sizes = IntStream.rangeClosed(1, internals.shape("S")[0])
                .asDoubleStream()
                .toArray();
        return Optional.of(new LinePlot(
                "Truncation error of the Klibanov series",
                "N",
                "relative error",
                true,
                List.of(
                        new LinePlot.Curve("Dirichlet data", sizes, internals.values("truncation_dirichlet")),
                        new LinePlot.Curve("Neumann data", sizes, internals.values("truncation_neumann"))),
                List.of()));
    }

    /** Returns the relative error of p after each iteration. */
    private double[] errors(Internals internals, double[] truth) {
        double[] iterates = internals.values("p_iterations");
        double[] known = internals.names().contains("p_known") ? internals.values("p_known") : new double[truth.length];
        double energy = experiment.illumination().energy(experiment.frames().get(position));
        return IntStream.range(0, iterates.length / truth.length)
                .mapToObj(i ->
                        Tensors.sum(known, 1, Arrays.copyOfRange(iterates, i * truth.length, (i + 1) * truth.length)))
                .mapToDouble(p -> Tensors.norm(Tensors.sum(truth, -1 / energy, p)) / Tensors.norm(truth))
                .toArray();
    }

    /** Writes equally long columns, after one that counts the rows from 1. */
    private void writeTable(String name, String counter, Map<String, double[]> columns) throws IOException {
        StringBuilder text = new StringBuilder(counter + "," + String.join(",", columns.keySet()) + "\n");
        for (int row = 0; row < columns.values().iterator().next().length; row++) {
            text.append(row + 1);
            for (double[] column : columns.values()) {
                text.append(',').append(column[row]);
            }
            text.append('\n');
        }
        output.write(name, text.toString());
    }
}
