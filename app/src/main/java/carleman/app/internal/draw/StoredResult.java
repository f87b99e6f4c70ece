package carleman.app.internal.draw;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.MediumSection;
import carleman.app.internal.experiment.Sections;
import carleman.app.internal.job.Contents;
import carleman.app.internal.job.CsvTable;
import carleman.app.internal.job.Provenance;
import carleman.app.internal.report.Axis;
import carleman.app.internal.run.RegionCourse;
import carleman.io.internal.Npy;
import carleman.io.internal.StoredArray;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The folder of a finished run, solution or study, as any release wrote it.
 *
 * @param summary the fields of its summary.json
 */
record StoredResult(Path folder, Map<String, Object> summary) {
    static final String CONFIG = "config.yaml";
    static final String SUMMARY = "summary.json";

    static StoredResult open(Path folder) {
        Map<String, Object> summary;
        try {
            summary = Documents.readJson(folder.resolve(SUMMARY));
        } catch (IOException absentOrDamaged) {
            summary = Map.of();
        }
        if (!summary.keySet().containsAll(List.of("status", "files"))) {
            throw new BadInput(folder + ": there is no " + SUMMARY
                    + " of Carleman's here. Name the folder to which run, solve or study wrote its results.");
        }
        return new StoredResult(folder, summary);
    }

    /** Returns whether the result consists of a file, among others. */
    boolean has(String name) {
        return Documents.list(summary.get("files")).contains(name);
    }

    Path file(String name) {
        Path file = folder.resolve(name);
        if (!Files.isRegularFile(file)) {
            throw new BadInput(
                    file + " is missing, and the pictures are drawn from it. Restore it, or run the job again.");
        }
        return file;
    }

    Configuration config() {
        return Configuration.load(file(CONFIG), List.of());
    }

    StoredArray array(String name) {
        try {
            return Npy.open(file(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the rows of a table, which must have some, and must have certain columns. */
    List<Map<String, Object>> table(String name, String... columns) {
        List<Map<String, Object>> rows = CsvTable.read(file(name));
        if (rows.isEmpty() || !rows.get(0).keySet().containsAll(List.of(columns))) {
            throw new BadInput(file(name)
                    + ": this is not the table that Carleman wrote, which has rows under the columns "
                    + String.join(" and ", columns) + ", with commas between them. Restore it, or run the job again.");
        }
        return rows;
    }

    /** Returns a warning for each table that was edited, as it is when a spreadsheet saves it. */
    List<String> changedTables() throws IOException {
        List<String> warnings = new ArrayList<>();
        for (String name : List.of("results.csv", "summary.csv", RegionCourse.FILE)) {
            if (has(name) && Provenance.wasChanged(folder, name)) {
                warnings.add(
                        file(name)
                                + " was changed after Carleman wrote it. Every row was drawn as it now stands, so check the result.");
            }
        }
        return warnings;
    }

    /** Returns the axes of the image. Releases before 1.8.0 stored only the domain, in their configuration. */
    List<Axis> axes() {
        if (summary.containsKey("axes")) {
            return Contents.axes(Documents.list(summary.get("axes")));
        }
        Configuration config = config();
        double speed = Documents.number(Documents.map(summary.get("settings")).get("sound_speed"));
        return Axis.of(
                Sections.domain(config),
                "xyz",
                has("image.npy") && MediumSection.units(config, speed).si());
    }
}
