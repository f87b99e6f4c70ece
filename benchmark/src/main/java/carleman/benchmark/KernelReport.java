package carleman.benchmark;

import carleman.numerics.internal.Units;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the warm benchmarks, and prints their tables. */
final class KernelReport {
    private KernelReport() {}

    static void print() throws RunnerException {
        OptionsBuilder options = new OptionsBuilder();
        options.mode(org.openjdk.jmh.annotations.Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .forks(1)
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(600))
                .jvmArgsAppend("-XX:+UseSerialGC", "-XX:+UseTransparentHugePages", "-Xms2g")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        Map<String, Double> results = new HashMap<>();
        for (RunResult result : new Runner(options.build()).run()) {
            results.put(
                    result.getParams().getBenchmark().replaceAll(".*\\.", ""),
                    result.getPrimaryResult().getStatistics().getPercentile(50));
        }
        ToDoubleFunction<String> seconds = name -> Objects.requireNonNull(results.get(name));
        double bandwidth = 24e-9 * Machine.LENGTH / seconds.applyAsDouble("stream");
        // A step reads x, r and p and writes x and p, then reads r and p and writes r.
        double step = 64e-9
                * Warm.UNKNOWNS
                * Warm.STEPS
                / (seconds.applyAsDouble("moreSteps") - seconds.applyAsDouble("fewSteps"));
        Table.head("warm", "figure", "unit");
        Table.row("the machine's memory bandwidth", bandwidth, "GB/s");
        double peak = 2e-9 * Math.pow(Machine.SIDE, 3) / seconds.applyAsDouble("product");
        Table.row("the machine's matrix-product rate", peak, "GFlop/s");
        Table.row(
                "the same by EJML, on as many threads",
                2e-9 * Math.pow(Machine.SIDE, 3) / seconds.applyAsDouble("productByEjml"),
                "GFlop/s");
        Table.row("the sparse Cholesky factorisation on 150²", seconds.applyAsDouble("cholesky"), "s");
        Table.row("the same by EJML, in a like order", seconds.applyAsDouble("choleskyByEjml"), "s");
        Table.row(
                "a conjugate-gradient step",
                step,
                "GB/s, " + Math.round(100 * step / bandwidth) + " % of the bandwidth");
        rate("the transforms for 𝒢", Warm.TRANSFORM_FLOPS / seconds.applyAsDouble("transforms"), peak);
        FrameKernels.WORKS.forEach(
                work -> rate(work.title(), work.operations() / seconds.applyAsDouble(work.method()), peak));
        Table.row("the linear case", seconds.applyAsDouble("linear"), "s");
        Table.row(
                "the linear case on one thread",
                seconds.applyAsDouble("linearOnOneThread"),
                "s, " + Units.text(seconds.applyAsDouble("linearOnOneThread") / seconds.applyAsDouble("linear"), 3)
                        + " times as long");
        Table.row("the linear case by time reversal", seconds.applyAsDouble("timeReversal"), "s");
        Table.row("the nonlinear case without its verdict", seconds.applyAsDouble("nonlinear"), "s");
    }

    private static void rate(String title, double operationsPerSecond, double peak) {
        double rate = 1e-9 * operationsPerSecond;
        Table.row(title, rate, "GFlop/s, " + Math.round(100 * rate / peak) + " % of the matrix product's");
    }
}
