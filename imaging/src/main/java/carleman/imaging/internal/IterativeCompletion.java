package carleman.imaging.internal;

import carleman.forward.BlowUpException;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Simulation;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.LocalRms;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.sensors.PartialData;
import carleman.reduction.internal.traces.SourceSupport;
import carleman.solver.internal.Anderson;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Completes a partial view in any medium. Let F be the simulation, R the reconstruction, d the data and M the
 * restriction to the sensors. The iteration is
 *
 * <pre>p ← p + χ (R[F(p) + M (d − F(p))] − p)</pre>
 *
 * <p>with Anderson acceleration, until the misfit at the sensors stops falling. χ is a mask of the support. In two
 * early rounds it is narrowed to the bright parts of the image, which removes streaks that no sensor sees.
 */
public final class IterativeCompletion {
    private static final int MOST_ROUNDS = 20;
    private static final int MEMORY = 8;

    /** The iteration ends after this many consecutive rounds that lower the best misfit by less than this fraction. */
    private static final int PATIENCE = 2;

    private static final double LEAST_GAIN = 0.05;

    /** The iteration also ends at this misfit, which is about the error of the reconstruction itself. */
    private static final double LEAST_MISFIT = 2e-3;

    /**
     * χ is narrowed in these rounds, but only if the previous round lowered the misfit by this fraction. With measured
     * data it usually does not.
     */
    private static final Set<Integer> NARROWINGS = Set.of(3, 6);

    private static final double FAST_GAIN = 0.15;

    /** The number of rounds that the misfit may take to recover after a narrowing. */
    private static final int RECOVERY_ROUNDS = 2;

    /**
     * χ is 1 where the image exceeds the first fraction of its peak. Elsewhere it falls to the second value, so that
     * faint sources can still grow.
     */
    private static final double BRIGHT = 0.4;

    private static final double LEAST_SUPPORT = 0.05;

    private final PartialData partial;
    private final Medium medium;
    private final Box box;
    private final SensorLayout layout;
    private final SourceSupport support;
    private final ObjDoubleConsumer<String> progress;
    private final double dataNorm;
    private PartialData.Filled latest;
    private PartialData.Filled best;
    private @Nullable Iterate p;
    private int round;
    private int roundsWithoutGain;
    private double leastMisfit = 1;
    private double gain;
    private boolean isFinished;

    /** Starts from zeros in the gaps. The caller alternates between {@link #data} and {@link #update}. */
    public IterativeCompletion(
            PartialData partial,
            ObservationTime domain,
            SensorLayout layout,
            SourceSupport support,
            ObjDoubleConsumer<String> progress) {
        this.partial = partial;
        medium = domain.medium();
        box = domain.box();
        this.layout = layout;
        this.support = support;
        this.progress = progress;
        latest = new PartialData.Filled(partial.blank(), partial.measured());
        best = latest;
        dataNorm = Tensors.norm(latest.residual().values());
        isFinished = dataNorm == 0;
    }

    public boolean isFinished() {
        return isFinished;
    }

    /** Returns the Cauchy data to reconstruct next. */
    public Measurement data() {
        return latest.data();
    }

    /** Takes the reconstruction of {@link #data}, updates p, and fills the gaps with the wave simulated from p. */
    public void update(CarlemanSolution solution) {
        if (p == null) {
            Grid grid = solution.grid(box, medium);
            p = new Iterate(grid, support.mask(layout, grid.coordinates()));
        }
        round++;
        boolean narrows = NARROWINGS.contains(round) && gain > FAST_GAIN;
        try {
            latest = partial.fill(Simulation.of(narrows ? p.narrow(solution) : p.advance(solution), medium));
        } catch (BlowUpException e) {
            // The best round so far is kept. The check then reports that it does not explain the data.
            isFinished = true;
            return;
        }
        double misfit = Tensors.norm(latest.residual().values()) / dataNorm;
        progress.accept(
                String.format(Locale.ROOT, "Completing the view, round %d: misfit %.2g", round, misfit),
                (double) round / MOST_ROUNDS);
        gain = 1 - misfit / leastMisfit;
        roundsWithoutGain = narrows ? 1 - RECOVERY_ROUNDS : gain > LEAST_GAIN ? 0 : roundsWithoutGain + 1;
        best = misfit < leastMisfit ? latest : best;
        leastMisfit = Math.min(leastMisfit, misfit);
        isFinished = round == MOST_ROUNDS || roundsWithoutGain == PATIENCE || leastMisfit < LEAST_MISFIT;
    }

    /** Returns the data of the round with the smallest misfit at the sensors. */
    public CompletedCauchyData best(ResolutionPlan plan) {
        return new CompletedCauchyData(
                best::data,
                plan,
                Optional.empty(),
                Optional.of(new CompletedCauchyData.Filling(partial.measured(), best.residual())));
    }

    /** The iterate p, with its mask χ and the history for Anderson acceleration. */
    private static final class Iterate {
        private final Grid grid;
        private final double[] mask;
        private double[] support;
        private double[] p;
        private Anderson anderson = new Anderson(MEMORY);

        Iterate(Grid grid, double[] mask) {
            this.grid = grid;
            this.mask = mask;
            support = mask;
            p = new double[mask.length];
        }

        Image advance(CarlemanSolution solution) {
            double[] change =
                    Tensors.multiply(Tensors.sum(p, -1, solution.pressure().sample(grid.coordinates())), support);
            anderson.advance(change, Tensors.sum(p, -1, change));
            p = change;
            return Image.of(grid, p);
        }

        Image narrow(CarlemanSolution solution) {
            double[] image = Tensors.multiply(solution.pressure().sample(grid.coordinates()), mask);
            support = Arrays.stream(LocalRms.of(image, grid.shape()))
                    .map(size -> LEAST_SUPPORT + (1 - LEAST_SUPPORT) * Taper.step(size, 0, BRIGHT))
                    .toArray();
            p = Tensors.multiply(image, Tensors.multiply(support, mask));
            anderson = new Anderson(MEMORY);
            return Image.of(grid, p);
        }
    }
}
