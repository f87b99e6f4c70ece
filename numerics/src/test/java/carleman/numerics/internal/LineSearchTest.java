package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LineSearchTest {

    @Test
    void theVertexOfAnyParabolaIsExact() {
        SplittableRandom random = new SplittableRandom(5);
        for (int trial = 0; trial < 100; trial++) {
            double minimum = random.nextDouble(-0.8, 2.8);
            double curvature = random.nextDouble(0.1, 50);
            LineSearch.Samples<Double> scan =
                    LineSearch.of(x -> 3 + curvature * Math.pow(x - minimum, 2)).scan(-1, 3, random.nextInt(20, 60));
            assertThat(scan.minima()).containsExactly(scan.lowest());
            assertThat(scan.vertex(scan.lowest())).isCloseTo(minimum, within(1e-10));
            assertThat(scan.atVertex(scan.lowest(), cost -> cost)).isCloseTo(3, within(1e-10));
        }
    }

    @Test
    void localMinimaAreListedLowestFirstAndAnEndIsNotMoved() {
        LineSearch.Samples<Double> scan =
                LineSearch.of(x -> Math.cos(Math.PI * x) - 0.1 * x).scan(0, 4.5, 18);
        assertThat(scan.minima()).map(i -> scan.positions()[i]).containsExactly(3.0, 1.0, 4.5);
        assertThat(scan.vertex(18)).isEqualTo(4.5);
    }

    @Test
    void aDescentEvaluatesEachPointOnceAndStopsOnAnEndlessSlope() {
        List<Double> evaluated = new ArrayList<>();
        LineSearch.Samples<Double> near = LineSearch.of(x -> {
                    evaluated.add(x);
                    return Math.pow(x + 2.2, 2);
                })
                .descend(1, 1);
        assertThat(near.vertex(1)).isCloseTo(-2.2, within(1e-12));
        assertThat(evaluated).doesNotHaveDuplicates().hasSize(6);
        assertThat(LineSearch.of(x -> -x).descend(0, 0.5).positions()).containsExactly(4);
    }

    @Test
    void refinementFindsAKinkAndCanBeAbandoned() {
        LineSearch<Double> search = new LineSearch<>(x -> x, x -> Math.abs(x - 0.37));
        assertThat(search.refine(0, -1, 1, 1e-6, (steps, all) -> false)).isCloseTo(0.37, within(1e-5));
        assertThat(search.refine(0, -1, 1, 1e-6, (steps, all) -> true)).isNotCloseTo(0.37, within(1e-3));
    }

    /** The misfit² is 0.01 + 4u² + 100(u + v)², so freeing v multiplies the uncertainty of u by √26. */
    @Test
    void twoUnknownsAreFoundWithTheirUncertainties() {
        BoundedMinimiser minimiser = new BoundedMinimiser(
                p -> Math.sqrt(0.01 + 4 * Math.pow(p[0] - 0.4, 2) + 100 * Math.pow(p[0] + p[1] - 1, 2)),
                new double[] {0.45, 0.5},
                0.2);
        assertThat(minimiser.best()).containsExactly(new double[] {0.4, 0.6}, within(1e-3));
        assertThat(minimiser.widths().alone()[0]).isCloseTo(Math.sqrt(0.001 / 104), withinPercentage(2));
        assertThat(minimiser.widths().together()[0]).isCloseTo(Math.sqrt(0.001 / 4), withinPercentage(2));
    }
}
