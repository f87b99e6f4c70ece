package carleman.app.internal.draw;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.job.ProgressTracker;
import carleman.app.internal.report.Fonts;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.PictureStyle;
import carleman.app.internal.run.RegionCourse;
import carleman.app.internal.run.RunPictures;
import carleman.app.internal.solve.SolvePictures;
import carleman.app.internal.study.LatexTable;
import carleman.app.internal.study.RegionComparison;
import carleman.app.internal.study.StudyPlots;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code carleman draw}: draws the pictures and the plots of a finished result again, and leaves that result as it is. */
public final class DrawJob {
    /** Writes some files. */
    private interface Step {
        void write(PictureWriter writer) throws IOException;
    }

    private final StoredResult result;
    private final JobRequest request;
    private final PictureStyle style;
    private final Map<List<String>, Step> steps = new LinkedHashMap<>();

    private DrawJob(StoredResult result, JobRequest request) {
        this.result = result;
        this.request = request;
        style = request.style();
    }

    /**
     * Draws the result in a folder into another.
     *
     * @param look a configuration whose section {@code picture} replaces that of the result
     * @param overrides texts of the form picture.key=value
     */
    public static CommandResult run(
            Path folder, Optional<Path> look, List<String> overrides, Path out, boolean force, ProgressTracker progress)
            throws IOException {
        for (String override : overrides) {
            if (!override.matches("(?s)\\s*picture\\s*[.=].*")) {
                throw new BadInput(
                        "--set " + override
                                + ": draw reconstructs nothing, so it takes only the keys of picture, such as picture.decibels=30.");
            }
        }
        StoredResult result = StoredResult.open(folder);
        Configuration config = Configuration.load(look.orElseGet(() -> result.file(StoredResult.CONFIG)), overrides)
                .with(Map.of("output", "null"));
        JobRequest request = new JobRequest(config, out, force, progress);
        List<String> names = new DrawJob(result, request).write();
        int runs = drawRuns(result, request);
        return new CommandResult(
                true,
                "Drawn in " + out + ": " + String.join(", ", names)
                        + (runs == 0 ? "." : ", and the pictures of " + runs + " runs."),
                Stream.concat(result.changedTables().stream(), Fonts.warnings().stream())
                        .toList());
    }

    /** Draws the runs that a study has kept, and returns their number. */
    private static int drawRuns(StoredResult study, JobRequest request) throws IOException {
        List<String> runs = !study.has("results.csv")
                ? List.of()
                : study.table("results.csv", "status").stream()
                        .map(row -> row.getOrDefault("folder", "").toString())
                        .filter(run -> run.matches("runs/[^/\\\\]+")
                                && Files.isDirectory(study.folder().resolve(run)))
                        .toList();
        for (int i = 0; i < runs.size(); i++) {
            String run = runs.get(i);
            request.progress().part(run, 1.0 / (runs.size() - i));
            new DrawJob(
                            StoredResult.open(study.folder().resolve(run)),
                            new JobRequest(
                                    request.config(), request.out().resolve(run), request.force(), request.progress()))
                    .write();
        }
        return runs.size();
    }

    /** Writes the files with the section that gave their look, and returns their names. */
    private List<String> write() throws IOException {
        requireNoResults(request.out());
        if (result.has("results.csv")) {
            planStudy();
        } else if (result.has("solution.npy")) {
            planSolution();
        } else {
            planRun();
        }
        List<String> names =
                request.wanted(steps.keySet().stream().flatMap(List::stream).toList());
        try (Output output = request.open(
                Stream.concat(names.stream(), Stream.of(StoredResult.CONFIG)).toList())) {
            PictureWriter writer = new PictureWriter(style, output);
            for (Step step : steps.values()) {
                step.write(writer);
            }
            output.commit(Configuration.generated(
                    Map.of("picture", Documents.map(request.config().tree().get("picture")))));
        }
        return names;
    }

    /** The pictures come with a config.yaml, which must not replace that of a result or of a simulation. */
    private static void requireNoResults(Path out) throws IOException {
        Path config = out.resolve(StoredResult.CONFIG);
        if (Files.isRegularFile(config)
                && Files.readString(config, StandardCharsets.ISO_8859_1)
                        .matches("(?s)" + Configuration.GENERATED + ".*\n(?!picture:)[a-z].*")) {
            throw new BadInput("--out " + out
                    + ": this folder holds results, which draw leaves as they are. Choose another, such as "
                    + out.resolve("pictures") + ".");
        }
    }

    private void planRun() {
        RunPictures pictures = new RunPictures(result.summary(), style.oriented(result.axes()), result::array);
        steps.put(pictures.names(), writer -> {
            pictures.writeImage(writer);
            pictures.writeAbsorbers(writer);
        });
        if (result.has(RegionCourse.FILE)) {
            List<Map<String, Object>> rows = result.table(RegionCourse.FILE, "region", "status");
            LinePlot plot =
                    RegionCourse.plot(rows, RegionCourse.mainColumn(rows.get(0).keySet()));
            if (plot.curves().get(0).x().length > 1) {
                steps.put(List.of(RegionCourse.PLOT), writer -> writer.write(RegionCourse.PLOT, plot));
            }
        }
    }

    private void planSolution() {
        SolvePictures pictures = new SolvePictures(
                result.summary(),
                style.oriented(result.axes()),
                result.array("solution.npy"),
                Optional.of("error.npy").filter(result::has).map(result::array));
        steps.put(pictures.names(), pictures::write);
    }

    private void planStudy() {
        List<Map<String, Object>> rows = result.table("results.csv", "status");
        StudyPlots plots = StudyPlots.of(result.config(), rows.get(0).keySet());
        steps.put(plots.names(), writer -> plots.write(writer, rows));
        String table = LatexTable.of(result.table("summary.csv", "cases", "ok"));
        steps.put(List.of(LatexTable.FILE), writer -> writer.output().write(LatexTable.FILE, table));
        if (result.has(RegionCourse.FILE)) {
            List<Map<String, Object>> regions = result.table(RegionCourse.FILE, "case", "region");
            Map<Object, List<Map<String, Object>>> byCase = regions.stream()
                    .collect(Collectors.groupingBy(
                            row -> String.valueOf(row.get("case")), LinkedHashMap::new, Collectors.toList()));
            LinePlot plot = RegionComparison.of(regions.get(0).keySet(), byCase.values())
                    .overview();
            steps.put(List.of(RegionCourse.PLOT), writer -> writer.write(RegionCourse.PLOT, plot));
        }
    }
}
