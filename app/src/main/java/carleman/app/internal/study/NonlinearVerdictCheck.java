package carleman.app.internal.study;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.FrameReconstructor;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.ResultSummary;
import carleman.numerics.internal.Units;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tests the check of nonlinear results on seeded random sources and nonlinearities, from weak to very strong. No image
 * with an error above 10 % may be trusted, and none below 2 % may be distrusted.
 */
public final class NonlinearVerdictCheck {
    /** A nonlinearity with its strength as a, and the range from which that is drawn. */
    private record Kind(String formula, double weakest, double strongest) {}

    private static final List<Kind> KINDS = List.of(
            new Kind("-a*w^3", 1, 300),
            new Kind("-a*sin(w)", 2, 200),
            new Kind("-a*wt", 0.3, 30),
            new Kind("a*sin(w)", 1, 60),
            new Kind("-a*w*abs(w)", 2, 200),
            new Kind("a*(sqrt(wx^2 + wy^2 + 1) - 1)", 0.3, 12),
            new Kind("-a*w - wt*abs(w)", 2, 150),
            new Kind("a*sin(3*t)*tanh(w + 0.2*wx)", 2, 60));

    private static final double WORST_TRUSTED = 0.1;
    private static final double BEST_REJECTED = 0.02;

    private NonlinearVerdictCheck() {}

    /** Runs {@code count} problems, with the seeds from {@code first} on. */
    public static CommandResult run(int first, int count, Consumer<Progress> progress) {
        StringBuilder table = new StringBuilder(
                "| seed | G | noise | error | misfit | verdict | λ |\n|---|---|---|---|---|---|---|\n");
        int wrong = 0;
        int trusted = 0;
        for (long seed = first; seed < (long) first + count; seed++) {
            Configuration config = member(seed);
            String g = config.get("medium.nonlinearity").text();
            progress.accept(new Progress("Seed " + seed + ": G = " + g, (double) (seed - first) / count));
            ResultSummary facts = FrameReconstructor.evaluate(config, new DataSimulator(), step -> {})
                    .orElseThrow()
                    .facts();

            double error = facts.relativeError();
            boolean mistaken = facts.trusted() ? !(error <= WORST_TRUSTED) : error < BEST_REJECTED;
            wrong += mistaken ? 1 : 0;
            trusted += facts.trusted() ? 1 : 0;
            table.append(Stream.of(
                            seed,
                            g,
                            config.get("noise.level").text(),
                            Units.text(error, 2),
                            Units.text(facts.misfit(), 2),
                            (facts.trusted() ? "trusted" : "untrusted") + (mistaken ? ", WRONGLY" : ""),
                            Units.text(facts.weight("lambda"), 2))
                    .map(String::valueOf)
                    .collect(Collectors.joining(" | ", "| ", " |\n")));
        }
        return new CommandResult(
                wrong == 0,
                table + "\n" + count + " cases: " + trusted + " trusted, " + (count - trusted) + " untrusted, " + wrong
                        + " wrong verdicts.",
                List.of());
    }

    private static Configuration member(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Kind kind = KINDS.get(Math.floorMod(seed, KINDS.size()));
        double strength = kind.weakest * Math.pow(kind.strongest / kind.weakest, random.nextDouble());
        StringJoiner source = new StringJoiner(" + ");
        for (int blob = random.nextInt(1, 5); blob > 0; blob--) {
            String distance = String.format(
                    Locale.ROOT,
                    "hypot(x - %.3f, y - %.3f)",
                    random.nextDouble(-0.45, 0.45),
                    random.nextDouble(-0.45, 0.45));
            source.add(String.format(
                    Locale.ROOT,
                    random.nextBoolean() ? "%.2f*exp(-(%s/%.3f)^2)" : "%.2f*(1 - tanh((%s - 1.3*%.3f)/0.06))/2",
                    random.nextDouble(0.5, 5),
                    distance,
                    random.nextDouble(0.1, 0.2)));
        }
        return Configuration.parse(
                "domain: {x: [-1, 1], y: [-1, 1]}\nsimulate: {duration: 2, points: 65}",
                Path.of("seed-" + seed + ".yaml"),
                List.of(
                        "simulate.source=" + source,
                        "medium.nonlinearity=" + kind.formula.replace("a*", Units.text(strength, 3) + "*"),
                        "noise.level=" + List.of(0.0, 0.02, 0.05, 0.1).get(random.nextInt(4)),
                        "noise.seed=" + (int) seed));
    }
}
