package carleman.app.internal.study;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.FrameReconstructor;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.Contents;
import carleman.app.internal.job.CsvTable;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.Output;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.Shard;
import carleman.app.internal.job.ShardedJob;
import carleman.app.internal.run.RegionCourse;
import carleman.app.internal.run.RunJob;
import carleman.app.internal.run.RunOutcome;
import carleman.app.internal.solve.SolveJob;
import carleman.imaging.check.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * {@code carleman study}: runs every case that is not yet in the store, and writes the tables and the report from it.
 */
public final class StudyJob implements ShardedJob {

    private final JobRequest request;
    private final Sweep sweep;
    private final List<Sweep.Case> cases;
    private final CaseRuns runs;
    private final CaseResults store;

    /** Earlier releases did not write this table, so a file of the user's with its name must not stop a study. */
    private final boolean hasLatex;

    public StudyJob(JobRequest request) throws IOException {
        this.request = request;
        sweep = Sweep.of(request.config());
        cases = sweep.cases();
        runs = CaseRuns.of(request, sweep);
        store = new CaseResults(request.folder(), runs);
        hasLatex = request.hasReport() && OutputFolder.isFree(request, LatexTable.FILE);
    }

    @Override
    public CommandResult run() throws IOException {
        try (Output output = request.open(names())) {
            List<String> notes = store.storedEarlier(cases);
            return write(output, compute(part(new Shard(1, 1))), notes);
        }
    }

    @Override
    public int parts() throws IOException {
        cases.forEach(c -> c.config().requireInputs());
        OutputFolder.requireFree(request, names());
        return cases.size();
    }

    @Override
    public CommandResult shard(Shard shard) throws IOException {
        OutputFolder.requireFree(request, names());
        List<Sweep.Case> mine = part(shard);
        List<String> notes = store.storedEarlier(mine);
        int computed = compute(mine);
        return new CommandResult(
                true,
                "Shard " + shard.index() + " of " + shard.count() + ": " + mine.size() + " cases, " + computed
                        + " of them newly computed.",
                notes);
    }

    @Override
    public CommandResult merge() throws IOException {
        List<String> missing = cases.stream()
                .filter(c -> store.facts(c).isEmpty())
                .map(c -> "\n  case " + c.number() + ": " + c.label())
                .toList();
        if (!missing.isEmpty()) {
            throw new BadInput("--merge: " + missing.size() + " of " + cases.size() + " cases are missing from "
                    + request.out() + ". Run their shards again, or the study without --merge."
                    + store.storedEarlier(cases).stream()
                            .map(note -> " " + note)
                            .collect(Collectors.joining())
                    + String.join("", missing));
        }
        try (Output output = request.open(names())) {
            return write(output, 0, List.of());
        }
    }

    private List<String> names() {
        return Stream.of(
                        List.of("results.csv", "summary.csv", "report.html", "config.yaml", "summary.json"),
                        cases.stream().anyMatch(c -> c.config().get("regions").isPresent())
                                ? List.of(RegionCourse.FILE, RegionCourse.PLOT)
                                : List.<String>of(),
                        hasLatex ? List.of(LatexTable.FILE) : List.<String>of(),
                        StudyPlots.of(sweep).names())
                .flatMap(Collection::stream)
                .toList();
    }

