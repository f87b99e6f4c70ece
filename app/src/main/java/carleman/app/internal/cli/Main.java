package carleman.app.internal.cli;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.JsonSchema;
import carleman.app.internal.config.Resources;
import carleman.app.internal.job.Completion;
import carleman.app.internal.job.Examples;
import carleman.app.internal.job.Request;
import carleman.app.internal.job.RunJob;
import carleman.app.internal.job.Shard;
import carleman.app.internal.job.SimulateJob;
import carleman.app.internal.job.SolveJob;
import carleman.app.internal.scan.Inspection;
import carleman.app.internal.study.PaperTables;
import carleman.app.internal.study.Slurm;
import carleman.app.internal.study.StudyJob;
import carleman.app.internal.study.VerdictFamily;
import carleman.numerics.internal.Kernels;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/** The {@code carleman} command. */
public final class Main {
    private static final int DONE = 0;
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;
    private static final int UNTRUSTED = 3;

    private final ParseResult root;
    private final ParseResult parsed;
    private final Console console;

    private Main(ParseResult root, PrintWriter err, boolean terminal) {
        this.root = root;
        parsed = root.hasSubcommand() ? root.subcommand() : root;
        console = new Console(err, terminal, root.hasMatchedOption("--quiet") || parsed.hasMatchedOption("--quiet"));
    }

    public static void main(String[] arguments) throws IOException {
        System.setProperty("java.awt.headless", "true");
        String rehearsal = System.getProperty("carleman.rehearse");
        if (rehearsal != null) {
            Rehearsal.run(Path.of(rehearsal));
            return;
        }
        if (!Collections.disjoint(List.of("run", "solve", "study"), List.of(arguments))) {
            // Reading the command line and the files takes one core. The other gets the kernels compiled meanwhile.
            Thread warmUp = new Thread(() -> Kernels.FASTEST.warmUp());
            warmUp.setDaemon(true);
            warmUp.start();
        }
        // The launcher knows whether standard error is a terminal. Java knows it of standard input and output alone.
        String told = System.getProperty("carleman.terminal");
        @SuppressWarnings("SystemConsoleNull")
        boolean terminal =
                told == null ? System.console() != null && Runtime.version().feature() < 22 : told.equals("true");
        System.exit(execute(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                terminal,
                arguments));
    }

