package carleman.app.internal.study;

import carleman.app.Progress;
import carleman.app.internal.config.BadInput;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.ResultSummary;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tests the findings on seeded random layouts, methods and faults. Each scan has some {@link Imperfections} of real
 * scanners, and is reconstructed with and without its fault. No sound scan may be untrusted, few may have a false
 * finding, and most faults that ruin the image must be named.
 */
public final class FaultDetectionCheck {

    /** A fault ruins the image if it raises the relative error by this much. */
    private static final double RUINED = 0.15;

    /**
     * The goals: the largest fraction of sound scans with a false finding, and the least of ruined ones with their
     * cause.
     */
    private static final double FALSE_SHARE = 0.01;

    private static final double NAMED_SHARE = 0.9;

    private static final List<InjectedFault> MISTAKES = List.of(InjectedFault.values());

    private record Member(
            long seed, RandomScan scan, InjectedFault mistake, ResultSummary sound, ResultSummary mistaken) {

        List<String> falseCodes() {
            return codes(sound)
                    .filter(code -> !code.equals("limited_view")
                            && !scan.imperfections().explain(code))
                    .toList();
        }

        List<String> newCodes() {
            return codes(mistaken)
                    .filter(code -> codes(sound).noneMatch(code::equals))
                    .toList();
        }

        boolean isRuined() {
            return !(mistaken.relativeError() - sound.relativeError() <= RUINED);
        }

        boolean isNamed() {
            return codes(mistaken).anyMatch(mistake::isNamedBy);
        }

        /** Without opposite views a timing error may leave no trace, as the finding of the limited view says. */
        boolean isBeyondView() {
            return List.of("line", "half ring").contains(scan.layout())
                    && mistake.isNamedBy("out_of_focus")
                    && !isNamed();
        }

        String row() {
            return Stream.of(
                            seed,
                            scan.layout() + " of " + scan.traces().sensors().count(),
                            scan.keys().get("method"),
                            scan.describe(),
                            mistake.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                            Units.text(sound.relativeError(), 2),
                            Units.text(mistaken.relativeError(), 2),
                            String.join(", ", newCodes())
                                    + (isRuined() && !isNamed()
                                            ? (isBeyondView() ? " only the limited view" : " NOT NAMED")
                                            : "")
                                    + (mistaken.trusted() ? "" : "; untrusted"),
                            String.join(", ", falseCodes()) + (sound.trusted() ? "" : "; UNTRUSTED"))
                    .map(String::valueOf)
                    .collect(Collectors.joining(" | ", "| ", " |\n"));
        }
    }

    private FaultDetectionCheck() {}

    private static Stream<String> codes(ResultSummary facts) {
        return facts.findings().stream().map(Finding::code).distinct();
    }

    /**
     * Once bad channels are left out, a method may refuse the rest. The refusal advises back-projection, which takes
     * any layout.
     */
    private static ResultSummary runOrFallBack(RandomScan scan, Path folder) throws IOException {
        try {
            return scan.run(folder);
        } catch (BadInput refused) {
            return scan.with("method", "backprojection").run(folder);
        }
    }

    /** Runs {@code count} problems, with the seeds from {@code first} on. */
    public static CommandResult run(int first, int count, Consumer<Progress> progress) throws IOException {
        List<Member> members = new ArrayList<>();
        Path folder = Files.createTempDirectory("carleman");
        try {
            for (long seed = first; seed < (long) first + count; seed++) {
                progress.accept(new Progress("Scan " + seed, (double) (seed - first) / count));
                SplittableRandom random = new SplittableRandom(seed);
                InjectedFault mistake = MISTAKES.get(Math.floorMod(seed, MISTAKES.size()));
                RandomScan scan = RandomScan.of(random, mistake == InjectedFault.MISSING_TERM);
                ResultSummary sound = scan.run(folder);
                ResultSummary mistaken = runOrFallBack(mistake.in(scan, random), folder);
                members.add(new Member(seed, scan, mistake, sound, mistaken));
            }
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                files.forEach(file -> file.toFile().delete());
            }
            Files.delete(folder);
        }
        ToLongFunction<Predicate<Member>> number =
                test -> members.stream().filter(test).count();
        long ruined = number.applyAsLong(Member::isRuined);
        long named = number.applyAsLong(member -> member.isRuined() && member.isNamed());
        long beyond = number.applyAsLong(member -> member.isRuined() && member.isBeyondView());
        long falsely = number.applyAsLong(member -> !member.falseCodes().isEmpty());
        long condemned = number.applyAsLong(member -> !member.sound.trusted());
        return new CommandResult(
                condemned == 0
                        && falsely <= Math.ceil(FALSE_SHARE * count)
                        && named >= Math.floor(NAMED_SHARE * (ruined - beyond)),
                "| seed | sensors | method | imperfections | mistake | error without it | with it | new findings | false findings |\n|---|---|---|---|---|---|---|---|---|\n"
                        + members.stream().map(Member::row).collect(Collectors.joining())
                        + "\n" + count + " scans: " + ruined + " are ruined by their mistake. Of those, " + named
                        + " name it, " + beyond
                        + " have only the warning that a view from one side can hide a timing error, and "
                        + (ruined - named - beyond) + " are missed. Without the mistake, " + falsely
                        + " have a false finding, and " + condemned + " are untrusted.",
                List.of());
    }
}
