package carleman.imaging.internal;

import carleman.forward.BlowUpException;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Simulation;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.Support;
import carleman.reduction.internal.sensors.Gaps;
import carleman.solver.internal.Anderson;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;

/**
 * Completes a partial view in any medium. With F the simulation, R the reconstruction and M the sensors, it iterates
 *
 * <pre>p ← support · R[F(p) + M (d − F(p))]</pre>
 *
 * with Anderson acceleration, until the misfit at the sensors no longer falls.
 *
 * @param method is R
 */
record Rounds(Gaps gaps, Medium medium, Function<CauchyData, Candidate> method) {
    private static final int MOST_ROUNDS = 20;
    private static final int MEMORY = 8;

    /** The rounds end when this many in a row have lowered the least misfit by less than this share. */
    private static final int PATIENCE = 2;

    private static final double LEAST_GAIN = 0.03;

    /** The reconstruction itself leaves about this misfit. */
    private static final double LEAST_MISFIT = 1e-3;

    /** Returns the data of the round that fits best. */
    Gaps.Filled run(SensorLayout layout, Support support, ObjDoubleConsumer<String> progress) {
        Gaps.Filled best = new Gaps.Filled(gaps.blank(), gaps.measured());
        double size = Tensors.norm(gaps.measured().values());
        Candidate first = method.apply(best.data());
        Grid grid = first.grid(best.data().sensors().box(), medium);
        double[] mask = support.mask(layout, grid.coordinates());
        Anderson anderson = new Anderson(MEMORY);
        double[] p = new double[mask.length];
        Gaps.Filled latest = best;
        double least = 1;
        for (int round = 1, idle = 0;
                round <= MOST_ROUNDS && idle < PATIENCE && least > LEAST_MISFIT && size > 0;
                round++) {
            double[] image = Tensors.multiply(
                    (round == 1 ? first : method.apply(latest.data()))
                            .pressure()
                            .sample(grid.coordinates()),
                    mask);
            Tensors.add(-1, image, p);
            anderson.advance(p, image);
            try {
                latest = gaps.fill(Simulation.of(Image.of(grid, p), medium));
            } catch (BlowUpException e) {
                // The verdict then finds that the best round so far does not explain the data.
                break;
            }
            double misfit = Tensors.norm(latest.residual().values()) / size;
            progress.accept(
                    String.format(Locale.ROOT, "Completing the view, round %d: misfit %.2g", round, misfit),
                    (double) round / MOST_ROUNDS);
            idle = misfit < (1 - LEAST_GAIN) * least ? 0 : idle + 1;
            best = misfit < least ? latest : best;
            least = Math.min(least, misfit);
        }
        return best;
    }
}
