package carleman.app.internal.cli;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Examples;
import carleman.app.internal.config.JsonSchema;
import carleman.app.internal.draw.DrawJob;
import carleman.app.internal.inspect.Inspection;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.ProgressTracker;
import carleman.app.internal.job.Shard;
import carleman.app.internal.job.ShardedJob;
import carleman.app.internal.run.RunJob;
import carleman.app.internal.run.SimulateJob;
import carleman.app.internal.solve.SolveJob;
import carleman.app.internal.study.FaultDetectionCheck;
import carleman.app.internal.study.NonlinearVerdictCheck;
import carleman.app.internal.study.PaperTables;
import carleman.app.internal.study.StudyJob;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine.ParseResult;

/**
 * Turns a parsed command line into its job.
 *
 * @param parsed that of the command, below {@code root}
 */
record Dispatch(ParseResult root, ParseResult parsed, Console console) {
    /** Returns the value of --threads, which may stand before the command or after it. */
    int threads(int fallback) {
        return count("--threads", root.matchedOptionValue("--threads", fallback));
    }

    private int count(String option, int fallback) {
        int count = parsed.matchedOptionValue(option, fallback);
        if (count < 1) {
            throw new BadInput(option + " " + count + ": must be at least 1.");
        }
        return count;
    }

    CommandResult run() {
        try {
            return switch (parsed.commandSpec().name()) {
                case "inspect" -> text(Inspection.of(Path.of(parsed.matchedPositionalValue(0, ""))));
                case "draw" ->
                    draw(parsed.matchedPositionalValue(0, new File("")).toPath());
                case "example" ->
                    text(
                            parsed.hasMatchedPositional(0)
                                    ? Examples.text(parsed.matchedPositionalValue(0, ""))
                                    : Examples.list());
                case "schema" -> text(JsonSchema.text());
                case "completion" ->
                    text(AutoComplete.bash("carleman", root.commandSpec().commandLine()));
                case "check" -> check(parsed.matchedPositionalValue(0, ""));
                default -> configured(parsed.commandSpec().name());
            };
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static CommandResult text(String text) {
        return new CommandResult(true, text, List.of());
    }

    private CommandResult draw(Path folder) throws IOException {
        return DrawJob.run(
                folder,
                parsed.hasMatchedPositional(1)
                        ? Optional.of(
                                parsed.matchedPositionalValue(1, new File("")).toPath())
                        : Optional.empty(),
                overrides(),
                parsed.matchedOptionValue("--out", folder.resolve("pictures").toFile())
                        .toPath(),
                parsed.hasMatchedOption("--force"),
                new ProgressTracker(console));
    }

    private List<String> overrides() {
        return List.of(parsed.matchedOptionValue("--set", new String[0]));
    }

    private CommandResult check(String name) throws IOException {
        return switch (name) {
            case "paper" -> PaperTables.run(console);
            case "verdict" -> verdict(parsed.matchedOptionValue("--seed", 1), count("--count", 40));
            default -> throw new BadInput("there is no check \"" + name + "\". The checks are paper and verdict.");
        };
    }

    private CommandResult verdict(int seed, int count) throws IOException {
        String only = parsed.matchedOptionValue("--only", "");
        if (!List.of("", "nonlinear", "mistakes").contains(only)) {
            throw new BadInput("--only " + only + ": the families are nonlinear and mistakes.");
        }
        List<CommandResult> parts = new ArrayList<>();
        ProgressTracker tracker = new ProgressTracker(console);
        if (!only.equals("nonlinear")) {
            tracker.part("", only.isEmpty() ? 0.5 : 1);
            parts.add(FaultDetectionCheck.run(seed, count, tracker));
        }
        if (!only.equals("mistakes")) {
            tracker.part("", 1);
            parts.add(NonlinearVerdictCheck.run(seed, count, tracker));
        }
        return new CommandResult(
                parts.stream().allMatch(CommandResult::trusted),
                parts.stream().map(CommandResult::result).collect(Collectors.joining("\n\n")),
                List.of());
    }

    private CommandResult configured(String command) throws IOException {
        Path file = parsed.matchedPositionalValue(0, new File("")).toPath();
        List<String> overrides = overrides();
        String stem = String.valueOf(file.getFileName()).replaceAll("\\.[^.]*$", "");
        // Every folder of results holds a config.yaml, so that name alone would make all their reruns collide.
        Path parent = file.toAbsolutePath().normalize().getParent();
        String name = stem.equals("config") && parent != null && parent.getFileName() != null
                ? parent.getFileName() + "-" + command
                : stem;
        Path out = parsed.matchedOptionValue("--out", new File("results", name)).toPath();
        JobRequest request = new JobRequest(
                Configuration.load(file, overrides),
                out,
                parsed.hasMatchedOption("--force"),
                new ProgressTracker(console));
        List<String> modes = Stream.of("--shard", "--merge", "--slurm")
                .filter(parsed::hasMatchedOption)
                .toList();
        if (modes.size() > 1) {
            throw new BadInput(String.join(" and ", modes) + " are separate steps. Give one at a time.");
        }
        if (command.equals("simulate") || command.equals("solve")) {
            return command.equals("solve") ? SolveJob.run(request) : SimulateJob.run(request);
        }
        ShardedJob job = command.equals("study") ? new StudyJob(request) : new RunJob(request);
        if (modes.contains("--slurm")) {
            List<String> arguments = Stream.concat(
                            Stream.of(command, file.toAbsolutePath().toString()),
                            overrides.stream().map(override -> "--set=" + override))
                    .toList();
            return Slurm.write(request, job, arguments, count("--slurm", 1), threads(2));
        }
        if (modes.contains("--shard")) {
            return job.shard(Shard.parse(parsed.matchedOptionValue("--shard", "")));
        }
        return modes.contains("--merge") ? job.merge() : job.run();
    }
}