    /** Returns a shard's cases, those of one simulation together. */
    private List<Sweep.Case> part(Shard shard) {
        List<Sweep.Case> ordered = cases.stream()
                .collect(Collectors.groupingBy(
                        c -> DataSimulator.key(c.config()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(List::stream)
                .toList();
        return Arrays.stream(shard.of(ordered.size())).mapToObj(ordered::get).toList();
    }

    /**
     * Computes the cases that are not in the store, and returns their number. A case that failed before is tried again.
     */
    private int compute(List<Sweep.Case> mine) throws IOException {
        DataSimulator simulator = new DataSimulator();
        int missing = (int) mine.stream().filter(c -> !isDone(c)).count();
        int computed = 0;
        for (Sweep.Case c : mine) {
            boolean done = isDone(c);
            request.progress()
                    .part(
                            "Case " + c.number() + " of " + cases.size() + (done ? " (reused): " : ": ") + c.label(),
                            done ? 0 : 1.0 / Math.max(1, missing - computed));
            if (!done) {
                evaluate(c, simulator);
                computed++;
            }
        }
        return computed;
    }

    private boolean isDone(Sweep.Case c) {
        return store.facts(c)
                .filter(facts -> !"failed".equals(facts.get("status")))
                .isPresent();
    }

    private void evaluate(Sweep.Case c, DataSimulator simulator) throws IOException {
        ImageResult result;
        List<Map<String, Object>> regions = List.of();
        try {
            Optional<ImageResult> single = singleImage(c, simulator);
            if (single.isPresent()) {
                result = single.get();
            } else {
                RunOutcome outcome = new RunJob(runs.request(c), simulator).evaluate();
                result = outcome.overview();
                regions = outcome.regions();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            store.putFailure(c, BadInput.messageOf(e));
            return;
        }
        store.putResult(c, result, regions);
    }

    /** Evaluates an elliptic case, or one of which only a single image is needed. Any other needs a whole run. */
    private Optional<ImageResult> singleImage(Sweep.Case c, DataSimulator simulator) throws IOException {
        Configuration config = c.config();
        if (Stream.of("equation", "exact", "boundary")
                .anyMatch(key -> config.get(key).isPresent())) {
            return Optional.of(
                    runs.areKept() ? SolveJob.evaluate(runs.request(c)) : SolveJob.evaluate(config, progress -> {}));
        }
        return runs.areKept() || config.get("regions").isPresent()
                ? Optional.empty()
                : FrameReconstructor.evaluate(config, simulator, progress -> {});
    }

    private CommandResult write(Output output, int computed, List<String> notes) throws IOException {
        StudyTable table = new StudyTable(
                cases, cases.stream().map(c -> store.facts(c).orElseThrow()).toList());
        List<String> failures = table.failures();
        if (failures.size() == cases.size()) {
            throw new BadInput("every case failed. " + failures.get(0));
        }
        List<Finding> findings = new ArrayList<>(Findings.of("recomputed", notes));
        findings.addAll(Findings.of("failed_case", failures));
        long untrusted = table.count("untrusted");
        if (untrusted > 0) {
            findings.add(Finding.of(
                    "untrusted_cases",
                    untrusted + " of " + cases.size()
                            + " cases are not to be trusted. See their status in results.csv."));
        }
        List<String> warnings = Findings.messages(findings);
        String headline = cases.size() + " cases: " + table.count("ok") + " ok, " + untrusted + " untrusted, "
                + failures.size() + " failed";
        List<Map<String, Object>> rows = table.rows();
        List<Map<String, Object>> groups = table.groups();
        for (int i = 0; i < rows.size() && runs.areKept(); i++) {
            rows.get(i).putAll(runs.columns(table.entries().get(i)));
        }
        output.write("results.csv", CsvTable.text(rows));
        output.write("summary.csv", CsvTable.text(groups));
        if (hasLatex) {
            output.write(LatexTable.FILE, LatexTable.of(groups));
        }
        StudyRegions regions = new StudyRegions(cases, store);
        if (regions.hasRows() && output instanceof OutputFolder folder) {
            regions.write(folder);
        }

        if (request.hasReport() && output instanceof OutputFolder folder) {
            new StudyReport(request, sweep, table, runs, regions, new Thumbnails(store::thumbnails))
                    .write(folder, headline, failures.isEmpty(), findings);
        }
        Map<String, Object> summary = output.commit(
                sweep.resolved(request.config()).toYaml(),
                Documents.of(
                        "status",
                        failures.isEmpty() ? "ok" : "incomplete",
                        "cases",
                        cases.size(),
                        "computed",
                        computed,
                        "reused",
                        cases.size() - computed,
                        "untrusted",
                        untrusted,
                        "failed",
                        failures.size(),
                        "warnings",
                        warnings,
                        "findings",
                        findings.stream().map(Findings::tree).toList()));
        return new CommandResult(
                failures.isEmpty(),
                headline + "\nTable:  " + request.location("results.csv")
                        + (hasLatex || !request.hasReport()
                                ? ""
                                : "\nYour own " + LatexTable.FILE + " was kept. Give --force to replace it.")
                        + (regions.hasRows() ? "\nRegions: " + request.location(RegionCourse.FILE) : "")
                        + (request.hasReport() ? "\nReport: " + request.location("report.html") : ""),
                warnings,
                new Contents(
                        Map.of(),
                        Documents.of(
                                "summary",
                                summary,
                                "sweep",
                                sweep.values(),
                                "rows",
                                rows,
                                "groups",
                                groups,
                                "regions",
                                regions)));
    }
}
