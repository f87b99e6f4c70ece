package carleman.imaging.internal;

import carleman.imaging.check.Finding;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the {@link ImageCheck} makes of an image.
 * @param misfit that of the image's long waves, where the method has none of its own and the image holds all sources;
 *     or NaN
 * @param findings those that ruin it first, and then the likeliest cause of any error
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