    /** Runs a command line, and returns its exit status. */
    public static int execute(PrintWriter out, PrintWriter err, boolean terminal, String... arguments) {
        CommandLine commands = Commands.commandLine();
        try {
            Main main = new Main(commands.parseArgs(arguments), err, terminal);
            if (main.root.isVersionHelpRequested() || main.parsed.isVersionHelpRequested()) {
                out.println("carleman " + Resources.version());
                return DONE;
            }
            boolean help = main.root.isUsageHelpRequested() || main.parsed.isUsageHelpRequested();
            if (help || !main.root.hasSubcommand()) {
                main.parsed.commandSpec().commandLine().usage(help ? out : err, CommandLine.Help.Ansi.OFF);
                return help ? DONE : BAD_INPUT;
            }
            return main.run(out);
        } catch (CommandLine.ParameterException e) {
            err.println("error: " + e.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
            err.println("See `" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help`.");
            return BAD_INPUT;
        } finally {
            out.flush();
            err.flush();
        }
    }

    private int run(PrintWriter out) {
        try {
            Completion completion = inPool();
            completion.warnings().forEach(warning -> console.say("warning: " + warning));
            console.clear();
            out.println(completion.result().stripTrailing());
            return completion.trusted() ? DONE : UNTRUSTED;
        } catch (IllegalArgumentException e) {
            console.say("error: " + BadInput.messageOf(e));
            return BAD_INPUT;
        } catch (OutOfMemoryError e) {
            console.say("error: the job ran out of memory. Make it smaller, or give Java more (-Xmx in JAVA_OPTS).");
            return BAD_INPUT;
        } catch (UncheckedIOException e) {
            console.say("error: a file could not be written or read: " + e.getMessage()
                    + ". Check the free space and the permissions.");
            return FAILED;
        } catch (RuntimeException | StackOverflowError e) {
            console.say("error: Carleman failed, through a fault of its own: " + e
                    + ". Set CARLEMAN_DEBUG=1 to see where.");
            if (System.getenv("CARLEMAN_DEBUG") != null) {
                throw e;
            }
            return FAILED;
        }
    }

    /** Parallel streams use the pool from which they are called, so this one's size limits them all. */
    private Completion inPool() {
        int threads = count(
                "--threads",
                root.matchedOptionValue("--threads", Runtime.getRuntime().availableProcessors()));
        // The pool must be free to replace a blocked worker: with a hard cap on its threads, nested streams can
        // deadlock.
        ForkJoinPool pool = new ForkJoinPool(Math.min(threads, 1024));
        try {
            return CompletableFuture.supplyAsync(this::dispatch, pool).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pool.shutdown();
        }
    }

    private int count(String option, int fallback) {
        int count = parsed.matchedOptionValue(option, fallback);
        if (count < 1) {
            throw new BadInput(option + " " + count + ": must be at least 1.");
        }
        return count;
    }

    private Completion dispatch() {
        try {
            return switch (parsed.commandSpec().name()) {
                case "inspect" -> text(Inspection.of(Path.of(parsed.matchedPositionalValue(0, ""))));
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

    private static Completion text(String text) {
        return new Completion(true, text, List.of());
    }

    private Completion check(String name) {
        return switch (name) {
            case "paper" -> PaperTables.run(console);
            case "verdict" -> VerdictFamily.run(parsed.matchedOptionValue("--seed", 1), count("--count", 40), console);
            default -> throw new BadInput("there is no check \"" + name + "\". The checks are paper and verdict.");
        };
    }

    private Completion configured(String command) throws IOException {
        Path file = parsed.matchedPositionalValue(0, new File("")).toPath();
        List<String> overrides = List.of(parsed.matchedOptionValue("--set", new String[0]));
        String stem = String.valueOf(file.getFileName()).replaceAll("\\.[^.]*$", "");
        // Every folder of results holds a config.yaml, so that name alone would make all their reruns collide.
        Path parent = file.toAbsolutePath().normalize().getParent();
        String name = stem.equals("config") && parent != null && parent.getFileName() != null
                ? parent.getFileName() + "-" + command
                : stem;
        Path out = parsed.matchedOptionValue("--out", new File("results", name)).toPath();
        Request request = new Request(Configuration.load(file, overrides), out, console);
        List<String> modes = Stream.of("--shard", "--merge", "--slurm")
                .filter(parsed::hasMatchedOption)
                .toList();
        if (modes.size() > 1) {
            throw new BadInput(String.join(" and ", modes) + " are separate steps. Give one at a time.");
        }
        boolean study = command.equals("study");
        if (modes.contains("--slurm")) {
            if (study) {
                new StudyJob(request);
            }
            return Slurm.write(
                    request, commandLine(command, file, overrides), count("--slurm", 1), count("--threads", 2));
        }
        if (modes.contains("--shard")) {
            Shard shard = Shard.parse(parsed.matchedOptionValue("--shard", ""));
            return study ? new StudyJob(request).shard(shard) : RunJob.shard(request, shard);
        }
        boolean merge = modes.contains("--merge");
        return switch (command) {
            case "simulate" -> SimulateJob.run(request);
            case "solve" -> SolveJob.run(request);
            case "study" -> merge ? new StudyJob(request).merge() : new StudyJob(request).run();
            default -> merge ? RunJob.merge(request) : RunJob.run(request);
        };
    }

    /** Returns the words that start this same program from any folder, without a launcher that might rebuild it. */
    private static List<String> commandLine(String command, Path file, List<String> overrides) {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:MaxRAMPercentage=75",
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "-cp",
                classPath,
                Main.class.getName(),
                command,
                file.toAbsolutePath().toString()));
        overrides.forEach(override -> words.add("--set=" + override));
        return words;
    }
}
