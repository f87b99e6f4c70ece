package carleman.app.internal.study;

import carleman.app.Progress;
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
 * Tests the findings on seeded random layouts, methods and faults. Each scan is reconstructed with and without its
 * fault. A fault that makes the image much worse must cause a new finding, and few scans without a fault may have any
 * finding but {@code limited_view}.
 */
public final class FaultDetectionCheck {
    /**
     * The increase of the error that must be detected, and the fraction of fault-free scans that may have a finding.
     */
    private static final double MUCH_WORSE = 0.15;

    private static final double FALSE_SHARE = 0.02;

    private static final List<InjectedFault> MISTAKES = List.of(InjectedFault.values());

    private record Member(
            long seed, RandomScan scan, InjectedFault mistake, ResultSummary sound, ResultSummary mistaken) {
        List<String> falseCodes() {
            return codes(sound).filter(code -> !code.equals("limited_view")).toList();
        }

        List<String> newCodes() {
            return codes(mistaken)
                    .filter(code -> codes(sound).noneMatch(code::equals))
                    .toList();
        }

        boolean isMuchWorse() {
            return !(mistaken.relativeError() - sound.relativeError() <= MUCH_WORSE);
        }

        boolean isMissed() {
            return isMuchWorse() && newCodes().isEmpty();
        }

        /** A line array cannot reveal every timing error, as its {@code limited_view} finding says. */
        boolean isExcusedByLimitedView() {
            return scan.layout().equals("line") && mistake.code().equals("out_of_focus");
        }

        String row() {
            return Stream.of(
                            seed,
                            scan.layout() + " of " + scan.traces().sensors().count(),
                            scan.keys().get("method"),
                            scan.keys().get("noise.level"),
                            mistake.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                            Units.text(sound.relativeError(), 2),
                            Units.text(mistaken.relativeError(), 2),
                            String.join(", ", newCodes())
                                    + (!isMissed() ? "" : isExcusedByLimitedView() ? "only the limited view" : "MISSED")
                                    + (mistaken.trusted() ? "" : "; untrusted"),
                            String.join(", ", falseCodes()))
                    .map(String::valueOf)
                    .collect(Collectors.joining(" | ", "| ", " |\n"));
        }
    }

    private FaultDetectionCheck() {}

    private static Stream<String> codes(ResultSummary facts) {
        return facts.findings().stream().map(Finding::code).distinct();
    }

    /** Runs {@code count} problems, with the seeds from {@code first} on. */
    public static CommandResult run(int first, int count, Consumer<Progress> progress) throws IOException {
        List<Member> members = new ArrayList<>();
        Path folder = Files.createTempDirectory("carleman");
        try {
            for (long seed = first; seed < (long) first + count; seed++) {
                progress.accept(new Progress("Scan " + seed, (double) (seed - first) / count));
                SplittableRandom random = new SplittableRandom(seed);
                RandomScan scan = RandomScan.of(random);
                InjectedFault mistake = MISTAKES.get(Math.floorMod(seed, MISTAKES.size()));
                members.add(new Member(
                        seed,
                        scan,
                        mistake,
                        scan.run(folder),
                        mistake.in(scan, random).run(folder)));
            }
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                files.forEach(file -> file.toFile().delete());
            }
            Files.delete(folder);
        }
        ToLongFunction<Predicate<Member>> number =
                test -> members.stream().filter(test).count();
        long missed = number.applyAsLong(member -> member.isMissed() && !member.isExcusedByLimitedView());
        long falsely = number.applyAsLong(member -> !member.falseCodes().isEmpty());
        return new CommandResult(
                missed == 0 && falsely <= Math.ceil(FALSE_SHARE * count),
                "| seed | sensors | method | noise | mistake | error without it | with it | new findings | false findings |\n|---|---|---|---|---|---|---|---|---|\n"
                        + members.stream().map(Member::row).collect(Collectors.joining())
                        + "\n" + count + " scans: " + number.applyAsLong(Member::isMuchWorse)
                        + " made much worse by their mistake. Of those, "
                        + number.applyAsLong(member ->
                                member.isMuchWorse() && member.newCodes().contains(member.mistake.code()))
                        + " name it, "
                        + number.applyAsLong(member -> member.isMissed() && member.isExcusedByLimitedView())
                        + " on a line have only the finding of their limited view, and " + missed + " are missed. "
                        + falsely + " false findings on the scans without a mistake.",
                List.of());
    }
}
