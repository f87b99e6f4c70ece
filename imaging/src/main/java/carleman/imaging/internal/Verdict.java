package carleman.imaging.internal;

import carleman.imaging.check.Finding;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The result of the {@link ImageCheck}.
 *
 * @param misfit the low-frequency misfit of the image, or NaN if the method has its own misfit or the image lacks some
 *     sources
 * @param findings the findings, with those that ruin the image first, followed by the likeliest cause of any error
 */
public record Verdict(double misfit, List<Finding> findings) {
    public Verdict {
        findings = findings.stream()
                .sorted(Comparator.comparing(finding -> !finding.ruins()))
                .toList();
    }

    /** Returns this verdict with a method's own findings. */
    public Verdict and(List<Finding> more) {
        return new Verdict(
                misfit, Stream.concat(findings.stream(), more.stream()).toList());
    }

    public boolean trusted() {
        return findings.stream().noneMatch(Finding::ruins);
    }

    public List<String> warnings() {
        return findings.stream().map(Finding::message).toList();
    }
}
