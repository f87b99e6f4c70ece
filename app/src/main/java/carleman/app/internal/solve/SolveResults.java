package carleman.app.internal.solve;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.Contents;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.Fonts;
import carleman.app.internal.report.ImageViewer;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the arrays, the pictures and the page of a solved problem. */
record SolveResults(JobRequest request, EllipticResult solved, Output output) {
    /** Returns the names of all that will be written. */
    static List<String> names(int unknowns, boolean truth) {
        List<String> names = new ArrayList<>(
                List.of("solution.npy", "convergence.csv", "report.html", "config.yaml", "summary.json"));
        names.addAll(SolvePictures.names(unknowns, truth));
        if (truth) {
            names.add("error.npy");
        }
        return names;
    }

    CommandResult write(long started) throws IOException {
        ResultSummary facts =
                solved.facts().and(Findings.of("fonts", request.hasReport() ? Fonts.warnings() : List.of()));
        String yaml =
                request.config().with(Map.of("points", solved.grid().counts())).toYaml();
        String verdict = facts.trusted() ? "Solved" : "NOT TO BE TRUSTED";
        String factor = "contraction factor " + Units.text(solved.convergence().contractionFactor(), 2);
        Map<String, Object> described =
                Documents.of("axes", Contents.describe(solved.grid(), axes()), "unknowns", solved.unknowns());
        Map<String, Object> summary = facts.summary();
        summary.putAll(described);
        writeArrays();
        if (request.hasReport() && output instanceof OutputFolder folder) {
            writeReport(folder, facts, verdict, summary, yaml);
        }

        summary.put("timings", Documents.of("solution", facts.seconds(), "total", (System.nanoTime() - started) / 1e9));
        described.put("summary", output.commit(yaml, summary));
        return new CommandResult(
                facts.trusted(),
                verdict + ": " + facts.figures() + ", " + factor + "\n" + request.links("solution.npy"),
                facts.warnings(),
                new Contents(output.arrays(), described));
    }

    private List<Axis> axes() {
        return request.style().oriented(solved.axes());
    }

    private void writeArrays() throws IOException {
        output.write("solution.npy", stacked(solved.components()));
        if (!solved.truth().isEmpty()) {
            output.write(
                    "error.npy",
                    stacked(IntStream.range(0, solved.components().size())
                            .mapToObj(c -> Image.of(
                                    solved.grid(),
                                    Tensors.sum(
                                            solved.components().get(c).values(),
                                            -1,
                                            solved.truth().get(c).values())))
                            .toList()));
        }
        List<Double> changes = solved.facts().history();
        output.write(
                "convergence.csv",
                IntStream.range(0, changes.size())
                        .mapToObj(i -> (i + 1) + "," + changes.get(i) + "\n")
                        .collect(Collectors.joining("", "iteration,relative_change\n", "")));
    }

    private void writeReport(
            OutputFolder folder, ResultSummary facts, String verdict, Map<String, Object> summary, String yaml)
            throws IOException {
        Page page = new Page("Solution of " + request.name());
        SolvePictures pictures = new SolvePictures(
                summary,
                axes(),
                folder.array("solution.npy"),
                solved.truth().isEmpty() ? Optional.empty() : Optional.of(folder.array("error.npy")));
        Figure convergence = Figure.of(pictures.convergence(), "The change that Φ makes to each iterate.");
        Figure data = Figure.of(boundaryPlot(), "The Dirichlet data as they were imposed, after any smoothing.");
        page.verdict(
                facts.trusted(),
                verdict + " (" + facts.figures() + ").",
                facts.findings(),
                finding -> Optional.ofNullable(Map.of("not_converged", convergence, "unexplained", data)
                        .get(finding.code())));
        page.heading("Solution");
        page.viewer(viewer(), List.of(pictures.write(new PictureWriter(request.style(), folder))), "solution.npy");
        page.heading("Data and convergence");
        page.figure(data);
        page.figure(convergence);
        page.heading("Settings");
        page.settings(facts.settings());
        page.configuration(yaml);
        page.write(folder.file("report.html"));
    }

    private ImageViewer viewer() {
        List<String> names = solved.unknowns();
        List<ImageViewer.Layer> layers = new ArrayList<>();
        layers.add(layer(names.size() == 1 ? names.get(0) : "solution", ImageViewer.Role.MAIN, solved.components()));
        if (!solved.truth().isEmpty()) {
            layers.add(layer("truth", ImageViewer.Role.REFERENCE, solved.truth()));
        }
        return new ImageViewer(
                ImageViewer.Kind.CASES,
                List.of(new ImageViewer.Slider("Unknown", names, List.of())),
                layers,
                solved.grid().shape(),
                view -> new ImageViewer.Caption("", solved.facts().trusted()),
                new int[0],
                Optional.of(request.style()));
    }

    private ImageViewer.Layer layer(String name, ImageViewer.Role role, List<Image> images) {
        return new ImageViewer.Layer(
                name, role, List.of(0), view -> Optional.of(ImageViewer.Picture.of(images.get(view[0]), axes())));
    }

    private LinePlot boundaryPlot() {
        Image u = solved.components().get(0);
        List<LinePlot.Curve> curves = new ArrayList<>();
        for (int side = 0; side < 4; side++) {
            double[][] points = u.grid().side(side);
            curves.add(new LinePlot.Curve(
                    List.of("x−", "x+", "y−", "y+").get(side), points[1 - side / 2], u.sample(points)));
        }
        return new LinePlot(
                "On the four sides",
                "position along the side",
                solved.unknowns().get(0),
                false,
                curves,
                List.of());
    }

    /** Returns [y, x], or [unknown, y, x] for a system. */
    private static NdArray stacked(List<Image> images) {
        Grid grid = images.get(0).grid();
        return NdArray.stack(
                        images.stream().map(image -> NdArray.of(image).values()).toArray(double[][]::new),
                        images.size(),
                        grid.points(1),
                        grid.points(0))
                .squeezed();
    }
}
