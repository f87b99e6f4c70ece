package carleman.app.internal.solve;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.Output;
import java.io.IOException;
import java.util.function.Consumer;

/** {@code carleman solve}: a quasilinear elliptic problem with Cauchy data. */
public final class SolveJob {
    private record Solved(EllipticResult result, CommandResult command) {}

    private SolveJob() {}

    public static CommandResult run(JobRequest request) throws IOException {
        return solve(request).command;
    }

    /** Solves a configuration, and writes nothing. The image is the first unknown. */
    public static ImageResult evaluate(Configuration config, Consumer<Progress> progress) {
        return overview(EllipticResult.of(config, new Equation(config), progress));
    }

    /** Returns the same, and also writes the results. */
    public static ImageResult evaluate(JobRequest request) throws IOException {
        return overview(solve(request).result);
    }

    private static ImageResult overview(EllipticResult solved) {
        return new ImageResult(
                solved.components().get(0), solved.truth().stream().findFirst(), solved.axes(), solved.facts());
    }

    private static Solved solve(JobRequest request) throws IOException {
        long started = System.nanoTime();
        Configuration config = request.config();
        Equation equation = new Equation(config);
        boolean truth = config.get("truth").isPresent() || config.get("exact").isPresent();
        try (Output output = request.open(SolveResults.names(equation.unknowns().size(), truth))) {
            EllipticResult result = EllipticResult.of(config, equation, request.progress());
            return new Solved(result, new SolveResults(request, result, output).write(started));
        }
    }
}
