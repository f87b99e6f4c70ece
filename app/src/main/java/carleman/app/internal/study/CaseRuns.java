package carleman.app.internal.study;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.ProgressTracker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * The folders in which a study keeps the whole results of its cases, if it does.
 *
 * @param areKept whether each case writes what {@code run} or {@code solve} would
 */
record CaseRuns(JobRequest study, boolean areKept) {
    static CaseRuns of(JobRequest study, Sweep sweep) {
        Configuration config = study.config();
        boolean usually =
                !sweep.patterns().isEmpty() || config.get("output.formats").isPresent();
        return new CaseRuns(
                study, config.get("output.runs").flag(usually) && study.folder().isPresent());
    }

    /** Returns the folder of a case, relative to that of the study. */
    static String path(Sweep.Case c) {
        return "runs/" + c.name();
    }

    /** Returns the cells of results.csv that lead to the files of a case. A case that failed has none. */
    Map<String, Object> columns(StudyTable.Entry entry) {
        String folder = entry.hasFailed() ? "" : path(entry.sweepCase());
        return Documents.of(
                "case",
                entry.sweepCase().name(),
                "folder",
                folder,
                "report",
                folder.isEmpty() || !study.hasReport() ? "" : folder + "/report.html");
    }

    /** Returns the job of a case. Unless the results are kept, it computes none of those that are optional. */
    JobRequest request(Sweep.Case c) {
        return new JobRequest(
                areKept ? c.config() : c.config().with(Map.of("output", "null")),
                areKept ? Optional.of(study.out().resolve(path(c))) : Optional.empty(),
                study.force(),
                new ProgressTracker(study.progress()),
                c.name());
    }

    /**
     * Returns a text that identifies the run in the folder of a case. It is empty if a file is missing, and changes when
     * another run replaces this one.
     */
    String fingerprint(Sweep.Case c) {
        Path folder = study.out().resolve(path(c));
        try {
            Map<String, Object> summary = Documents.readJson(folder.resolve("summary.json"));
            boolean isWhole = Documents.list(summary.get("files")).stream()
                            .allMatch(name -> Files.exists(folder.resolve(name.toString())))
                    && (!study.hasReport() || Files.exists(folder.resolve("report.html")));
            return isWhole ? Integer.toHexString(summary.hashCode()) : "";
        } catch (IOException absent) {
            return "";
        }
    }
}
