package carleman.forward.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * The linear part of a medium at the nodes of a grid.
 *
 * @param background c₀, the speed for which a step is exact
 * @param absorptions the coefficients of the {@code law}
 */
public record SampledMedium(
        double background, double[] speeds, double[] densities, double[] absorptions, PowerLaw law) {
    /** Returns the greatest density over the least. */
    double densityRatio() {
        DoubleSummaryStatistics range = Arrays.stream(densities).summaryStatistics();
        return range.getMax() / range.getMin();
    }
}
