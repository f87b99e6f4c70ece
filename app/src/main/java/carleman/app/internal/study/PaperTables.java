package carleman.app.internal.study;

import carleman.app.Progress;
import carleman.app.internal.config.Examples;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.solve.SolveJob;
import carleman.imaging.Metrics;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Runs the four tests of Nguyen's paper with the defaults, and sets the errors beside those of its Tables 1 to 4. */
public final class PaperTables {
    private static final double[] NOISE = {0, 0.02, 0.05, 0.1};
    private static final int SEEDS = 5;

    /**
     * The relative L∞ and L² errors that the paper reports, [test][noise level × norm]. Its "0904" is read as 0.0904.
     */
    private static final double[][] PAPER = {
        {2.3024e-4, 1.2581e-4, 0.0200, 0.0061, 0.0491, 0.0153, 0.0996, 0.0331},
        {1.3727e-4, 1.3134e-4, 0.0198, 0.0130, 0.0702, 0.0694, 0.1760, 0.1721},
        {0.0026, 0.0018, 0.0200, 0.0062, 0.0509, 0.0168, 0.0983, 0.0332},
        {0.0066, 0.0055, 0.0184, 0.0104, 0.0496, 0.0179, 0.0904, 0.0325}
    };

    private PaperTables() {}

    /**
     * Returns the table. It is trusted if every error is below the paper's, and those with noise are below half of it.
     */
    public static CommandResult run(Consumer<Progress> progress) {
        StringBuilder table = new StringBuilder(
                "| test | noise | L∞ | paper | factor | L² | paper | factor |\n|---|---|---|---|---|---|---|---|\n");
        int beaten = 0;
        for (int row = 0; row < 16; row++) {
            int test = row / 4 + 1;
            double noise = NOISE[row % 4];
            progress.accept(new Progress("Test " + test + " at noise " + noise, row / 16.0));
            List<ImageResult> outcomes = IntStream.rangeClosed(1, noise == 0 ? 1 : SEEDS)
                    .mapToObj(seed -> SolveJob.evaluate(
                            Examples.load("test" + test, List.of("noise.level=" + noise, "noise.seed=" + seed)),
                            step -> {}))
                    .toList();
            table.append("| ")
                    .append(test)
                    .append(" | ")
                    .append(Math.round(100 * noise))
                    .append(" % |");
            for (int norm = 0; norm < 2; norm++) {
                ToDoubleFunction<Metrics> error = norm == 0 ? Metrics::linfError : Metrics::relativeError;
                double ours = Tensors.median(outcomes.stream()
                        .mapToDouble(o -> o.facts().trusted()
                                ? error.applyAsDouble(o.facts().errors().orElseThrow())
                                : Double.NaN)
                        .toArray());
                double theirs = PAPER[test - 1][2 * (row % 4) + norm];
                beaten += theirs / ours > (noise == 0 ? 1 : 2) ? 1 : 0;
                table.append(" " + Units.text(ours, 2) + " | " + Units.text(theirs, 3) + " | "
                        + Units.text(theirs / ours, 2) + " |");
            }
            table.append('\n');
        }
        return new CommandResult(
                beaten == 32,
                table + "\n" + beaten
                        + " of 32 figures are beaten, the noisy ones (median of five seeds) by a factor of 2 or more.",
                List.of());
    }
}
