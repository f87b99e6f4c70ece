package carleman.app.internal.job;

import carleman.app.internal.config.Documents;
import carleman.imaging.check.Finding;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds, sorts and merges lists of findings. */
public final class Findings {
    private static final int MOST_LISTED = 8;

    private Findings() {}

    /** Returns sentences as findings of one kind. */
    public static List<Finding> of(String code, List<String> messages) {
        return messages.stream().map(message -> Finding.of(code, message)).toList();
    }

    public static List<String> messages(List<Finding> findings) {
        return findings.stream().map(Finding::message).toList();
    }

    /** Removes duplicates, and moves the findings that ruin the image to the front. */
    public static List<Finding> ranked(Stream<Finding> findings) {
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

    public static Finding ofStored(Object node) {
        Map<String, Object> details = Documents.map(node);
        String code = String.valueOf(details.remove("code"));
        String message = String.valueOf(details.remove("message"));
        boolean ruins = Objects.equals(details.remove("ruins"), true);
        return new Finding(code, message, details, ruins);
    }

    /**
     * Merges the findings of all frames. Findings that differ only in their numbers appear once, with the text of their
     * first frame, the channels of all frames, and the list of frames unless all are affected.
     */
    static List<Finding> ofFrames(List<List<Finding>> frames, List<Integer> numbers) {
        Map<String, Map<Integer, Finding>> kinds = new LinkedHashMap<>();
        for (int position = 0; position < frames.size(); position++) {
            for (Finding finding : frames.get(position)) {
                kinds.computeIfAbsent(kind(finding), any -> new LinkedHashMap<>())
                        .putIfAbsent(numbers.get(position), finding);
            }
        }
        return ranked(kinds.values().stream()
                .map(kind -> joined(kind, Set.copyOf(numbers).size())));
    }

    /** Returns a finding's message without its numbers, which identifies findings of the same kind. */
    public static String kind(Finding finding) {
        return finding.message().replaceAll("[-\\d.,… ]+", "");
    }

    private static Finding joined(Map<Integer, Finding> byFrame, int count) {
        List<Integer> frames = List.copyOf(byFrame.keySet());
        Finding first = byFrame.values().iterator().next();
        List<Object> channels = byFrame.values().stream()
                .flatMap(finding -> Documents.list(finding.details().get("channels")).stream())
                .distinct()
                .toList();
        Map<String, Object> details = new LinkedHashMap<>(first.details());
        String message = first.message();
        if (frames.size() < count) {
            details.put("frames", frames);
            message += " This concerns frame" + (frames.size() > 1 ? "s " : " ")
                    + frames.stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "))
                    + (frames.size() > MOST_LISTED ? " and " + (frames.size() - MOST_LISTED) + " more." : ".");
        }
        if (channels.size() > Documents.list(details.get("channels")).size()) {
            details.put("channels", channels);
            message += " Later frames add other channels; summary.json lists all " + channels.size() + ".";
        }
        return new Finding(first.code(), message, details, first.ruins());
    }
}
