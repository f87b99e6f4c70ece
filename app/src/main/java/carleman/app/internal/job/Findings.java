package carleman.app.internal.job;

import carleman.app.internal.config.Documents;
import carleman.imaging.check.Finding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Lists of findings, as results hold them. */
public final class Findings {
    private Findings() {}

    /** Returns sentences as findings of one kind. */
    public static List<Finding> of(String code, List<String> messages) {
        return messages.stream().map(message -> Finding.of(code, message)).toList();
    }

    public static List<String> messages(List<Finding> findings) {
        return findings.stream().map(Finding::message).toList();
    }

    /** Returns each finding once, in order, but those that ruin the image first. */
    static List<Finding> ranked(Stream<Finding> findings) {
        return findings.distinct()
                .sorted(Comparator.comparing(finding -> !finding.ruins()))
                .toList();
    }

    /** Returns a finding as summary.json has it. */
    public static Map<String, Object> tree(Finding finding) {
        Map<String, Object> tree =
                Documents.of("code", finding.code(), "message", finding.message(), "ruins", finding.ruins());
        tree.putAll(finding.details());
        return tree;
    }

    static Finding ofStored(Object node) {
        Map<String, Object> details = Documents.map(node);
        String code = String.valueOf(details.remove("code"));
        String message = String.valueOf(details.remove("message"));
        boolean ruins = Objects.equals(details.remove("ruins"), true);
        return new Finding(code, message, details, ruins);
    }

    /**
     * Returns the findings of a scan. Those that differ in their figures alone are given once, as in the first frame that
     * has them, and with their frames if those are not all.
     */
    static List<Finding> ofFrames(List<List<Finding>> frames, List<Integer> numbers) {
        Map<String, Finding> kinds = new LinkedHashMap<>();
        Map<String, List<Integer>> where = new HashMap<>();
        for (int position = 0; position < frames.size(); position++) {
            for (Finding finding : frames.get(position)) {
                String kind =
                        finding.details().get("channels") + finding.message().replaceAll("[\\d., ]+", "");
                kinds.putIfAbsent(kind, finding);
                where.computeIfAbsent(kind, any -> new ArrayList<>()).add(numbers.get(position));
            }
        }
        return ranked(kinds.entrySet().stream()
                .map(entry ->
                        inFrames(entry.getValue(), Objects.requireNonNull(where.get(entry.getKey())), numbers.size())));
    }

    private static Finding inFrames(Finding finding, List<Integer> frames, int count) {
        if (frames.size() >= count) {
            return finding;
        }
        String place = " This concerns frame " + frames.get(0)
                + (frames.size() > 1 ? " and " + (frames.size() - 1) + " more." : ".");
        return new Finding(finding.code(), finding.message() + place, finding.details(), finding.ruins())
                .with("frames", frames);
    }
}
