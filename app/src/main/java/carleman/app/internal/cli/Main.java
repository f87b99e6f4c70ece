package carleman.app.internal.cli;

import carleman.app.internal.config.Resources;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.report.Fonts;
import carleman.io.internal.DiskMatrixCache;
import carleman.numerics.internal.Futures;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixCache;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/** The {@code carleman} command. */
public final class Main {
    private static final int DONE = 0;
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;
    private static final int UNTRUSTED = 3;

    /** The size of a matrix that runs the eigensolver long enough for the JIT compiler to compile it. */
    private static final int WARM_SIDE = 64;

    /** A setup of fewer bytes is computed in about the time that reading it would take. */
    private static final long LEAST_CACHED = 4_000_000;

    private static final long CACHE_BYTES = 1_000_000_000;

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
        // No option is a date or belongs to a database, and their converters are slow to load.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        String warmup = System.getProperty("carleman.warmup");
        if (warmup != null) {
            new ClassArchiveWarmup(Path.of(warmup)).run();
            return;
        }
        if (!Collections.disjoint(List.of("run", "solve", "study"), List.of(arguments))) {
            // Parsing the command line and reading the files use one core, so the JIT warm-up runs on the other.
            Thread warmUp = new Thread(Main::warmUp);
            warmUp.setDaemon(true);
            warmUp.start();
        }
        keepSetups();
        // The launcher knows whether standard error is a terminal. Java knows it of standard input and output alone.
        String stated = System.getProperty("carleman.terminal");
        @SuppressWarnings("SystemConsoleNull")
        boolean terminal =
                stated == null ? System.console() != null && Runtime.version().feature() < 22 : stated.equals("true");
        System.exit(execute(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                terminal,
                arguments));
    }

    /** Keeps setups in the folder that the launcher names. The size and the time of the jar tell its builds apart. */
    private static void keepSetups() {
        String folder = System.getProperty("carleman.cache", "");
        File jar = new File(System.getProperty("java.class.path"));
        if (!folder.isEmpty() && jar.isFile()) {
            MatrixCache.install(new DiskMatrixCache(
                    Path.of(folder), jar.length() + " " + jar.lastModified(), LEAST_CACHED, CACHE_BYTES));
        }
    }

    /** Gets the common kernels and the eigensolver compiled, and the fonts loaded. */
    private static void warmUp() {
        Kernels.FASTEST.warmUp();
        Matrix.of(WARM_SIDE, WARM_SIDE, (i, j) -> 1.0 / (1 + Math.abs(i - j))).eigensystem();
        Fonts.warnings();
    }

    /** Runs a command line, and returns its exit status. */
    public static int execute(PrintWriter out, PrintWriter err, boolean terminal, String... arguments) {
        int status = parseAndRun(out, err, terminal, arguments);
        if (status != DONE && Arrays.stream(arguments).anyMatch(word -> word.matches("--slurm(=.*)?"))) {
            out.println(Slurm.FAILURE);
            out.flush();
        }
        return status;
    }

    private static int parseAndRun(PrintWriter out, PrintWriter err, boolean terminal, String... arguments) {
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
            CommandResult completion = inPool();
            completion.warnings().forEach(warning -> console.say("warning: " + warning));
            console.clear();
            out.println(completion.result().stripTrailing());
            return completion.trusted() ? DONE : UNTRUSTED;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            Failure failure = Failure.of(e);
            console.say("error: " + failure.message());
            if (failure.kind() == Failure.Kind.PROGRAM && System.getenv("CARLEMAN_DEBUG") != null) {
                throw e;
            }
            return switch (failure.kind()) {
                case INPUT, MEMORY -> BAD_INPUT;
                case FILE, PROGRAM -> FAILED;
            };
        }
    }

    /**
     * Runs the command in its own pool. Parallel streams use the pool that calls them, so its size limits all threads.
     */
    private CommandResult inPool() {
        Dispatch dispatch = new Dispatch(root, parsed, console);
        int threads = dispatch.threads(Runtime.getRuntime().availableProcessors());
        // The pool must be free to replace a blocked worker: with a hard cap on its threads, nested
        // streams can deadlock.
        ForkJoinPool pool = new ForkJoinPool(Math.min(threads, 1024));
        try {
            return Futures.await(CompletableFuture.supplyAsync(dispatch::run, pool));
        } finally {
            pool.shutdown();
        }
    }
}
